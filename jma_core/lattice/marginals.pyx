"""Forward-backward over a whole lattice. A path's weight is exp(-its cost / the temperature)."""

cimport cython
from libc.math cimport INFINITY, exp, log, log1p
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from ..base.buffer cimport Buffer, release, reserve
from .entry cimport Entry
from .graph cimport BOS, Graph, GraphNode, link_cost
from .tables cimport BEGIN, END, INSIDE, MAX_TAGS, TablesC
from .tokens cimport Tokens

cdef double _NEGLIGIBLE = -36  # the log of a share that a sum would not notice


cdef inline double _quick_exp(double x) noexcept nogil:
    """Right to seven digits for x <= 0, with no call and no branch: this runs once an edge."""
    x = max(x, _NEGLIGIBLE)
    cdef int64_t power = <int64_t>(x * 1.4426950408889634 - 0.5), bits = (power + 1023) << 52
    cdef double scale, rest = x - power * 0.6931471805599453
    memcpy(&scale, &bits, sizeof(double))
    return scale * (1 + rest * (1 + rest * (1 / 2.0 + rest * (1 / 6.0 + rest * (
        1 / 24.0 + rest * (1 / 120.0 + rest * (1 / 720.0))
    )))))


cdef inline double _add_logs(double a, double b) noexcept nogil:
    if a < b:
        a, b = b, a
    return a + log1p(exp(b - a)) if b - a > _NEGLIGIBLE else a


@cython.final
cdef class Marginals:
    cdef Graph graph
    cdef double scale
    cdef double* forward      # the log weight of the paths from BOS, with the node's own cost
    cdef double* backward     # that of the paths on to EOS, without it; NULL until it is needed
    cdef Buffer buffer

    def __cinit__(self, Graph graph not None, double temperature):
        self.graph = graph
        self.scale = 1 / temperature
        reserve(&self.buffer, 3 * graph.n_nodes * sizeof(double))
        self.forward = <double*>self.buffer.data
        with nogil:
            self.sum_forward()

    def __dealloc__(self):
        release(&self.buffer)

    cdef void sum_forward(self) noexcept nogil:
        cdef const GraphNode* nodes = self.graph.nodes
        cdef const TablesC* tables = &self.graph.tables.c
        cdef double* terms = self.forward + 2 * self.graph.n_nodes
        cdef Py_ssize_t index, at, n_terms
        cdef int32_t previous
        cdef double most, total
        self.forward[BOS] = 0
        for index in range(BOS + 1, self.graph.n_nodes):
            n_terms, most, total = 0, -INFINITY, 0
            previous = nodes[index].first_previous
            while previous:
                terms[n_terms] = self.forward[previous] - self.scale * link_cost(
                    tables, nodes + previous, nodes + index
                )
                most = max(most, terms[n_terms])
                n_terms += 1
                previous = nodes[previous].next_ending
            for at in range(n_terms):
                total += _quick_exp(terms[at] - most)
            self.forward[index] = most + log(total) - self.scale * nodes[index].cost

    cdef void sum_backward(self) noexcept nogil:
        if self.backward != NULL:
            return
        cdef const GraphNode* nodes = self.graph.nodes
        cdef Py_ssize_t index, n_nodes = self.graph.n_nodes
        cdef double* backward = self.forward + n_nodes
        cdef int32_t previous
        for index in range(n_nodes):
            backward[index] = 0 if index == n_nodes - 1 else -INFINITY
        for index in range(n_nodes - 1, BOS, -1):
            previous = nodes[index].first_previous if backward[index] > -INFINITY else 0
            while previous:
                backward[previous] = _add_logs(backward[previous], backward[index] - self.scale * (
                    nodes[index].cost
                    + link_cost(&self.graph.tables.c, nodes + previous, nodes + index)
                ))
                previous = nodes[previous].next_ending
        self.backward = backward

    cdef double share(self, double log_weight) noexcept nogil:
        return min(exp(log_weight - self.forward[self.graph.n_nodes - 1]), 1.0)

    def path_probability(self, double cost):
        return self.share(-self.scale * cost)

    def node_probabilities(self):
        """Returns one for each node from BOS on."""
        with nogil:
            self.sum_backward()
        return [
            self.share(self.forward[index] + self.backward[index])
            for index in range(BOS, self.graph.n_nodes)
        ]

    def confidences(self, Tokens tokens not None):
        """Returns, for each token, the probability that a path has its span with its tag."""
        with nogil:
            self.sum_backward()
        cdef const GraphNode* node
        cdef Py_ssize_t token, index = BOS + 1, last = self.graph.n_nodes - 1
        cdef double[MAX_TAGS] chains  # the log weight of the character nodes from the token's start
        cdef int32_t[MAX_TAGS] chain_ends
        cdef int32_t start, end, tag
        cdef double total, weight
        cdef Entry entry
        cdef list confidences = []
        for token in range(tokens.length):
            start, end = tokens.spans[token].start, tokens.spans[token].end
            entry = tokens.entry_at(token)
            total = 0
            for tag in range(MAX_TAGS):
                chain_ends[tag] = -1
            while index < last and self.graph.nodes[index].start < end:
                node = self.graph.nodes + index
                index += 1
                if node.role == INSIDE or node.role == END:
                    if chain_ends[node.tag] != node.start:
                        continue
                    weight = chains[node.tag] - self.scale * node.cost
                elif node.start == start:
                    weight = self.forward[index - 1]
                else:
                    continue
                if node.role == BEGIN or node.role == INSIDE:
                    chains[node.tag], chain_ends[node.tag] = weight, node.end
                elif node.end == end and self.graph.entries.get(node.entry).tag == entry.tag:
                    total += self.share(weight + self.backward[index - 1])
            confidences.append(min(total, 1.0))
        return confidences
