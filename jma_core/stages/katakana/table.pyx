"""A hash table that keeps no keys. About one look-up in 2**31 finds another key's value."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free


@cython.final
cdef class Table:
    """Holds up to `capacity` values of 0 or more. `get` returns -1 for a key that it lacks."""

    def __cinit__(self, Py_ssize_t capacity):
        cdef Py_ssize_t n_cells = 8
        while n_cells < 2 * capacity:
            n_cells *= 2
        self.mask = n_cells - 1
        self.cells = <CellC*>PyMem_Calloc(n_cells, sizeof(CellC))
        if self.cells == NULL:
            raise MemoryError()

    def __dealloc__(self):
        PyMem_Free(self.cells)
