from .cells cimport Cell
from .lookup cimport Matches
from .tables cimport TablesC


cdef void weigh_listed_edges(
    const TablesC* tables, Matches* matches, Cell* cells, Py_ssize_t n_cells
) noexcept nogil
