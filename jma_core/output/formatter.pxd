cimport cython
from libc.stdint cimport int32_t

from ..base.buffer cimport Buffer
from ..base.strings cimport Str
from ..lattice.entry cimport EntryC
from ..lattice.text cimport Text
from ..lattice.tokens cimport Tokens
from .sink cimport Sink


cdef struct Writing:          # the memory of one call
    Sink output
    Sink surface              # of the token last read
    Sink scratch              # these two are the format's to use
    Buffer records


cdef struct TokenValues:      # what a Morpheme would show
    EntryC entry
    Str surface
    Str tag
    Str pos
    Str lemma
    Str norm
    int32_t start             # in characters
    int32_t end


@cython.final
cdef class Analysis:
    cdef readonly Tokens tokens
    cdef Text text
    cdef public list confidences
    cdef public object rank, cost, probability
    cdef public Tokens best_path
    cdef public bint ends_list
    cdef public list lattice_values
    cdef public dict origin


cdef class Formatter:
    cdef public frozenset stop_words
    cdef public bint alphabet_tags, is_one_line
    cdef readonly bint needs_confidence

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1
    cdef int write_origin(self, Writing* writing, Analysis analysis) except -1
    cdef bint is_dropped(self, Analysis analysis, Py_ssize_t index) except -1
    cdef bint read(
        self, Writing* writing, Analysis analysis, Py_ssize_t index, TokenValues* token
    ) except -1
