cimport cython
from libc.stdint cimport int32_t, uint32_t

from .phrases cimport HiddenCaseC, Phrases
from .scorer cimport N_MEASURES, Scorer

cdef enum:
    N_FEATURES = 12


cdef struct OptionC:
    int32_t value                     # a phrase or a particle, or -1 for none
    uint32_t features[N_FEATURES]
    int32_t first_measure             # the index of the weights of `measures`
    float measures[N_MEASURES]


@cython.final
cdef class HiddenCases:
    cdef const float[::1] _weights
    cdef Scorer _scorer

    cpdef resolve(self, Phrases found, bint find_nouns=*)
    cdef HiddenCaseC _choose_case(self, const OptionC* options, int count) noexcept
    cdef int32_t _choose(self, const OptionC* options, int count, float* probability) noexcept
