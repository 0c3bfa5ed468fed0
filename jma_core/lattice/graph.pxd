cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t

from ..base.buffer cimport Buffer
from .tables cimport END, INSIDE, Tables, TablesC, connection_cost
from .entries cimport EntryTable
from .tokens cimport Tokens
from .window cimport Window

cdef enum:
    BOS = 1                   # node 0 stands for none, and the last is EOS


cdef struct GraphNode:
    int64_t total             # of the best path from BOS, with this node's cost
    int32_t cost
    int32_t entry
    int32_t start             # in characters
    int32_t end
    int32_t cell              # its first, from 0
    int32_t n_cells
    int32_t first_previous    # its predecessors are this node and those that it links to
    int32_t next_ending
    int32_t best_previous
    uint16_t left
    uint16_t right
    uint8_t role
    uint8_t tag               # of a character node


@cython.final
cdef class Graph:
    cdef readonly str text
    cdef readonly EntryTable entries
    cdef Tables tables
    cdef Window window
    cdef GraphNode* nodes
    cdef Py_ssize_t n_nodes
    cdef Buffer node_buffer, ending_buffer, word_buffer

    cdef int add_nodes(self) except -1 nogil
    cdef void find_totals(self) noexcept nogil
    cdef Tokens tokens_of(self, const int32_t* path, Py_ssize_t n_nodes)


cdef inline int64_t link_cost(
    const TablesC* tables, const GraphNode* previous, const GraphNode* node
) noexcept nogil:
    """The connection between two nodes. Inside a word of character nodes it is free."""
    if node.role == INSIDE or node.role == END:
        return 0
    return connection_cost(tables, previous.right, node.left)
