"""MeCab's own output, by the templates of dicrc or of the command line."""

cimport cython
from libc.stdint cimport uint64_t

from ..base.buffer cimport Buffer, release, reserve
from ..base.strings cimport Str
from .columns cimport Column, take_column, take_piece
from .formatter cimport Analysis, Formatter, Memo, Writing, word_key
from .mecab_nodes cimport BOS, Measures, Nodes, NodeSource, Place
from .sink cimport (
    Sink, str_of, write, write_characters, write_float, write_integer, write_literal, written,
)

from ..dictionary.templates import Columns, Directive, parse_template

KINDS = ("node", "unk", "bos", "eos", "eon")  # by a node's status

cdef enum Action:
    LITERAL, FIRST_COLUMN, NEXT_COLUMN, SURFACE, FEATURE, STATUS
    # From here they need more than the word itself, and from TEXT_BYTES the node's measures.
    SPACED_SURFACE, SPACE, TEXT
    TEXT_BYTES, POS_ID, LEFT_ID, RIGHT_ID, CATEGORY, START, END, LENGTH, SPACED_LENGTH, WORD_COST
    TOTAL_COST, STEP_COST, CONNECTION_COST, IS_BEST, PROBABILITY

cdef dict _ACTIONS = {
    "m": SURFACE, "M": SPACED_SURFACE, "pS": SPACE, "H": FEATURE, "S": TEXT, "s": STATUS,
    "L": TEXT_BYTES, "h": POS_ID, "phl": LEFT_ID, "phr": RIGHT_ID, "t": CATEGORY, "ps": START,
    "pe": END, "pl": LENGTH, "pL": SPACED_LENGTH, "c": WORD_COST, "pw": WORD_COST,
    "pc": TOTAL_COST, "pn": STEP_COST, "pC": CONNECTION_COST, "pb": IS_BEST, "P": PROBABILITY,
    "pP": PROBABILITY,
}


cdef struct Step:
    Action action
    int column
    Str text                  # a literal, or the separator before a column


@cython.final
cdef class _Template:
    cdef Buffer steps
    cdef Py_ssize_t n_steps
    cdef int n_columns
    cdef list texts           # keeps the steps' alive
    cdef bint needs_probability, needs_context

    def __cinit__(self, str template not None, str setting not None):
        self.texts = []
        for piece in parse_template(template, setting):
            if isinstance(piece, Columns):
                for place, column in enumerate(piece.indices):
                    self.add(NEXT_COLUMN if place else FIRST_COLUMN, column, piece.separator)
                    self.n_columns = max(self.n_columns, column + 1)
            elif isinstance(piece, Directive):
                self.add(_ACTIONS[piece.name], 0, "")
            else:
                self.add(LITERAL, 0, piece)

    def __dealloc__(self):
        release(&self.steps)

    cdef int add(self, Action action, int column, str text) except -1:
        cdef bytes utf8 = text.encode("utf-8", "surrogateescape")
        self.texts.append(utf8)
        reserve(&self.steps, (self.n_steps + 1) * sizeof(Step))
        (<Step*>self.steps.data)[self.n_steps] = Step(action, column, str_of(utf8))
        self.n_steps += 1
        self.needs_context |= action > STATUS
        self.needs_probability |= action == PROBABILITY
        return 0

    cdef int expand(
        self, Writing* writing, Nodes nodes, Py_ssize_t index, int status, Str feature
    ) except -1:
        reserve(&writing.records, self.n_columns * sizeof(Column))
        cdef Column* columns = <Column*>writing.records.data
        cdef Sink* output = &writing.output
        cdef Analysis analysis = nodes.analysis
        cdef Place place = nodes.place(index)
        cdef Str rest = feature
        cdef Column column
        cdef const Step* step
        cdef Py_ssize_t at
        cdef int n_columns = 0
        cdef bint has_printed = False
        while n_columns < self.n_columns and take_column(&rest, columns + n_columns):
            n_columns += 1
        for at in range(self.n_steps):
            step = <Step*>self.steps.data + at
            if step.action == LITERAL:
                write(output, step.text)
            elif step.action == FIRST_COLUMN or step.action == NEXT_COLUMN:
                # A column that is * or missing prints nothing, and takes its separators with it.
                if step.column >= n_columns or _is_star(columns[step.column].text):
                    has_printed = False
                    continue
                if has_printed and step.action == NEXT_COLUMN:
                    write(output, step.text)
                column, has_printed = columns[step.column], True
                while column.text.size > 0:
                    write(output, take_piece(&column))
            elif step.action == SURFACE:
                write_characters(output, &analysis.text, place.start, place.end)
            elif step.action == SPACED_SURFACE:
                write_characters(output, &analysis.text, place.space_start, place.end)
            elif step.action == SPACE:
                write_characters(output, &analysis.text, place.space_start, place.start)
            elif step.action == FEATURE:
                write(output, feature)
            elif step.action == TEXT:
                write_characters(output, &analysis.text, 0, analysis.text.length)
            elif step.action == STATUS:
                write_integer(output, status)
            else:
                _write_measure(output, step.action, nodes, index)
        return 0


