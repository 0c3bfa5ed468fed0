cimport cython
from libc.stdint cimport int32_t

from .phrases cimport Phrases


cdef class CasePreferences:
    cdef double gain(self, Phrases found, int32_t case, int32_t verb) except? -1


@cython.final
cdef class Attacher:
    cdef const float[::1] _weights

    cpdef attach(self, Phrases found, CasePreferences preferences=*)
    cdef int _attach_one(
        self, Phrases found, int32_t case, int32_t stop, CasePreferences preferences
    ) except -1
