cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t

from ...base.buffer cimport Buffer
from .choices cimport N_KINDS, AlternativesC, ChoiceC, WordC
from .homographs cimport Homographs
from .weights cimport ModelTables


cdef struct NodeC:
    const ChoiceC* choice
    const AlternativesC* among
    int64_t total          # the best score of a path up to and with it
    int32_t score
    int32_t first          # tokens
    int32_t stop
    int32_t previous       # on the best path to it
    int32_t next_ending    # another node with the same stop, or -1


cdef struct SlotC:
    # The place before a token.
    int32_t first_node     # of those that start here; they run up to the next slot's
    int32_t last_ending
    int32_t n_ending
    bint is_spanned        # by a phrase


@cython.final
cdef class Scorer:
    cdef ModelTables model
    cdef Homographs dictionary
    cdef int16_t edges[N_KINDS][N_KINDS]


@cython.final
cdef class Chain:
    cdef Scorer scorer
    cdef Buffer _words, _slots, _nodes
    cdef const WordC** words
    cdef SlotC* slots
    cdef NodeC* nodes
    cdef Py_ssize_t n_words, n_nodes
    cdef list held
    cdef dict described  # by address: the Alternatives that Python has seen

    cdef int start(self, Py_ssize_t n_words) except -1
    cdef int add(self, const AlternativesC* among, Py_ssize_t first, Py_ssize_t stop) except -1
    cdef void finish(self) noexcept
    cdef void score(self) noexcept
    cdef Py_ssize_t best_last_node(self) noexcept
    cdef void _prefetch_edges(self) noexcept
    cdef void _score_choices(self, NodeC* nodes) noexcept
    cdef Py_ssize_t _part(self, const NodeC* node, Py_ssize_t token) noexcept
    cdef bint _is_settled(self, Py_ssize_t slot) noexcept
    cdef int32_t _edge(self, const ChoiceC* left, const ChoiceC* right) noexcept
