"""Lattices laid out for the passes over them. `Lattices` validates what comes in.

The nodes that end at a slot with one right class share an *in-port*, and those that start
there with one left class share an *out-port*. Edges join ports, and are never stored.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t

import numpy as np

# Classes come numbered by use, so nearly every edge finds its pair in a table this wide.
MAX_DENSE_CLASSES = 4096


cdef tuple _group_by_slot(const int32_t[::1] slot_of, Py_ssize_t n_slots):
    """A counting sort. Returns where each slot's nodes begin, and the nodes."""
    cdef int32_t[::1] first = np.zeros(n_slots + 2, np.int32)
    cdef int32_t[::1] order = np.empty(slot_of.shape[0], np.int32)
    cdef Py_ssize_t at
    for at in range(slot_of.shape[0]):
        first[slot_of[at] + 2] += 1
    for at in range(n_slots):
        first[at + 2] += first[at + 1]
    for at in range(slot_of.shape[0]):
        order[first[slot_of[at] + 1]] = <int32_t>at
        first[slot_of[at] + 1] += 1
    return first, order


@cython.final
cdef class Graph:
    """BOS is the in-port of a sentence's first slot, and EOS the out-port of its last."""

    def __cinit__(
        self, const int32_t[::1] first_slot, const int32_t[::1] index, const int32_t[::1] start,
        const int32_t[::1] end, const int32_t[::1] left, const int32_t[::1] right,
        int32_t bos_class, int32_t eos_class, Py_ssize_t n_classes,
    ):
        self.first_slot = first_slot
        self.n_sentences = first_slot.shape[0] - 1
        self._arrays = []
        cdef Py_ssize_t n_nodes = index.shape[0], n_slots = first_slot[self.n_sentences]
        self.nodes = <NodeC*>self._allocate(4 * n_nodes)
        self.slots = <SlotC*>self._allocate(3 * (n_slots + 1))
        self.in_class = <int32_t*>self._allocate(n_nodes + self.n_sentences)
        self.out_class = <int32_t*>self._allocate(n_nodes + self.n_sentences)

        cdef int32_t[::1] first_starting, starting, first_ending, ending
        first_starting, starting = _group_by_slot(start, n_slots)
        first_ending, ending = _group_by_slot(end, n_slots)
        cdef int32_t[::1] source = np.empty(n_nodes, np.int32)
        cdef int32_t[::1] latest_in = np.full(n_classes, -1, np.int32)
        cdef int32_t[::1] latest_out = np.full(n_classes, -1, np.int32)
        cdef int32_t n_in = 0, n_out = 0, node
        cdef Py_ssize_t sentence, slot, at
        for sentence in range(self.n_sentences):
            for slot in range(first_slot[sentence], first_slot[sentence + 1]):
                self.slots[slot] = SlotC(first_ending[slot], n_in, n_out)
                if slot == first_slot[sentence]:
                    self.in_class[n_in] = bos_class
                    n_in += 1
                if slot == first_slot[sentence + 1] - 1:
                    self.out_class[n_out] = eos_class
                    n_out += 1
                for at in range(first_ending[slot], first_ending[slot + 1]):
                    node = ending[at]
                    if latest_in[right[node]] < self.slots[slot].in_port:
                        latest_in[right[node]] = n_in
                        self.in_class[n_in] = right[node]
                        n_in += 1
                    self.nodes[at] = NodeC(
                        index[node], start[node], source[node], latest_in[right[node]]
                    )
                for at in range(first_starting[slot], first_starting[slot + 1]):
                    node = starting[at]
                    if latest_out[left[node]] < self.slots[slot].out_port:
                        latest_out[left[node]] = n_out
                        self.out_class[n_out] = left[node]
                        n_out += 1
                    source[node] = latest_out[left[node]]
        self.slots[n_slots] = SlotC(<int32_t>n_nodes, n_in, n_out)
        self._measure()

    cdef void* _allocate(self, Py_ssize_t n_integers) except NULL:
        cdef int32_t[::1] array = np.empty(n_integers + 1, np.int32)
        self._arrays.append(array)
        return &array[0]

    cdef void _measure(self) noexcept:
        cdef Py_ssize_t sentence, n_edges
        cdef const SlotC* first
        cdef const SlotC* stop
        for sentence in range(self.n_sentences):
            first = self.slots + self.first_slot[sentence]
            stop = self.slots + self.first_slot[sentence + 1]
            self.most_slots = max(self.most_slots, stop - first)
            self.most_nodes = max(self.most_nodes, stop.node - first.node)
            self.most_ports = max(
                self.most_ports, stop.in_port - first.in_port, stop.out_port - first.out_port
            )
            n_edges = 0
            while first < stop:
                n_edges += <Py_ssize_t>(first[1].in_port - first.in_port) * (
                    first[1].out_port - first.out_port
                )
                first += 1
            self.most_edges = max(self.most_edges, n_edges)
            self.n_edges += n_edges


@cython.final
cdef class Pairs:
    """Numbers the pairs of classes that meet in a graph. `right` and `left` list them."""

    def __cinit__(self, Graph graph not None, Py_ssize_t n_classes):
        cdef int32_t n_dense = 1, right, left
        while n_dense < min(n_classes, MAX_DENSE_CLASSES):
            n_dense *= 2
        cdef int32_t[::1] dense = np.zeros(n_dense * n_dense, np.int32)
        self._dense = np.asarray(dense)
        self.table.dense = &dense[0]
        self.table.n_dense = n_dense
        self._keys = np.empty(0, np.int64)
        self._resize(16)

        cdef Py_ssize_t slot, in_port, out_port
        for slot in range(graph.first_slot[graph.n_sentences]):
            for out_port in range(graph.slots[slot].out_port, graph.slots[slot + 1].out_port):
                left = graph.out_class[out_port]
                for in_port in range(graph.slots[slot].in_port, graph.slots[slot + 1].in_port):
                    right = graph.in_class[in_port]
                    if (right | left) < n_dense:
                        dense[left * n_dense + right] = 1
                    else:
                        self._add_hashed(pair_key(right, left))

        dense_cells = np.flatnonzero(self._dense)
        hashed_cells = np.flatnonzero(self._keys >= 0)
        self._dense[dense_cells] = np.arange(len(dense_cells))
        self._numbers[hashed_cells] = len(dense_cells) + np.arange(len(hashed_cells))
        keys = self._keys[hashed_cells]
        self.right = np.concatenate([dense_cells % n_dense, keys & 0xFFFFFFFF])
        self.left = np.concatenate([dense_cells // n_dense, keys >> 32])

    cdef int _resize(self, Py_ssize_t n_cells) except -1:
        cdef int64_t[::1] held = self._keys[self._keys >= 0]
        cdef int64_t[::1] keys = np.full(n_cells, -1, np.int64)
        cdef int32_t[::1] numbers = np.zeros(n_cells, np.int32)
        cdef Py_ssize_t at
        self._keys, self._numbers = np.asarray(keys), np.asarray(numbers)
        self.table.keys, self.table.numbers, self.table.mask = &keys[0], &numbers[0], n_cells - 1
        for at in range(held.shape[0]):
            keys[pair_cell(&self.table, held[at])] = held[at]
        return 0

    cdef int _add_hashed(self, int64_t key) except -1:
        cdef int64_t* cell = self.table.keys + pair_cell(&self.table, key)
        if cell[0] != key:
            cell[0] = key
            self._n_hashed += 1
            if 2 * self._n_hashed > <Py_ssize_t>self.table.mask:
                self._resize(2 * (self.table.mask + 1))
        return 0
