cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...base.table cimport Table
from ...lattice.entry cimport EntryC

cdef enum:
    CHOICES = 4
    N_PLACES = 4
    N_RECENT_KINDS = 2039


cdef struct WordC:
    uint64_t rules[N_PLACES]   # the rules that it fits two before the token, before, as it, after
    uint32_t tag
    uint32_t word
    uint32_t form
    uint8_t choices[CHOICES]   # indices in UNIVERSAL_POS, then zeros
    bint is_unknown


cdef struct TestC:
    Str tag
    Str form
    int32_t rule
    int32_t place
    bint has_words


cdef struct KindC:
    uint64_t key
    WordC word


@cython.final
cdef class Describer:
    cdef Arena _memory
    cdef TestC* _tests
    cdef Py_ssize_t _n_tests
    cdef uint64_t _overruling
    cdef Table _rule_words, _choices, _settled
    cdef KindC _recent[N_RECENT_KINDS]

    cdef void describe(self, const EntryC* entry, WordC* word) noexcept
    cdef void describe_edge(self, WordC* word) noexcept
    cdef void _fit(self, Str tag, uint64_t lemma, uint64_t norm, Str form, WordC* word) noexcept
