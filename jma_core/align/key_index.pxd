cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t


@cython.final
cdef class KeyIndex:
    cdef uint64_t* _keys
    cdef int32_t* _slots  # a key's number, or -1
    cdef int _bits
    cdef int64_t _size

    cdef int32_t find(self, uint64_t key) noexcept nogil
    cdef int32_t add(self, uint64_t key) except -1 nogil
    cdef uint64_t _slot_of(self, uint64_t key) noexcept nogil
    cdef int _resize(self, int bits) except -1 nogil
