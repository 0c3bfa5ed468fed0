cimport cython
from libc.stdint cimport uint32_t

from ..base.buffer cimport Buffer
from .cells cimport Cell
from .listed_edges cimport ListedMatches
from .lookup cimport Matches
from .ngrams cimport CellRows
from .tables cimport TablesC
from .text cimport Text
from .variants cimport Variants


cdef int check_length(const Text* text) except -1 nogil
cdef int refuse_surrogate(uint32_t character, Py_ssize_t offset) except -1 with gil


@cython.final
cdef class Window:
    cdef const TablesC* tables
    cdef Text text
    cdef Cell* cells
    cdef CellRows* rows
    cdef Matches matches
    cdef ListedMatches listed
    cdef Variants variants
    cdef Py_ssize_t n_cells   # the index after the last cell
    cdef Py_ssize_t n_ready   # the cells before it have all their words
    cdef Py_ssize_t reach     # no word has this many cells
    cdef bint has_rules       # whether any cell has CUT or JOIN

    cdef Py_ssize_t capacity, n_read, n_joined, n_forced
    cdef bint all_words
    cdef Buffer cell_buffer, row_buffer

    cdef int open(self, const TablesC* tables, const Text* text, bint whole) except -1 nogil
    cdef int slide(self, Py_ssize_t cell) except -1 nogil
    cdef int fill(self) except -1 nogil
    cdef int read_characters(self) except -1 nogil
    cdef int read_cells(self) except -1 nogil
    cdef void finish_cells(self) noexcept nogil
