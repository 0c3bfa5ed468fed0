"""A path as MeCab's nodes: BOS at 0, then the tokens, EOS, and the end of an N-best list."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from ..base.buffer cimport release, reserve_zeroed
from ..base.strings cimport Str, same, to_python
from ..lattice.entry cimport EntryC
from ..lattice.tables cimport CATEGORY_SHIFT, TablesC, Word, connection_cost, word_of_entry
from ..lattice.text cimport read
from ..lattice.tokens cimport Tokens, TokenSpanC
from .formatter cimport Analysis
from .sink cimport str_of

cdef enum:
    _RECORD_LENGTH = 8        # a word of sys.dic, in 16-bit numbers, of which the third is its POS
    _NO_POS_ID = 0xFFFF


@cython.final
cdef class NodeSource:
    """What a lexicon's nodes are made from.

    `usual_probability` stands where none is known. A lexicon keeps no POS ids of user words, so
    `user_pos_id(surface, feature)` may tell them.
    """

    def __cinit__(
        self, lexicon, unknown_feature=None, double usual_probability=1, user_pos_id=None
    ):
        dictionary = lexicon.dictionary
        unknown_feature = unknown_feature or dictionary.dicrc.get("unk-feature", "")
        self.tables, self.encoding = lexicon.tables, dictionary.encoding
        self.bos_feature = dictionary.dicrc.get("bos-feature", "BOS/EOS").encode()
        self.unknown_feature = unknown_feature.encode()
        self.usual_probability, self.user_pos_id = usual_probability, user_pos_id
        self.left_ids, self.right_ids, self.new_left_ids, self.new_right_ids = [
            self.tables.arrays[name].cast("B").cast("H")
            for name in ("left_ids", "right_ids", "new_left_ids", "new_right_ids")
        ]
        self.known_records = dictionary.words.token_bytes.cast("H")
        self.unknown_records = dictionary.unknown.token_bytes.cast("H")


cdef bint _is_same_word(Tokens one, Py_ssize_t index, Tokens other, Py_ssize_t at) except -1:
    cdef EntryC mine, theirs
    cdef TokenSpanC span = one.spans[index], other_span = other.spans[at]
    if span.start != other_span.start or span.end != other_span.end:
        return False
    if span.entry >= 0 and other_span.entry >= 0:
        return span.entry == other_span.entry
    one.values_at(index, &mine)
    other.values_at(at, &theirs)
    return same(mine.feature, theirs.feature) and same(mine.reading, theirs.reading)


@cython.final
cdef class Nodes:
    def __dealloc__(self):
        release(&self._measures)

    @staticmethod
    cdef Nodes create(NodeSource source, Analysis analysis):
        cdef Nodes nodes = Nodes.__new__(Nodes)
        nodes.source, nodes.analysis, nodes.eos = source, analysis, analysis.tokens.length + 1
        return nodes

    cdef Place place(self, Py_ssize_t index) noexcept:
        cdef const TokenSpanC* spans = self.analysis.tokens.spans
        if not 0 < index < self.eos:
            return Place(0, 0, 0)
        return Place(
            spans[index - 2].end if index > 1 else 0, spans[index - 1].start, spans[index - 1].end
        )

    cdef int status(self, Py_ssize_t index, Str* feature) except -1:
        """Also gives the node's feature."""
        cdef EntryC entry
        if not 0 < index < self.eos:
            feature[0] = str_of(self.source.bos_feature)
            return EOS + index - self.eos if index else BOS
        self.analysis.tokens.values_at(index - 1, &entry)
        feature[0] = entry.feature
        if entry.is_unknown and self.source.unknown_feature:
            feature[0] = str_of(self.source.unknown_feature)
        return UNKNOWN if entry.is_unknown else KNOWN

    cdef const Measures* measures(self, Py_ssize_t index) except NULL:
        """They are worked out on first use, since most callers want none."""
        if not self._is_measured:
            self._measure()
            self._is_measured = True
        return <Measures*>self._measures.data + index

    cdef int _measure(self) except -1:
        reserve_zeroed(&self._measures, (self.eos + 2) * sizeof(Measures))
        cdef NodeSource source = self.source
        cdef Analysis analysis = self.analysis
        cdef Tokens best = analysis.best_path
        cdef const TablesC* tables = &source.tables.c
        cdef Measures* node = <Measures*>self._measures.data
        cdef Measures* previous
        cdef const Word* word
        cdef Py_ssize_t index, at = 0
        cdef Place place
        cdef int32_t entry
        cdef uint32_t code
        for index in range(self.eos + 2):
            node[index].probability, node[index].is_best = source.usual_probability, True
        for index in range(1, self.eos + 1):
            previous, node = node, node + 1
            if index == self.eos:
                node.start_byte = node.end_byte = self._count_bytes(0, analysis.text.length)
            else:
                place, entry = self.place(index), analysis.tokens.spans[index - 1].entry
                node.n_space_bytes = self._count_bytes(place.space_start, place.start)
                node.start_byte = previous.end_byte + node.n_space_bytes
                node.end_byte = node.start_byte + self._count_bytes(place.start, place.end)
                code = read(&analysis.text, place.start)
                node.category = <uint8_t>(tables.infos[code * (code < 0xFFFF)] >> CATEGORY_SHIFT)
                if entry >= 0:
                    word = word_of_entry(tables, entry)
                    node.left_id = source.left_ids[word.left]
                    node.right_id = source.right_ids[word.right]
                    node.word_cost, node.pos_id = word.cost, self._pos_id(index)
                if analysis.confidences is not None:
                    node.probability = analysis.confidences[index - 1]
                if best is not None:
                    while at + 1 < best.length and best.spans[at].start < place.start:
                        at += 1
                    node.is_best = at < best.length and _is_same_word(
                        analysis.tokens, index - 1, best, at
                    )
            node.total_cost = previous.total_cost + node.word_cost + connection_cost(
                tables, source.new_right_ids[previous.right_id], source.new_left_ids[node.left_id]
            )
        node[1].start_byte = node[1].end_byte = node.end_byte
        if analysis.lattice_values is not None:
            node = <Measures*>self._measures.data
            for index in range(self.eos + 1):
                node[index].total_cost, node[index].probability = analysis.lattice_values[index]
        return 0

    cdef int _pos_id(self, Py_ssize_t index) except -1:
        cdef NodeSource source = self.source
        cdef TokenSpanC span = self.analysis.tokens.spans[index - 1]
        cdef Py_ssize_t at = <Py_ssize_t>span.entry * _RECORD_LENGTH + 2
        cdef Str feature
        if at < source.known_records.shape[0]:
            return source.known_records[at]
        at -= source.known_records.shape[0]
        if at < source.unknown_records.shape[0]:
            return source.unknown_records[at]
        if source.user_pos_id is None:
            return _NO_POS_ID
        self.status(index, &feature)
        found = source.user_pos_id(
            self.analysis.tokens.text[span.start:span.end], to_python(feature)
        )
        return _NO_POS_ID if found is None else found

    cdef Py_ssize_t _count_bytes(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef Py_ssize_t at, n_bytes = 0
        cdef uint32_t code
        if self.source.encoding != "utf-8":
            return len(self.analysis.tokens.text[start:end].encode(self.source.encoding, "replace"))
        for at in range(start, end):
            code = read(&self.analysis.text, at)
            n_bytes += 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
        return n_bytes
