"""The n cheapest paths, by A* from EOS with the forward totals as an exact estimate."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from ..base.buffer cimport Buffer, release, reserve, reserve_zeroed
from .graph cimport BOS, Graph, GraphNode, link_cost
from .tables cimport END, INSIDE, hash_ngram


cdef struct Suffix:           # a path from a node to EOS
    int64_t cost              # without the node's own
    uint64_t identity         # equal for suffixes that would look the same to the caller
    int32_t node
    int32_t following


cdef struct Queued:
    int64_t priority
    Py_ssize_t suffix


cdef inline bint _is_before(Queued a, Queued b) noexcept nogil:
    # Of ties the newest goes first, so that one path is finished before the next is begun.
    return a.priority < b.priority or a.priority == b.priority and a.suffix > b.suffix


@cython.final
cdef class _Search:
    cdef Graph graph
    cdef bint distinct
    cdef Py_ssize_t n_suffixes, n_queued, n_seen, seen_mask
    cdef Buffer suffixes, queue, seen, visits, path

    def __dealloc__(self):
        release(&self.suffixes)
        release(&self.queue)
        release(&self.seen)
        release(&self.visits)
        release(&self.path)

    cdef int push(self, Suffix suffix) except -1 nogil:
        reserve(&self.suffixes, (self.n_suffixes + 1) * sizeof(Suffix))
        reserve(&self.queue, (self.n_queued + 1) * sizeof(Queued))
        cdef Queued* heap = <Queued*>self.queue.data
        cdef int64_t priority = suffix.cost + self.graph.nodes[suffix.node].total
        cdef Queued item = Queued(priority, self.n_suffixes)
        cdef Py_ssize_t at = self.n_queued
        (<Suffix*>self.suffixes.data)[self.n_suffixes] = suffix
        self.n_suffixes += 1
        self.n_queued += 1
        while at and _is_before(item, heap[(at - 1) // 2]):
            heap[at] = heap[(at - 1) // 2]
            at = (at - 1) // 2
        heap[at] = item
        return 0

    cdef Py_ssize_t pop(self) noexcept nogil:
        cdef Queued* heap = <Queued*>self.queue.data
        cdef Py_ssize_t child, at = 0, first = heap[0].suffix
        self.n_queued -= 1
        cdef Queued item = heap[self.n_queued]
        while 2 * at + 1 < self.n_queued:
            child = 2 * at + 1
            child += child + 1 < self.n_queued and _is_before(heap[child + 1], heap[child])
            if not _is_before(heap[child], item):
                break
            heap[at] = heap[child]
            at = child
        heap[at] = item
        return first

    cdef int remember(self, uint64_t key) except -1 nogil:
        """Returns whether the key is new."""
        cdef Buffer old
        cdef Py_ssize_t at
        if 2 * self.n_seen >= self.seen_mask:
            old, self.seen = self.seen, Buffer(NULL, 0)
            self.seen_mask, self.n_seen = max(4 * self.seen_mask + 3, 255), 0
            try:
                reserve_zeroed(&self.seen, (self.seen_mask + 1) * sizeof(uint64_t))
                for at in range(old.n_bytes // <Py_ssize_t>sizeof(uint64_t)):
                    if (<uint64_t*>old.data)[at]:
                        self.remember((<uint64_t*>old.data)[at])
            finally:
                release(&old)
        cdef uint64_t* keys = <uint64_t*>self.seen.data
        key |= 1
        at = key >> 32 & self.seen_mask
        while keys[at]:
            if keys[at] == key:
                return False
            at = at + 1 & self.seen_mask
        keys[at] = key
        self.n_seen += 1
        return True

    cdef uint64_t extend_identity(self, uint64_t identity, const GraphNode* node) noexcept nogil:
        if node.role == INSIDE or node.role == END:
            return identity
        cdef int64_t kind = node.entry
        if self.distinct:
            kind = 0
        elif (
            self.graph.tables.c.first_unknown_entry <= kind < self.graph.tables.c.first_added_entry
        ):
            kind = -2 - node.left  # character nodes can spell what an unknown word does
        return hash_ngram(identity + (<uint64_t>node.start << 32 ^ <uint64_t>kind) + 1)

    cdef Py_ssize_t next_path(self, int n) except -2 nogil:
        """Returns the suffix that starts at BOS, or -1 if there are no more."""
        cdef const GraphNode* nodes = self.graph.nodes
        cdef int32_t* visits = <int32_t*>self.visits.data
        cdef bint has_twins = self.distinct or self.graph.tables.c.model.rows != NULL
        cdef Py_ssize_t index
        cdef int32_t previous, best
        cdef Suffix suffix
        cdef const GraphNode* node
        while self.n_queued:
            index = self.pop()
            while True:
                suffix = (<Suffix*>self.suffixes.data)[index]
                # Only the n best suffixes of a node can end one of the n best paths.
                if visits[suffix.node] == n or has_twins and not self.remember(
                    hash_ngram(suffix.identity ^ <uint64_t>suffix.node)
                ):
                    break
                visits[suffix.node] += 1
                if suffix.node == BOS:
                    return index
                node = nodes + suffix.node
                suffix.cost += node.cost
                suffix.identity = self.extend_identity(suffix.identity, node)
                previous, best = node.first_previous, node.best_previous
                while previous:
                    if previous != best:
                        self.push(self.step_back(&suffix, index, previous))
                    previous = nodes[previous].next_ending
                # The best predecessor keeps the priority, so it needs no turn in the queue.
                reserve(&self.suffixes, (self.n_suffixes + 1) * sizeof(Suffix))
                suffix = self.step_back(&suffix, index, best)
                index = self.n_suffixes
                (<Suffix*>self.suffixes.data)[index] = suffix
                self.n_suffixes += 1
        return -1

    cdef inline Suffix step_back(
        self, const Suffix* suffix, Py_ssize_t index, int32_t previous
    ) noexcept nogil:
        cdef const GraphNode* nodes = self.graph.nodes
        cdef int64_t link = link_cost(&self.graph.tables.c, nodes + previous, nodes + suffix.node)
        return Suffix(suffix.cost + link, suffix.identity, previous, <int32_t>index)


def cheapest_paths(Graph graph not None, int n, bint distinct):
    """Returns up to n of (Tokens, cost). `distinct` ones differ in their boundaries."""
    cdef _Search search = _Search()
    cdef Py_ssize_t index, n_nodes
    cdef int32_t eos = <int32_t>graph.n_nodes - 1
    cdef const Suffix* suffixes
    cdef int32_t* path
    cdef list paths = []
    search.graph, search.distinct = graph, distinct
    reserve_zeroed(&search.visits, graph.n_nodes * sizeof(int32_t))
    reserve(&search.path, graph.n_nodes * sizeof(int32_t))
    search.push(Suffix(0, 0, eos, -1))
    while len(paths) < n:
        with nogil:
            index = search.next_path(n)
        if index < 0:
            break
        suffixes, path = <Suffix*>search.suffixes.data, <int32_t*>search.path.data
        cost = suffixes[index].cost
        n_nodes = 0
        index = suffixes[index].following
        while suffixes[index].node != eos:
            path[n_nodes] = suffixes[index].node
            n_nodes += 1
            index = suffixes[index].following
        paths.append((graph.tokens_of(path, n_nodes), cost))
    return paths
