"""Forward-backward and Viterbi over a Graph, without the GIL.

The fast pass multiplies probabilities, scaled at each slot. Values that are too small are
raised to FLOOR, so only what is forbidden is ever 0. That can matter only where a backward
value is huge. Such a sentence is done again with logarithms, which is slow but always right.
"""

cimport cython
from libc.math cimport INFINITY, exp, log, log1p
from libc.stdint cimport int32_t, uint8_t

from .graph cimport Graph, NodeC, Pairs, PairsC, SlotC, pair_number

import numpy as np

cdef double FLOOR = 1e-100
cdef double LOG_FLOOR = log(FLOOR)
cdef double MAX_BACKWARD = 1e80


cdef inline double _floored(double value) noexcept nogil:
    return FLOOR if 0 < value < FLOOR else value


cdef inline double _log_add(double a, double b) noexcept nogil:
    if a < b:
        a, b = b, a
    return a if b == -INFINITY else a + log1p(exp(b - a))


def add_group_scores(const int32_t[:, ::1] groups, const double[::1] scores, double[::1] nodes):
    """Adds to each node the scores of its groups. Group g is at scores[g + 1]."""
    cdef Py_ssize_t node, column
    cdef double total
    with nogil:
        for node in range(groups.shape[0]):
            total = nodes[node]
            for column in range(groups.shape[1]):
                total += scores[groups[node, column] + 1]
            nodes[node] = total


def add_group_counts(const int32_t[:, ::1] groups, const double[::1] nodes, double[::1] counts):
    """Adds each node's value to its groups. Group g is at counts[g + 1]."""
    cdef Py_ssize_t node, column
    cdef double value
    with nogil:
        for node in range(groups.shape[0]):
            value = nodes[node]
            for column in range(groups.shape[1]):
                if groups[node, column] >= 0:
                    counts[groups[node, column] + 1] += value


@cython.final
cdef class Scores:
    """The score of every node and every pair, under one set of weights."""

    cdef const double[::1] nodes, pairs, pair_factors
    cdef double pair_shift

    def __cinit__(self, nodes, pairs):
        self.nodes, self.pairs = nodes, pairs
        possible = pairs > -np.inf
        self.pair_shift = pairs.max() if possible.any() else 0
        self.pair_factors = np.exp(np.maximum(pairs - self.pair_shift, LOG_FLOOR)) * possible


