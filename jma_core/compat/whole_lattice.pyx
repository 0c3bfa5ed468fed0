"""N-best paths and marginals as MeCab works them out: with its order of ties, and its rounding."""

cimport cython
from libc.math cimport exp, log
from libc.stdint cimport int32_t, int64_t

from ..base.buffer cimport Buffer, release, reserve, reserve_zeroed
from ..lattice.graph cimport BOS, Graph, GraphNode, link_cost

from ..base.errors import TextError

cdef enum:
    _MAX_SUFFIXES = 1 << 24   # MeCab's order may try every mixture of the ties in a text
    _NEGLIGIBLE = 50          # MeCab drops a term whose log is this far below the sum's


cdef struct Suffix:           # a path from a node to EOS
    int64_t cost              # without the node's own
    int32_t node
    int32_t following


cdef struct Queued:
    int64_t priority
    int32_t suffix


cdef inline float _add_logs(double a, double b, bint is_first) noexcept nogil:
    if is_first:
        return <float>b
    if a < b:
        a, b = b, a
    return <float>(a if a > b + _NEGLIGIBLE else a + log(exp(b - a) + 1))


@cython.final
cdef class WholeLattice:
    """Yields each path as (Tokens, [(total cost, probability), ...]), with BOS and EOS.

    With no `theta`, probabilities are 0.
    """

    cdef Graph graph
    cdef Py_ssize_t n_suffixes, n_queued
    cdef Buffer suffixes, queue, nodes, weights
    cdef float* forward
    cdef float* backward

    def __cinit__(self, Graph graph not None, theta=None):
        self.graph = graph
        reserve(&self.nodes, graph.n_nodes * sizeof(int32_t))
        self.push(Suffix(0, <int32_t>graph.n_nodes - 1, -1))
        if theta is not None:
            reserve_zeroed(&self.weights, graph.n_nodes * (2 * sizeof(float) + 1))
            self.forward = <float*>self.weights.data
            self.backward = self.forward + graph.n_nodes
            self.sum_forward(<float>theta)
            self.sum_backward(<float>theta)

    def __dealloc__(self):
        release(&self.suffixes)
        release(&self.queue)
        release(&self.nodes)
        release(&self.weights)

    cdef Py_ssize_t list_previous(self, Py_ssize_t index) noexcept:
        """Puts a node's predecessors in `nodes`, the most preferred first."""
        cdef Py_ssize_t n = 0
        cdef int32_t previous = self.graph.nodes[index].first_previous
        while previous:
            (<int32_t*>self.nodes.data)[n] = previous
            previous = self.graph.nodes[previous].next_ending
            n += 1
        return n

    cdef inline int64_t edge_cost(self, Py_ssize_t previous, Py_ssize_t index) noexcept:
        cdef const GraphNode* node = self.graph.nodes + index
        return link_cost(&self.graph.tables.c, self.graph.nodes + previous, node) + node.cost

    cdef void sum_forward(self, double theta) noexcept:
        cdef Py_ssize_t index, at, n, previous
        for index in range(BOS + 1, self.graph.n_nodes):
            n = self.list_previous(index)
            for at in range(n - 1, -1, -1):
                previous = (<int32_t*>self.nodes.data)[at]
                self.forward[index] = _add_logs(
                    self.forward[index],
                    self.forward[previous] - theta * self.edge_cost(previous, index),
                    at == n - 1,
                )

    cdef void sum_backward(self, double theta) noexcept:
        """Takes the places from the last, and the nodes that start at each from the first."""
        cdef char* has_term = <char*>(self.backward + self.graph.n_nodes)
        cdef Py_ssize_t index, at, previous, first, stop = self.graph.n_nodes
        while stop > BOS + 1:
            first = stop - 1
            while first > BOS + 1 and (
                self.graph.nodes[first - 1].start == self.graph.nodes[first].start
            ):
                first -= 1
            for index in range(first, stop):
                for at in range(self.list_previous(index)):
                    previous = (<int32_t*>self.nodes.data)[at]
                    self.backward[previous] = _add_logs(
                        self.backward[previous],
                        self.backward[index] - theta * self.edge_cost(previous, index),
                        not has_term[previous],
                    )
                    has_term[previous] = True
            stop = first

    cdef int push(self, Suffix suffix) except -1:
        if self.n_suffixes == _MAX_SUFFIXES:
            raise TextError("The text has too many paths of equal cost. Split it into sentences.")
        reserve(&self.suffixes, (self.n_suffixes + 1) * sizeof(Suffix))
        reserve(&self.queue, (self.n_queued + 1) * sizeof(Queued))
        (<Suffix*>self.suffixes.data)[self.n_suffixes] = suffix
        cdef int64_t priority = suffix.cost + self.graph.nodes[suffix.node].total
        self.sift_up(self.n_queued, Queued(priority, <int32_t>self.n_suffixes))
        self.n_suffixes += 1
        self.n_queued += 1
        return 0

    cdef void sift_up(self, Py_ssize_t at, Queued item) noexcept:
        cdef Queued* heap = <Queued*>self.queue.data
        while at and item.priority < heap[(at - 1) // 2].priority:
            heap[at] = heap[(at - 1) // 2]
            at = (at - 1) // 2
        heap[at] = item

    cdef int32_t pop(self) noexcept:
        """Moves the hole down to a leaf first, as GCC's heap does. This decides MeCab's ties."""
        cdef Queued* heap = <Queued*>self.queue.data
        cdef int32_t first = heap[0].suffix
        cdef Py_ssize_t child, at = 0
        self.n_queued -= 1
        while 2 * at + 1 < self.n_queued:
            child = 2 * at + 1
            child += child + 1 < self.n_queued and heap[child + 1].priority <= heap[child].priority
            heap[at] = heap[child]
            at = child
        self.sift_up(at, heap[self.n_queued])
        return first

    def __iter__(self):
        return self

    def __next__(self):
        cdef int32_t index, previous
        cdef Py_ssize_t at
        cdef Suffix suffix
        while self.n_queued:
            index = self.pop()
            suffix = (<Suffix*>self.suffixes.data)[index]
            if suffix.node == BOS:
                path = [BOS]
                while suffix.following >= 0:
                    suffix = (<Suffix*>self.suffixes.data)[suffix.following]
                    path.append(suffix.node)
                return self.describe(path)
            for at in range(self.list_previous(suffix.node) - 1, -1, -1):
                previous = (<int32_t*>self.nodes.data)[at]
                self.push(
                    Suffix(suffix.cost + self.edge_cost(previous, suffix.node), previous, index)
                )
        raise StopIteration

    def best(self):
        """On a tie, the first of the N best may be another."""
        return self.describe(self.graph.best_nodes())

    cdef tuple describe(self, list path):
        cdef int32_t* nodes = <int32_t*>self.nodes.data
        cdef Py_ssize_t at, eos = self.graph.n_nodes - 1
        cdef float probability = 0
        cdef list values = []
        for at in range(len(path)):
            nodes[at] = path[at]
            if self.forward != NULL and at:  # MeCab leaves BOS's at 0
                probability = <float>exp(
                    self.forward[nodes[at]] + self.backward[nodes[at]] - <double>self.forward[eos]
                )
            values.append((self.graph.nodes[nodes[at]].total, probability))
        return self.graph.tokens_of(nodes + 1, len(path) - 2), values
