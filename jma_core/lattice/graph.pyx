"""The whole lattice of a text, with every node, for queries that need more than the best path."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memset

from ..base.buffer cimport count_trailing_zeros, release, reserve, reserve_zeroed
from .candidates cimport candidate_capacity, collect_words
from .cells cimport FIRST_CELL, SPACE, Cell
from .ngrams cimport role_score, tag_role_costs
from .tables cimport BEGIN, END, INSIDE, MAX_TAGS, SINGLE, WORD, Tables, TablesC, Candidate
from .text cimport CUT, JOIN, Text, constrained_text_of
from .entries cimport EntryTable
from .tokens cimport Tokens, TokenSpanC
from .window cimport Window

ROLES = ("B", "S", "I", "E", None)
NODE_FIELDS = {
    "names": [
        "total", "cost", "entry", "start", "end", "cell", "n_cells", "first_previous",
        "next_ending", "best_previous", "left", "right", "role", "tag",
    ],
    "formats": ["i8", *["i4"] * 9, "u2", "u2", "u1", "u1"],
    "itemsize": sizeof(GraphNode),
}


@cython.final
cdef class Graph:
    def __cinit__(
        self, Tables tables not None, EntryTable entries not None, str text not None, rules=None
    ):
        self.tables, self.entries, self.text = tables, entries, text
        self.window = Window()
        cdef Text source = constrained_text_of(text, rules)
        with nogil:
            self.window.open(&self.tables.c, &source, True)
            self.add_nodes()
            self.find_totals()

    def __dealloc__(self):
        release(&self.node_buffer)
        release(&self.ending_buffer)
        release(&self.word_buffer)

    cdef int add_nodes(self) except -1 nogil:
        cdef const TablesC* tables = self.window.tables
        cdef Py_ssize_t index, n_cells = self.window.n_cells
        cdef Py_ssize_t capacity = candidate_capacity(self.window)
        reserve_zeroed(&self.word_buffer, capacity * sizeof(Candidate))
        reserve_zeroed(&self.ending_buffer, (n_cells + 1) * sizeof(int32_t))
        reserve_zeroed(&self.node_buffer, 3 * sizeof(GraphNode))
        reserve(&self.node_buffer, (capacity + 12 * n_cells) * sizeof(GraphNode))
        cdef Candidate* words = <Candidate*>self.word_buffer.data
        cdef int32_t* endings = <int32_t*>self.ending_buffer.data
        cdef int32_t* ending
        cdef int32_t[MAX_TAGS] open_nodes  # by tag: the B and I nodes of the cell before
        cdef int32_t first, last, older, carried = 0, n = BOS + 1
        cdef uint32_t rest, tags = 0, open_tags = 0
        cdef int at, tag, role, n_words
        cdef const Cell* cell
        cdef GraphNode* nodes = <GraphNode*>self.node_buffer.data
        nodes[BOS].entry, nodes[BOS].role = -1, WORD
        endings[FIRST_CELL] = BOS

        for index in range(FIRST_CELL, n_cells):
            cell = self.window.cells + index
            reserve(&self.node_buffer, (n + capacity + 4 * MAX_TAGS + 1) * sizeof(GraphNode))
            nodes = <GraphNode*>self.node_buffer.data
            last = first = endings[index]
            if carried and first:
                while nodes[last].next_ending:
                    last = nodes[last].next_ending
                nodes[last].next_ending = carried
            first = first or carried
            carried = first if cell.rules & SPACE else 0
            if cell.rules & (SPACE | CUT):
                open_tags = 0
            if cell.rules & SPACE:
                continue

            n_words = collect_words(self.window, cell, words) if first else 0
            for at in range(n_words - 1, -1, -1):
                ending = endings + index + words[at].n_cells
                nodes[n + at] = _node(cell, index, words + at, first, ending[0], WORD, 0)
                ending[0] = n + at
            n += n_words

            if tables.model.rows != NULL:
                tags = tables.model.tags_of_type[cell.type]
            rest = tags
            while rest:
                tag = count_trailing_zeros(rest)
                rest &= rest - 1
                older = open_nodes[tag] if open_tags >> tag & 1 else 0
                open_nodes[tag] = 0
                for role in range(END, -1, -1):
                    last = older if role >= INSIDE else first
                    ending = &open_nodes[tag] if role in (BEGIN, INSIDE) else endings + index + 1
                    if not last or role in (SINGLE, END) and cell[1].rules & JOIN:
                        continue
                    words[0] = tables.model.tags[tag]
                    words[0].n_cells = 1
                    words[0].cost = (
                        role_score(self.window.rows + index, role)
                        + tag_role_costs(&tables.model, tag, cell.type)[role]
                    )
                    nodes[n] = _node(cell, index, words, last, ending[0], role, tag)
                    ending[0] = n
                    n += 1
            open_tags = tags

        # EOS follows only the nodes that end last.
        last = first = endings[n_cells] or carried
        while nodes[last].next_ending and nodes[nodes[last].next_ending].end == nodes[first].end:
            last = nodes[last].next_ending
        nodes[last].next_ending = 0
        memset(nodes + n, 0, sizeof(GraphNode))
        nodes[n].entry, nodes[n].role, nodes[n].first_previous = -1, WORD, first
        nodes[n].start = nodes[n].end = <int32_t>self.window.text.length
        nodes[n].cell = <int32_t>(n_cells - FIRST_CELL)
        self.nodes, self.n_nodes = nodes, n + 1
        return 0

    cdef void find_totals(self) noexcept nogil:
        cdef Py_ssize_t index
        cdef GraphNode* node
        cdef int32_t previous, best = 0
        cdef int64_t total, least
        for index in range(BOS + 1, self.n_nodes):
            node = self.nodes + index
            least = INT64_MAX
            previous = node.first_previous
            while previous:
                total = self.nodes[previous].total + link_cost(
                    &self.tables.c, self.nodes + previous, node
                )
                best = previous if total < least else best
                least = min(least, total)
                previous = self.nodes[previous].next_ending
            node.total, node.best_previous = least + node.cost, best

    cdef Tokens tokens_of(self, const int32_t* path, Py_ssize_t n_nodes):
        """Takes nodes in order, without BOS and EOS, and joins character nodes into words."""
        cdef Py_ssize_t at, n_spans = 0
        cdef const GraphNode* node
        reserve(&self.word_buffer, n_nodes * sizeof(TokenSpanC))  # it is free by now
        cdef TokenSpanC* spans = <TokenSpanC*>self.word_buffer.data
        for at in range(n_nodes):
            node = self.nodes + path[at]
            if node.role in (INSIDE, END):
                spans[n_spans - 1].end = node.end
            else:
                spans[n_spans] = TokenSpanC(node.start, node.end, node.entry, 0)
                n_spans += 1
        return Tokens.create(self.text, self.entries, spans, n_spans)

    def __len__(self):
        return self.n_nodes

    def best_nodes(self):
        """Returns the nodes of the best path, from BOS to EOS."""
        cdef int32_t index = <int32_t>self.n_nodes - 1
        cdef list path = []
        while index:
            path.append(index)
            index = self.nodes[index].best_previous
        return path[::-1]

    def promote(self, set wanted not None):
        """Lowers the costs of the (start, entry) words until the best path has them.

        This puts in the lattice what the search does to listed words after it has a path.
        """
        cdef Py_ssize_t index
        cdef int32_t step = 500
        cdef GraphNode* node
        while step < 1 << 20:
            missing = wanted - {
                (self.nodes[index].start, self.nodes[index].entry) for index in self.best_nodes()
            }
            if not missing:
                break
            for index in range(BOS, self.n_nodes):
                node = self.nodes + index
                if node.entry >= self.tables.c.first_user_entry:
                    node.cost -= step * ((node.start, node.entry) in missing)
            self.find_totals()
            step *= 2

    def node(self, Py_ssize_t index):
        """Returns start, end, entry, renumbered left and right ids, cost, total and role."""
        if not BOS <= index < self.n_nodes:
            raise IndexError(index)
        cdef const GraphNode* node = self.nodes + index
        return (
            node.start, node.end, node.entry, node.left, node.right, node.cost, node.total,
            ROLES[node.role],
        )

    def edges(self):
        """Returns (previous node, node, connection cost)."""
        cdef Py_ssize_t index
        cdef int32_t previous
        cdef list edges = []
        for index in range(BOS + 1, self.n_nodes):
            previous = self.nodes[index].first_previous
            while previous:
                cost = link_cost(&self.tables.c, self.nodes + previous, self.nodes + index)
                edges.append((previous, index, cost))
                previous = self.nodes[previous].next_ending
        return edges

    def node_bytes(self):
        """Returns the nodes between BOS and EOS, as records of NODE_FIELDS."""
        return (<char*>(self.nodes + BOS + 1))[:(self.n_nodes - BOS - 2) * sizeof(GraphNode)]

    def cells(self):
        """Returns each cell's offset, n-gram character and type, and whether it is skipped."""
        cdef const Cell* cells = self.window.cells
        return [
            (cells[index].offset, cells[index].gram, cells[index].type, cells[index].rules & SPACE)
            for index in range(FIRST_CELL, self.window.n_cells)
        ]


cdef inline GraphNode _node(
    const Cell* cell, Py_ssize_t index, const Candidate* word, int32_t first_previous,
    int32_t next_ending, int role, int tag,
) noexcept nogil:
    cdef int32_t boundary_cost = 0 if role == INSIDE or role == END else cell.boundary_cost
    return GraphNode(
        0, word.cost + boundary_cost, word.entry, cell.offset, cell[word.n_cells].offset,
        <int32_t>(index - FIRST_CELL), word.n_cells, first_previous, next_ending, 0, word.left,
        word.right, <uint8_t>role, <uint8_t>tag,
    )
