cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from ...base.table cimport Table
from ...lattice.tokens cimport Tokens
from .features cimport N_LABEL_FEATURES
from .words cimport N_LABELS, UnitWordC

cdef enum:
    BLOCK = 16                 # words whose rows are fetched together


cdef struct BlockC:
    int settled[BLOCK]         # the label that a word's context settles, or -1
    uint32_t keys[BLOCK][N_LABEL_FEATURES]


@cython.final
@cython.no_gc
cdef class UnitWords:
    cdef UnitWordC* at         # two blank words lie beyond each end
    cdef Py_ssize_t length

    cdef Py_ssize_t unit_stop(self, Py_ssize_t first) noexcept nogil
    cdef Py_ssize_t bunsetsu_stop(self, Py_ssize_t first) noexcept nogil


@cython.final
cdef class Chunker:
    cdef readonly tuple tags
    cdef Table _tag_numbers    # by the hash of a tag or of its alias
    cdef int _n_tags
    cdef uint8_t _major_tags[256]
    cdef int32_t _transitions[N_LABELS][N_LABELS]
    cdef const uint64_t[::1] _stored_rows
    cdef const uint64_t* _rows
    cdef uint32_t _row_mask

    cdef void describe(
        self, UnitWords words, Py_ssize_t index, str text, Py_ssize_t start, Py_ssize_t end,
        uint64_t tag_hash,
    ) noexcept
    cpdef UnitWords describe_tokens(self, Tokens tokens)
    cdef void label(self, UnitWords words) noexcept nogil
    cpdef UnitWords label_tokens(self, Tokens tokens)
    cdef int unit_tag(self, UnitWords words, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
    cdef uint64_t _row(self, uint32_t key) noexcept nogil
    cdef void _add_up(self, const uint32_t* keys, int n_keys, int32_t* scores) noexcept nogil
    cdef void _expect(self, const uint32_t* keys, int n_keys) noexcept nogil
    cdef void _read_block(self, UnitWordC* words, Py_ssize_t n_words, BlockC* block) noexcept nogil
    cdef void _label_stretch(self, UnitWordC* first, UnitWordC* stop) noexcept nogil
