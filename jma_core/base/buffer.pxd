# Growable memory for use without the GIL. Its owner starts it zeroed and calls `release`.

from libc.stdint cimport uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memset


cdef extern from "intrinsics.h" nogil:
    int count_trailing_zeros "jma_count_trailing_zeros" (uint64_t bits)
    void prefetch "jma_prefetch" (const void* address)


cdef struct Buffer:
    void* data
    Py_ssize_t n_bytes


cdef inline int _grow(Buffer* buffer, Py_ssize_t n_bytes) except -1 nogil:
    n_bytes = max(n_bytes, 2 * buffer.n_bytes)
    cdef void* data = realloc(buffer.data, n_bytes)
    if data == NULL:
        with gil:
            raise MemoryError()
    buffer.data = data
    buffer.n_bytes = n_bytes
    return 0


cdef inline int reserve(Buffer* buffer, Py_ssize_t n_bytes) except -1 nogil:
    """May move the data."""
    return _grow(buffer, n_bytes) if n_bytes > buffer.n_bytes else 0


cdef inline int reserve_zeroed(Buffer* buffer, Py_ssize_t n_bytes) except -1 nogil:
    cdef Py_ssize_t n_old_bytes = buffer.n_bytes
    if n_bytes > n_old_bytes:
        _grow(buffer, n_bytes)
        memset(<char*>buffer.data + n_old_bytes, 0, buffer.n_bytes - n_old_bytes)
    return 0


cdef inline void release(Buffer* buffer) noexcept nogil:
    free(buffer.data)
    buffer.data = NULL
    buffer.n_bytes = 0
