cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t

from ..base.buffer cimport Buffer
from .tables cimport MAX_TAGS, TablesC, Candidate
from .text cimport Text
from .tokens cimport TokenSpanC
from .window cimport Window


cdef struct Node:
    int64_t total
    int32_t previous          # on the best path to it
    int32_t next_ending       # the next node that ends where it does, in order of preference
    int32_t entry
    int32_t start             # in characters
    int32_t end
    uint32_t right


cdef struct OpenWord:         # the best run of character nodes of one tag that has not ended
    int64_t total
    int32_t previous
    int32_t start


@cython.final
cdef class Search:
    cdef TokenSpanC* spans    # the results of each `run` since n_spans was cleared
    cdef Py_ssize_t n_spans
    cdef int64_t cost         # of the last path
    cdef int64_t n_connections, n_words, peak_nodes
    cdef Window window

    cdef Node* nodes
    cdef int32_t* endings     # a ring: the first node that ends at each cell ahead
    cdef Py_ssize_t n_nodes, node_capacity, ring_mask, n_listed
    cdef int32_t carried      # the nodes that end before the white space that is being skipped
    cdef uint32_t open_tags
    cdef OpenWord open_words[MAX_TAGS]
    cdef Buffer node_buffer, ending_buffer, span_buffer, word_buffer, best_buffer
    cdef Buffer previous_buffer, id_buffer, listed_buffer

    cdef int run(self, const TablesC* tables, const Text* text) except -1 nogil
    cdef int sweep(self, Py_ssize_t origin) except -1 nogil
    cdef int finish(self, int32_t first) except -1 nogil
    cdef int emit(self, int32_t last) except -1 nogil
    cdef int grow(self, Py_ssize_t n_nodes) except -1 nogil
    cdef int collect_garbage(self) except -1 nogil
    cdef int note_listed_words(
        self, Py_ssize_t cell, const Candidate* words, int n
    ) except -1 nogil
