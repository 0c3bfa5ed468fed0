cimport cython
from libc.stdint cimport int64_t, uint64_t

from .buffer cimport Buffer, prefetch


cdef struct CellC:
    uint64_t key
    int64_t value             # plus 1, so that 0 is an empty cell


cdef inline uint64_t mix(uint64_t left, uint64_t right) noexcept nogil:
    """Makes one key of two. Stored models depend on it."""
    cdef uint64_t mixed = (left ^ (left >> 29)) * 0x9E3779B97F4A7C15ULL + right
    mixed = (mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93ULL
    return mixed ^ (mixed >> 32)


@cython.final
cdef class Table:
    cdef CellC* _cells
    cdef uint64_t _mask
    cdef int _shift
    cdef readonly Py_ssize_t size
    cdef Buffer _memory
    cdef object _stored

    cdef inline CellC* _cell(self, uint64_t key) noexcept nogil:
        cdef uint64_t at = key * 0x9E3779B97F4A7C15ULL >> self._shift
        while self._cells[at].value and self._cells[at].key != key:
            at = at + 1 & self._mask
        return self._cells + at

    cdef inline int64_t get(self, uint64_t key) noexcept nogil:
        """Returns -1 for a key that it lacks."""
        return self._cell(key).value - 1

    cdef inline void* pointer(self, uint64_t key) noexcept nogil:
        """For tables of addresses. Returns NULL for a key that it lacks."""
        cdef int64_t value = self._cell(key).value
        return <void*><size_t>(value - 1 if value else 0)

    cdef inline void expect(self, uint64_t key) noexcept nogil:
        prefetch(self._cells + (key * 0x9E3779B97F4A7C15ULL >> self._shift))

    cdef int put(self, uint64_t key, int64_t value) except -1 nogil
    cdef int _resize(self, Py_ssize_t n_cells) except -1 nogil