@cython.final
cdef class Pass:
    """One thread's scratch space for a graph."""

    cdef Graph graph
    cdef Pairs pairs
    cdef Scores scores
    # Indexed from the sentence's first port, slot, node or edge.
    cdef double[::1] forward_in, forward_out, backward_in, backward_out
    cdef double[::1] log_scale, inverse_peak, node_factor
    cdef int32_t[::1] edge_pair
    cdef Py_ssize_t n_edges
    cdef readonly Py_ssize_t n_slow_sentences

    def __cinit__(self, Graph graph not None, Pairs pairs not None, Scores scores not None):
        self.graph, self.pairs, self.scores = graph, pairs, scores
        self.forward_in, self.forward_out, self.backward_in, self.backward_out = np.empty(
            (4, graph.most_ports + 1)
        )
        self.log_scale, self.inverse_peak = np.empty((2, graph.most_slots + 1))
        self.node_factor = np.empty(graph.most_nodes + 1)
        self.edge_pair = np.empty(graph.most_edges + 1, np.int32)

    def expect(
        self, Py_ssize_t first, Py_ssize_t stop, const double[::1] weights, double[::1] log_sums,
        double[::1] node_counts, double[::1] pair_counts,
    ):
        """For sentences first..stop, sets the log of the sum over paths (-inf if there is none),
        and adds weight × marginal to the counts. Sentences of weight 0 are skipped.
        """
        cdef Py_ssize_t sentence
        cdef double log_sum
        cdef const SlotC* slots
        cdef Py_ssize_t n_slots
        with nogil:
            for sentence in range(first, stop):
                if weights[sentence] == 0:
                    continue
                slots = self.graph.slots + self.graph.first_slot[sentence]
                n_slots = self.graph.first_slot[sentence + 1] - self.graph.first_slot[sentence]
                log_sum = self._forward(slots, n_slots)
                if log_sum > -INFINITY and not self._backward(
                    slots, n_slots, weights[sentence], &node_counts[0], &pair_counts[0]
                ):
                    self.n_slow_sentences += 1
                    log_sum = self._log_forward(slots, n_slots, False)
                    self._log_backward(
                        slots, n_slots, log_sum, weights[sentence], &node_counts[0],
                        &pair_counts[0],
                    )
                log_sums[sentence] = log_sum

    def mark_best(self, uint8_t[::1] on_path):
        """Marks the nodes of each sentence's best path."""
        cdef Py_ssize_t sentence, n_slots
        cdef const SlotC* slots
        with nogil:
            for sentence in range(self.graph.n_sentences):
                slots = self.graph.slots + self.graph.first_slot[sentence]
                n_slots = self.graph.first_slot[sentence + 1] - self.graph.first_slot[sentence]
                if self._log_forward(slots, n_slots, True) > -INFINITY:
                    self._trace_back(slots, n_slots, &on_path[0])

    cdef double _forward(self, const SlotC* slots, Py_ssize_t n_slots) noexcept nogil:
        cdef const PairsC* pairs = &self.pairs.table
        cdef const NodeC* nodes = self.graph.nodes + slots.node
        cdef const int32_t* in_class = self.graph.in_class + slots.in_port
        cdef const int32_t* out_class = self.graph.out_class + slots.out_port
        cdef const double* pair_factors = &self.scores.pair_factors[0]
        cdef double* arriving = &self.forward_in[0]
        cdef double* leaving = &self.forward_out[0]
        cdef double* factor = &self.node_factor[0]
        cdef int32_t* edge_pair = &self.edge_pair[0]
        cdef Py_ssize_t first_slot = slots - self.graph.slots, slot, at, port
        cdef SlotC here, stop = SlotC(0, 0, 0)
        cdef int32_t pair, left
        cdef double scale, total, peak
        for slot in range(n_slots):
            here, stop = stop, _relative(slots, slot + 1)
            for port in range(here.in_port, stop.in_port):
                arriving[port] = slot == 0
            scale = 0 if slot == 0 else -INFINITY
            for at in range(here.node, stop.node):
                factor[at] = -INFINITY
                if leaving[nodes[at].source - slots.out_port] > 0:
                    factor[at] = (
                        self.scores.nodes[nodes[at].index]
                        + self.log_scale[nodes[at].start - first_slot]
                    )
                    scale = max(scale, factor[at])
            for at in range(here.node, stop.node):
                if factor[at] == -INFINITY:
                    factor[at] = 0
                    continue
                factor[at] = exp(max(factor[at] - scale, LOG_FLOOR))
                arriving[nodes[at].target - slots.in_port] += _floored(
                    factor[at] * leaving[nodes[at].source - slots.out_port]
                )
            peak = 0
            for port in range(here.out_port, stop.out_port):
                left = out_class[port]
                total = 0
                for at in range(here.in_port, stop.in_port):
                    pair = pair_number(pairs, in_class[at], left)
                    edge_pair[0] = pair
                    edge_pair += 1
                    total += arriving[at] * pair_factors[pair]
                leaving[port] = total
                peak = max(peak, total)
            self.inverse_peak[slot] = 1 / peak if peak > 0 else 0
            self.log_scale[slot] = (
                scale + self.scores.pair_shift + log(peak) if peak > 0 else -INFINITY
            )
            for port in range(here.out_port, stop.out_port):
                leaving[port] = _floored(leaving[port] * self.inverse_peak[slot])
        self.n_edges = edge_pair - &self.edge_pair[0]
        return self.log_scale[n_slots - 1]

    cdef bint _backward(
        self, const SlotC* slots, Py_ssize_t n_slots, double weight, double* node_counts,
        double* pair_counts,
    ) noexcept nogil:
        """Adds the marginals, or adds nothing and returns False if they cannot be trusted."""
        cdef const NodeC* nodes = self.graph.nodes + slots.node
        cdef const double* pair_factors = &self.scores.pair_factors[0]
        cdef const double* arriving = &self.forward_in[0]
        cdef const double* leaving = &self.forward_out[0]
        cdef const double* factor = &self.node_factor[0]
        cdef double* after_in = &self.backward_in[0]
        cdef double* after_out = &self.backward_out[0]
        cdef const int32_t* edge_pair = &self.edge_pair[self.n_edges]
        cdef SlotC stop, here = _relative(slots, n_slots)
        cdef Py_ssize_t slot, at, port
        cdef double after
        for port in range(here.out_port):
            after_out[port] = 0
        after_out[here.out_port - 1] = 1
        for slot in range(n_slots - 1, -1, -1):
            here, stop = _relative(slots, slot), here
            for at in range(here.in_port, stop.in_port):
                after_in[at] = 0
            for port in range(stop.out_port - 1, here.out_port - 1, -1):
                edge_pair -= stop.in_port - here.in_port
                after = after_out[port] * self.inverse_peak[slot]
                if after > MAX_BACKWARD or after_out[port] > MAX_BACKWARD:
                    return False
                # Far too small to count, and on its way to the slow subnormal numbers.
                after_out[port] = after = after if after > FLOOR else 0
                for at in range(here.in_port, stop.in_port):
                    after_in[at] += after * pair_factors[edge_pair[at - here.in_port]]
            for at in range(here.node, stop.node):
                after_out[nodes[at].source - slots.out_port] += (
                    factor[at] * after_in[nodes[at].target - slots.in_port]
                )

        stop = here
        for slot in range(n_slots):
            here, stop = stop, _relative(slots, slot + 1)
            for port in range(here.out_port, stop.out_port):
                after = weight * after_out[port]
                for at in range(here.in_port, stop.in_port):
                    pair_counts[edge_pair[0]] += after * arriving[at] * pair_factors[edge_pair[0]]
                    edge_pair += 1
        for at in range(stop.node):
            node_counts[nodes[at].index] += (
                weight * after_in[nodes[at].target - slots.in_port]
                * leaving[nodes[at].source - slots.out_port] * factor[at]
            )
        return True

    cdef inline int32_t _pair(self, Py_ssize_t in_port, Py_ssize_t out_port) noexcept nogil:
        return pair_number(
            &self.pairs.table, self.graph.in_class[in_port], self.graph.out_class[out_port]
        )

    cdef inline double _through_node(self, const SlotC* slots, const NodeC* node) noexcept nogil:
        return self.forward_out[node.source - slots.out_port] + self.scores.nodes[node.index]

    cdef inline double _through_edge(
        self, const SlotC* slots, Py_ssize_t in_port, Py_ssize_t out_port
    ) noexcept nogil:
        return (
            self.forward_in[in_port - slots.in_port]
            + self.scores.pairs[self._pair(in_port, out_port)]
        )

    cdef double _log_forward(
        self, const SlotC* slots, Py_ssize_t n_slots, bint best_only
    ) noexcept nogil:
        cdef Py_ssize_t slot, at, port
        cdef double total = -INFINITY, score
        cdef double* arriving
        for slot in range(n_slots):
            for port in range(slots[slot].in_port, slots[slot + 1].in_port):
                self.forward_in[port - slots.in_port] = 0 if slot == 0 else -INFINITY
            for at in range(slots[slot].node, slots[slot + 1].node):
                score = self._through_node(slots, self.graph.nodes + at)
                arriving = &self.forward_in[self.graph.nodes[at].target - slots.in_port]
                arriving[0] = max(arriving[0], score) if best_only else _log_add(arriving[0], score)
            for port in range(slots[slot].out_port, slots[slot + 1].out_port):
                total = -INFINITY
                for at in range(slots[slot].in_port, slots[slot + 1].in_port):
                    score = self._through_edge(slots, at, port)
                    total = max(total, score) if best_only else _log_add(total, score)
                self.forward_out[port - slots.out_port] = total
        return total

    cdef void _log_backward(
        self, const SlotC* slots, Py_ssize_t n_slots, double log_sum, double weight,
        double* node_counts, double* pair_counts,
    ) noexcept nogil:
        cdef Py_ssize_t slot, at, port, n_out = slots[n_slots].out_port - slots.out_port
        cdef const NodeC* node
        cdef double total, after
        cdef int32_t pair
        for port in range(n_out):
            self.backward_out[port] = -INFINITY
        self.backward_out[n_out - 1] = -log_sum
        for slot in range(n_slots - 1, -1, -1):
            for at in range(slots[slot].in_port, slots[slot + 1].in_port):
                total = -INFINITY
                for port in range(slots[slot].out_port, slots[slot + 1].out_port):
                    pair = self._pair(at, port)
                    after = self.scores.pairs[pair] + self.backward_out[port - slots.out_port]
                    pair_counts[pair] += weight * exp(self.forward_in[at - slots.in_port] + after)
                    total = _log_add(total, after)
                self.backward_in[at - slots.in_port] = total
            for at in range(slots[slot].node, slots[slot + 1].node):
                node = self.graph.nodes + at
                port = node.source - slots.out_port
                after = (
                    self.scores.nodes[node.index] + self.backward_in[node.target - slots.in_port]
                )
                node_counts[node.index] += weight * exp(self.forward_out[port] + after)
                self.backward_out[port] = _log_add(self.backward_out[port], after)

    cdef void _trace_back(
        self, const SlotC* slots, Py_ssize_t n_slots, uint8_t* on_path
    ) noexcept nogil:
        cdef const SlotC* slot = slots + n_slots - 1
        cdef Py_ssize_t out_port = slot.out_port, at
        cdef const NodeC* node
        cdef const NodeC* best
        cdef double score, best_score
        while slot > slots:
            best, best_score = self.graph.nodes + slot.node, -INFINITY
            for at in range(slot.node, slot[1].node):
                node = self.graph.nodes + at
                score = (
                    self._through_node(slots, node)
                    + self.scores.pairs[self._pair(node.target, out_port)]
                )
                if score > best_score:
                    best, best_score = node, score
            on_path[best.index] = True
            slot, out_port = self.graph.slots + best.start, best.source


cdef inline SlotC _relative(const SlotC* slots, Py_ssize_t slot) noexcept nogil:
    """A slot's offsets, counted from those of the sentence's first slot."""
    return SlotC(
        slots[slot].node - slots.node,
        slots[slot].in_port - slots.in_port,
        slots[slot].out_port - slots.out_port,
    )
