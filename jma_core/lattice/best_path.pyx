"""The Viterbi search, in memory that does not grow with the text."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memset

from ..base.buffer cimport count_trailing_zeros, release, reserve, reserve_zeroed
from .candidates cimport candidate_capacity, collect_words
from .cells cimport FIRST_CELL, SPACE, Cell
from .listed cimport ListedWord, apply_listed_words
from .ngrams cimport CellRows, role_score, tag_role_costs
from .tables cimport (
    BEGIN, COST_BIAS, END, INDEX_BITS, INSIDE, MAX_TAGS, SINGLE, TILE, Previous, TablesC, Candidate,
    connection_cost,
)
from .text cimport CUT, JOIN, Text
from .tokens cimport TokenSpanC
from .window cimport Window

cdef enum:
    _NO_NODE = 0
    _ROOT = 1                 # BOS, or the last node that was emitted
    _FIRST_COLLECTION = 1 << 15
    _INDEX_MASK = (1 << INDEX_BITS) - 1

cdef int64_t _NEVER = INT64_MAX // 2


cdef inline int _gather_previous(
    const TablesC* tables, const Node* nodes, int32_t first, Previous* previous, int32_t* ids,
    int64_t* least_total,
) noexcept nogil:
    """Packs the nodes that end here for the kernel, without those that nothing can follow best."""
    cdef int64_t gap, least = nodes[first].total
    cdef int32_t index = first, cheapest = first
    cdef int at, n = 0, n_kept = 0
    cdef uint32_t right, last_bounded = tables.n_bounded_ids
    while index:
        ids[n] = index
        n += 1
        cheapest = index if nodes[index].total < least else cheapest
        least = min(least, nodes[index].total)
        index = nodes[index].next_ending
    cdef const uint8_t* bounds = (
        tables.bounds + min(nodes[cheapest].right, last_bounded) * (last_bounded + 1)
    )
    for at in range(n):
        index = ids[at]
        gap = nodes[index].total - least
        right = nodes[index].right
        ids[n_kept] = index
        previous[n_kept] = Previous(<uint32_t>gap << INDEX_BITS | n_kept, right * TILE)
        n_kept += gap >> 8 <= bounds[min(right, last_bounded)]
    least_total[0] = least - COST_BIAS
    return min(n_kept, _INDEX_MASK + 1)


cdef inline int32_t _join_lists(Node* nodes, int32_t first, int32_t second) noexcept nogil:
    cdef int32_t last = first
    if not first:
        return second
    while nodes[last].next_ending:
        last = nodes[last].next_ending
    nodes[last].next_ending = second
    return first


@cython.final
cdef class Search:
    """Scratch space for one thread."""

    def __cinit__(self):
        self.window = Window()

    def __dealloc__(self):
        release(&self.node_buffer)
        release(&self.ending_buffer)
        release(&self.span_buffer)
        release(&self.word_buffer)
        release(&self.best_buffer)
        release(&self.previous_buffer)
        release(&self.id_buffer)
        release(&self.listed_buffer)

    cdef int run(self, const TablesC* tables, const Text* text) except -1 nogil:
        """Appends the best path's tokens to `spans`. After an error, use another Search."""
        cdef Py_ssize_t origin = 0, first_span = self.n_spans
        self.window.open(tables, text, False)
        cdef Py_ssize_t capacity = candidate_capacity(self.window)
        reserve_zeroed(&self.word_buffer, capacity * sizeof(Candidate))
        reserve(&self.best_buffer, capacity * sizeof(uint32_t))
        while self.ring_mask < self.window.reach:
            self.ring_mask = 2 * self.ring_mask + 1
        # A finished search leaves the ring empty.
        reserve_zeroed(&self.ending_buffer, (self.ring_mask + 1) * sizeof(int32_t))
        self.endings = <int32_t*>self.ending_buffer.data
        self.grow(2 * capacity)
        self.nodes[_ROOT] = Node(0, _NO_NODE, _NO_NODE, -1, 0, 0, 0)
        self.n_nodes = _ROOT + 1
        self.endings[FIRST_CELL] = _ROOT
        self.carried = _NO_NODE
        self.open_tags = 0
        self.n_listed = 0
        while True:
            self.sweep(origin)
            if self.window.n_ready == self.window.n_cells:
                break
            origin += self.window.n_ready - FIRST_CELL
            self.window.slide(self.window.n_ready)
        cdef int32_t* last_ending = self.endings + (origin + self.window.n_cells & self.ring_mask)
        self.finish(last_ending[0] or self.carried)
        last_ending[0] = _NO_NODE
        if self.n_listed:
            self.n_spans = first_span + apply_listed_words(
                tables, self.spans + first_span, self.n_spans - first_span,
                <ListedWord*>self.listed_buffer.data, self.n_listed,
            )
        return 0

    cdef int sweep(self, Py_ssize_t origin) except -1 nogil:
        """Extends the paths over the window's ready cells. Cell i is origin + i in the ring."""
        cdef const TablesC* tables = self.window.tables
        cdef const Cell* cell
        cdef const CellRows* rows
        cdef const int32_t* role_costs
        cdef Candidate* words = <Candidate*>self.word_buffer.data
        cdef uint32_t* best = <uint32_t*>self.best_buffer.data
        cdef int32_t* endings = self.endings
        cdef int32_t* ending
        cdef int32_t* ids = NULL
        cdef Py_ssize_t index, mask = self.ring_mask, capacity = candidate_capacity(self.window)
        cdef int at, tag, n_words = 0, n_lanes, n_previous
        cdef int32_t first, n_nodes
        cdef int32_t[4] scores
        cdef uint32_t tags = 0, rest
        cdef int64_t least = 0, ended
        cdef bint has_model = tables.model.rows != NULL, goes_on
        cdef OpenWord fresh, older
        cdef Node* nodes

        for index in range(FIRST_CELL, self.window.n_ready):
            cell = self.window.cells + index
            if self.n_nodes + capacity > self.node_capacity:
                if self.n_nodes >= _FIRST_COLLECTION:
                    self.collect_garbage()
                self.grow(2 * (self.n_nodes + capacity))
            nodes = self.nodes
            ending = endings + (origin + index & mask)
            first = ending[0]
            ending[0] = _NO_NODE
            if self.carried:
                first = _join_lists(nodes, first, self.carried)
                self.carried = _NO_NODE
            if cell.rules & SPACE:
                self.carried = first
                self.open_tags = 0
                continue
            if has_model:
                tags = tables.model.tags_of_type[cell.type]
            n_nodes = <int32_t>self.n_nodes

            if first:
                n_lanes = n_words = collect_words(self.window, cell, words)
                if tables.listed != NULL:
                    self.note_listed_words(index, words, n_words)
                rest = tags
                while rest:
                    words[n_lanes].left = tables.model.tags[count_trailing_zeros(rest)].left
                    n_lanes += 1
                    rest &= rest - 1
                ids = <int32_t*>self.id_buffer.data
                n_previous = _gather_previous(
                    tables, nodes, first, <Previous*>self.previous_buffer.data, ids, &least
                )
                least += cell.boundary_cost
                tables.connect(
                    tables.matrix, tables.tile_size, <Previous*>self.previous_buffer.data,
                    n_previous, words, n_lanes, best,
                )
                self.n_words += n_lanes
                self.n_connections += n_lanes * n_previous
                # In reverse, so that each list keeps MeCab's order for ties: the latest start,
                # and then the first made.
                for at in range(n_words - 1, -1, -1):
                    ending = endings + (origin + index + words[at].n_cells & mask)
                    nodes[n_nodes] = Node(
                        least + (best[at] >> INDEX_BITS) + words[at].cost,
                        ids[best[at] & _INDEX_MASK], ending[0], words[at].entry, cell.offset,
                        cell[words[at].n_cells].offset, words[at].right,
                    )
                    ending[0] = n_nodes
                    n_nodes += 1

            # The character nodes of a tag have two states, so they need no matrix between them.
            if tags:
                rows = self.window.rows + index
                for at in range(4):
                    scores[at] = role_score(rows, at)
                if cell.rules & CUT:
                    self.open_tags = 0
                ending = endings + (origin + index + 1 & mask)
                at = n_words
                rest = tags
                while rest:
                    tag = count_trailing_zeros(rest)
                    rest &= rest - 1
                    role_costs = tag_role_costs(&tables.model, tag, cell.type)
                    fresh = OpenWord(_NEVER, _NO_NODE, cell.offset)
                    if first:
                        fresh.total = least + (best[at] >> INDEX_BITS)
                        fresh.previous = ids[best[at] & _INDEX_MASK]
                        at += 1
                    older = self.open_words[tag]
                    if not self.open_tags >> tag & 1:
                        older = OpenWord(_NEVER, _NO_NODE, 0)
                    ended = older.total + scores[END] + role_costs[END]
                    nodes[n_nodes] = Node(
                        fresh.total + scores[SINGLE] + role_costs[SINGLE], fresh.previous,
                        ending[0], tables.model.tags[tag].entry, cell.offset, cell[1].offset,
                        tables.model.tags[tag].right,
                    )
                    goes_on = ended < nodes[n_nodes].total
                    nodes[n_nodes].total = min(ended, nodes[n_nodes].total)
                    nodes[n_nodes].previous = _either(goes_on, older.previous, fresh.previous)
                    nodes[n_nodes].start = _either(goes_on, older.start, fresh.start)
                    if nodes[n_nodes].previous and not cell[1].rules & JOIN:
                        ending[0] = n_nodes
                        n_nodes += 1
                    older.total += scores[INSIDE] + role_costs[INSIDE]
                    fresh.total += scores[BEGIN] + role_costs[BEGIN]
                    goes_on = older.total < fresh.total
                    self.open_words[tag] = OpenWord(
                        min(older.total, fresh.total),
                        _either(goes_on, older.previous, fresh.previous),
                        _either(goes_on, older.start, fresh.start),
                    )
            self.open_tags = tags
            self.n_nodes = n_nodes
        return 0

    cdef int finish(self, int32_t first) except -1 nogil:
        """Connects EOS to the nodes that end last."""
        cdef int32_t index = first, last = first
        cdef int64_t total
        self.cost = INT64_MAX
        self.peak_nodes = max(self.peak_nodes, self.node_capacity)
        while index and self.nodes[index].end == self.nodes[first].end:
            total = self.nodes[index].total + connection_cost(
                self.window.tables, self.nodes[index].right, 0
            )
            if total < self.cost:
                self.cost, last = total, index
            index = self.nodes[index].next_ending
        return self.emit(last)

    cdef int emit(self, int32_t last) except -1 nogil:
        """Appends the path from the root to `last`."""
        cdef Py_ssize_t at, first = self.n_spans
        cdef const Node* node
        reserve(&self.span_buffer, (first + self.n_nodes) * sizeof(TokenSpanC))
        cdef TokenSpanC* spans = <TokenSpanC*>self.span_buffer.data
        cdef Py_ssize_t n = first
        while last != _ROOT:
            node = self.nodes + last
            spans[n] = TokenSpanC(node.start, node.end, node.entry, 0)
            n += 1
            last = node.previous
        for at in range((n - first) // 2):
            spans[first + at], spans[n - 1 - at] = spans[n - 1 - at], spans[first + at]
        self.spans, self.n_spans = spans, n
        return 0

    cdef int grow(self, Py_ssize_t n_nodes) except -1 nogil:
        if n_nodes > self.node_capacity:
            reserve(&self.node_buffer, n_nodes * sizeof(Node))
            self.nodes = <Node*>self.node_buffer.data
            reserve(&self.previous_buffer, n_nodes * sizeof(Previous))
            reserve(&self.id_buffer, n_nodes * sizeof(int32_t))
            self.node_capacity = n_nodes
        return 0

    cdef int collect_garbage(self) except -1 nogil:
        """Emits what all live paths share, and keeps only their nodes after it."""
        cdef Node* nodes = self.nodes
        cdef int32_t* moved = <int32_t*>self.id_buffer.data  # at first 1: on a path; 2: live
        cdef int32_t index, root, lowest = <int32_t>self.n_nodes, n_kept = _ROOT
        cdef Py_ssize_t at
        cdef bint is_live
        memset(moved, 0, self.n_nodes * sizeof(int32_t))
        for at in range(self.ring_mask + 2):
            index = self.endings[at] if at <= self.ring_mask else self.carried
            while index:
                moved[index] = 2
                lowest = min(lowest, index)
                index = nodes[index].next_ending
        for at in range(MAX_TAGS):
            index = self.open_words[at].previous
            if self.open_tags >> at & 1 and index:
                moved[index] |= 1
                lowest = min(lowest, index)
        # A node comes after its predecessor, so one backward pass finds where the paths meet.
        root = <int32_t>self.n_nodes - 1
        while root > lowest:
            if moved[root]:
                moved[nodes[root].previous] |= 1
                lowest = min(lowest, nodes[root].previous)
            root -= 1
        self.emit(root)
        for index in range(root, <int32_t>self.n_nodes):
            if moved[index]:
                is_live = moved[index] & 2
                moved[index] = n_kept
                nodes[n_kept] = nodes[index]
                nodes[n_kept].previous = moved[nodes[index].previous]
                if not is_live:
                    nodes[n_kept].next_ending = _NO_NODE
                n_kept += 1
        moved[_NO_NODE] = _NO_NODE
        for index in range(_ROOT, n_kept):
            nodes[index].next_ending = moved[nodes[index].next_ending]
        for at in range(self.ring_mask + 1):
            self.endings[at] = moved[self.endings[at]]
        for at in range(MAX_TAGS):
            if self.open_tags >> at & 1:
                self.open_words[at].previous = moved[self.open_words[at].previous]
        self.carried = moved[self.carried]
        self.n_nodes = n_kept
        return 0

    cdef int note_listed_words(
        self, Py_ssize_t cell, const Candidate* words, int n
    ) except -1 nogil:
        cdef const TablesC* tables = self.window.tables
        cdef const Cell* cells = self.window.cells + cell
        cdef int at
        for at in range(n):
            if (
                words[at].entry >= tables.first_user_entry
                and tables.listed[words[at].entry - tables.first_user_entry]
            ):
                reserve(&self.listed_buffer, (self.n_listed + 1) * sizeof(ListedWord))
                (<ListedWord*>self.listed_buffer.data)[self.n_listed] = ListedWord(
                    cells[0].offset, cells[words[at].n_cells].offset, words[at].entry
                )
                self.n_listed += 1
        return 0


cdef inline int32_t _either(bint is_first, int32_t first, int32_t second) noexcept nogil:
    return second ^ ((first ^ second) & -is_first)
