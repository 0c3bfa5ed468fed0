"""The hash table: from 64-bit keys to numbers that are not negative."""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport int64_t, uint64_t

from .buffer cimport Buffer, count_trailing_zeros, release, reserve_zeroed


@cython.final
cdef class Table:
    """It grows as it is filled. One opened from `stored`, what `to_bytes` gave, is read-only."""

    def __cinit__(self, stored=None):
        if stored is None:
            self._resize(16)
            return
        self._stored = memoryview(stored)
        cdef size_t n_cells = PyMemoryView_GET_BUFFER(self._stored).len // sizeof(CellC)
        if n_cells < 16 or n_cells & n_cells - 1:
            raise ValueError("A stored table has a power of two of cells.")
        self._cells = <CellC*>PyMemoryView_GET_BUFFER(self._stored).buf
        self._mask, self._shift = n_cells - 1, 64 - count_trailing_zeros(n_cells)

    def __dealloc__(self):
        release(&self._memory)

    cdef int put(self, uint64_t key, int64_t value) except -1 nogil:
        if self._memory.data == NULL:
            with gil:
                raise TypeError("A stored table is read-only.")
        if 3 * self.size > 2 * <Py_ssize_t>self._mask:
            self._resize(2 * (self._mask + 1))
        cdef CellC* cell = self._cell(key)
        self.size += cell.value == 0
        cell[0] = CellC(key, value + 1)
        return 0

    cdef int _resize(self, Py_ssize_t n_cells) except -1 nogil:
        cdef Buffer old = self._memory, grown = Buffer(NULL, 0)
        cdef const CellC* cells = <const CellC*>old.data
        cdef Py_ssize_t at
        reserve_zeroed(&grown, n_cells * sizeof(CellC))
        self._memory, self._cells = grown, <CellC*>grown.data
        self._mask, self._shift = n_cells - 1, 64 - count_trailing_zeros(n_cells)
        for at in range(old.n_bytes // <Py_ssize_t>sizeof(CellC)):
            if cells[at].value:
                self._cell(cells[at].key)[0] = cells[at]
        release(&old)
        return 0

    def __getitem__(self, key):
        return self.get(key)

    def __setitem__(self, key, int64_t value):
        if value < 0:
            raise ValueError("A table's values are not negative.")
        self.put(key, value)

    def to_bytes(self):
        return (<const char*>self._cells)[:(self._mask + 1) * sizeof(CellC)]
