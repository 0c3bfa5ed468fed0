cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector
from spacy.structs cimport MorphAnalysisC
from spacy.typedefs cimport attr_t, hash_t
from spacy.vocab cimport Vocab

from jma_core.base.arena cimport Arena
from jma_core.base.strings cimport Str
from jma_core.lattice.entry cimport EntryC

cdef enum:
    N_FIELDS = 9


cdef struct ZoneMorphC:
    const MorphAnalysisC* analysis
    Str text


@cython.final
cdef class Zone:
    cdef Vocab vocab
    cdef Arena memory
    cdef void* pool
    cdef bint is_open
    cdef Py_ssize_t n_other_morphs
    cdef vector[ZoneMorphC] morphs


@cython.final
cdef class StringWriter:
    cdef Vocab vocab
    cdef Arena memory          # for what is added now
    cdef uint32_t zone_number  # 0 outside a memory zone
    cdef uint32_t _n_zones
    cdef Arena _lasting
    cdef object _lasting_pool
    cdef Zone _zone
    cdef attr_t _field_ids[N_FIELDS]

    cdef int begin(self) except -1
    cdef attr_t add(self, Str text) except? 0
    cdef attr_t add_python(self, str text) except? 0
    cdef hash_t add_morph(self, const EntryC* entry) except 0


cdef attr_t id_of(Str text) noexcept
