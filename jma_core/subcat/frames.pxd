cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from ..base.buffer cimport Buffer
from ..base.table cimport Table

cdef enum:
    MAX_FRAME_CASES = 3
    MAX_CLASSES = 14          # of one noun, at all levels
    MAX_CASES = 32            # above the number of particles
    MAX_FIRED = 4096
    PARTICLE_BITS = 5         # a slot is (class << PARTICLE_BITS) + particle
    NO_SLOT = -1


cpdef enum ModelKind:
    PARTIAL_FRAME
    ONE_FRAME
    INDEPENDENT_CASE
    INDEPENDENT_FRAME


cdef struct CaseC:
    int32_t particle
    int32_t n_classes
    const int32_t* classes


cdef struct FrameC:
    float value               # a count, or a feature's weight
    int32_t slots[MAX_FRAME_CASES]
    uint32_t stamp


@cython.final
cdef class FrameTable:
    cdef FrameC* frames
    cdef int32_t length
    cdef double total         # of the examples counted
    cdef Table _index         # by key
    cdef Buffer _memory
    cdef uint32_t _stamp

    cdef int32_t add(self, const int32_t* slots, int size) except -1
    cdef int count(self, const CaseC* cases, int n_cases, int max_size, float weight) except -1
    cdef int add_feature(self, const int32_t* slots, float weight) except -1
    cdef bint covers(self, const CaseC* case) noexcept


@cython.final
cdef class Examples:
    cdef const int32_t[::1] _offsets
    cdef const int32_t[::1] _particles
    cdef const int32_t[::1] _nouns
    cdef const int32_t[:, ::1] _classes
    cdef const double[::1] weights
    cdef Py_ssize_t length

    cdef int cases_of(self, Py_ssize_t example, CaseC* cases) noexcept


cdef int fire(
    ModelKind kind, double alpha, FrameTable wanted, FrameTable counts,
    const CaseC* cases, int n_cases, int32_t* fired,
) noexcept
