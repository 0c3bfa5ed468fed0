from ..base.buffer cimport Buffer, release
from .cells cimport Cell
from .lookup cimport Matches
from .tables cimport TablesC


cdef struct ListedMatches:    # those of a window that may be favoured
    Py_ssize_t n
    Py_ssize_t n_words
    Buffer place_buffer
    Buffer word_buffer


cdef int weigh_listed_edges(
    ListedMatches* listed, const TablesC* tables, Matches* matches, Cell* cells, Py_ssize_t n_cells
) except -1 nogil

cdef int favour_longest(ListedMatches* listed, Matches* matches, const Cell* cells) except -1 nogil


cdef inline void release_listed(ListedMatches* listed) noexcept nogil:
    release(&listed.place_buffer)
    release(&listed.word_buffer)