cdef inline bint _is_star(Str column) noexcept:
    return column.size and column.data[0] == c'*'


cdef int _write_measure(Sink* output, Action action, Nodes nodes, Py_ssize_t index) except -1:
    cdef const Measures* node = nodes.measures(index)
    cdef const Measures* previous = node - 1 if 0 < index <= nodes.eos else node
    if action == IS_BEST:
        return write_literal(output, "*" if node.is_best else " ")
    if action == PROBABILITY:
        return write_float(output, node.probability, c'f', 6)
    return write_integer(
        output,
        nodes.measures(nodes.eos).end_byte if action == TEXT_BYTES
        else node.pos_id if action == POS_ID
        else node.left_id if action == LEFT_ID
        else node.right_id if action == RIGHT_ID
        else node.category if action == CATEGORY
        else node.start_byte if action == START
        else node.end_byte if action == END
        else node.end_byte - node.start_byte if action == LENGTH
        else node.end_byte - node.start_byte + node.n_space_bytes if action == SPACED_LENGTH
        else node.word_cost if action == WORD_COST
        else node.total_cost if action == TOTAL_COST
        else node.total_cost - previous.total_cost if action == STEP_COST
        else node.total_cost - previous.total_cost - node.word_cost,
    )


cdef class MecabFormat(Formatter):
    """`templates` has some of KINDS. Unknown words follow "node" unless there is an "unk"."""

    cdef NodeSource source
    cdef list by_status
    cdef Memo memo            # None if a word's output depends on where it stands

    def __init__(self, NodeSource source not None, templates):
        templates = {"unk": templates["node"], **templates}
        self.source = source
        self.by_status = [_Template(templates.get(kind, ""), f"{kind}-format") for kind in KINDS]
        self.needs_confidence = any([(<_Template>t).needs_probability for t in self.by_status])
        if not any([(<_Template>t).needs_context for t in self.by_status[:BOS]]):
            self.memo = Memo()

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        cdef Nodes nodes = Nodes.create(self.source, analysis)
        cdef Py_ssize_t index, start_byte
        cdef uint64_t key
        if analysis.origin:
            self.write_origin(writing, analysis)
        self.expand(writing, nodes, 0)
        for index in range(analysis.tokens.length):
            if self.is_dropped(analysis, index):
                continue
            if self.memo is None:
                self.expand(writing, nodes, index + 1)
                continue
            key = word_key(analysis, index)
            if not self.memo.recall(key, &writing.output):
                start_byte = writing.output.size
                self.expand(writing, nodes, index + 1)
                self.memo.remember(key, written(&writing.output, start_byte))
        self.expand(writing, nodes, nodes.eos)
        return self.expand(writing, nodes, nodes.eos + 1) if analysis.ends_list else 0

    cdef int expand(self, Writing* writing, Nodes nodes, Py_ssize_t index) except -1:
        cdef Str feature
        cdef int status = nodes.status(index, &feature)
        return (<_Template>self.by_status[status]).expand(writing, nodes, index, status, feature)
