"""fugashi's and MeCab's nodes. Each is a view of a path, which it keeps alive."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t

from ..base.strings cimport Str, to_python
from ..output.formatter cimport Analysis
from ..output.mecab_nodes cimport UNKNOWN, Measures, Nodes, NodeSource, Place

import csv

cdef enum:
    _N_SLOTS = 1 << 14


@cython.final
cdef class _ByEntry:
    """A cache in which each entry has one slot, which it shares with others."""

    cdef list values
    cdef int32_t[_N_SLOTS] entries

    def __cinit__(self):
        self.values = [None] * _N_SLOTS

    cdef inline get(self, int32_t entry):
        cdef int32_t slot = entry & _N_SLOTS - 1
        return self.values[slot] if self.entries[slot] == entry else None

    cdef inline put(self, int32_t entry, value):
        cdef int32_t slot = entry & _N_SLOTS - 1
        if entry >= 0:
            self.entries[slot] = entry
            self.values[slot] = value
        return value


@cython.no_gc
cdef class _View:
    cdef NodeMaker maker
    cdef Nodes nodes
    cdef Py_ssize_t index

    def __init__(self):
        raise TypeError("Nodes come from a tagger.")

    cdef inline const Measures* measures(self) except NULL:
        return self.nodes.measures(self.index)

    cdef inline int32_t entry(self) noexcept:
        """Is below 0 for BOS, EOS and a made-up entry."""
        is_word = 0 < self.index < self.nodes.eos
        return self.nodes.analysis.tokens.spans[self.index - 1].entry if is_word else -1

    cdef inline str written(self):
        cdef Place place = self.nodes.place(self.index)
        return PyUnicode_Substring(self.nodes.analysis.tokens.text, place.start, place.end)

    cdef inline str raw_feature(self):
        cdef Str feature
        cdef object kept = self.maker.raw_features.get(self.entry())
        if kept is not None:
            return <str>kept
        self.nodes.status(self.index, &feature)
        return <str>self.maker.raw_features.put(self.entry(), to_python(feature))

    @property
    def stat(self):
        cdef Str feature
        return self.nodes.status(self.index, &feature)

    @property
    def length(self):
        """In bytes."""
        return self.measures().end_byte - self.measures().start_byte

    @property
    def rlength(self):
        """In bytes, with the white space before it."""
        return self.length + self.measures().n_space_bytes

    @property
    def posid(self):
        return self.measures().pos_id

    @property
    def char_type(self):
        return self.measures().category


@cython.final
@cython.no_gc
cdef class MecabNode(_View):
    cdef MecabNode _neighbour(self, Py_ssize_t index):
        return self.maker.mecab_node(self.nodes, index) if 0 <= index <= self.nodes.eos else None

    @property
    def next(self):
        return self._neighbour(self.index + 1)

    @property
    def prev(self):
        return self._neighbour(self.index - 1)

    @property
    def surface(self):
        return self.written()

    @property
    def feature(self):
        return self.raw_feature()

    @property
    def lcAttr(self):
        return self.measures().left_id

    @property
    def rcAttr(self):
        return self.measures().right_id

    @property
    def isbest(self):
        return self.measures().is_best

    @property
    def wcost(self):
        return self.measures().word_cost

    @property
    def cost(self):
        return self.measures().total_cost

    @property
    def prob(self):
        return self.measures().probability


@cython.no_gc
cdef class Node(_View):
    """A word, as fugashi gives it."""

    cdef object _surface, _feature

    @property
    def surface(self):
        return self.written() if self._surface is None else self._surface

    @surface.setter
    def surface(self, surface):
        self._surface = surface

    @property
    def feature(self):
        if self._feature is None:
            self._feature = self.maker.feature_of(self)
        return self._feature

    @property
    def feature_raw(self):
        return self.raw_feature()

    @property
    def is_unk(self):
        return self.stat == UNKNOWN

    @property
    def white_space(self):
        """What stands between the word before and this one."""
        cdef Place place = self.nodes.place(self.index)
        return PyUnicode_Substring(self.nodes.analysis.tokens.text, place.space_start, place.start)

    def __repr__(self):
        return self.surface


@cython.final
@cython.no_gc
cdef class UnidicNode(Node):
    @property
    def pos(self):
        return "{},{},{},{}".format(*self.feature[:4])


@cython.final
cdef class NodeMaker:
    """`wrapper` is given a word's columns. What it returns is shared, if it is a tuple."""

    cdef NodeSource source
    cdef object wrapper
    cdef bint is_unidic
    cdef _ByEntry raw_features, features

    def __cinit__(self, NodeSource source not None, wrapper=None, bint is_unidic=False):
        self.source, self.wrapper, self.is_unidic = source, wrapper, is_unidic
        self.raw_features, self.features = _ByEntry(), _ByEntry()

    cdef Nodes nodes_of(self, path):
        analysis = path if isinstance(path, Analysis) else Analysis.__new__(Analysis, path)
        return Nodes.create(self.source, <Analysis>analysis)

    def bos_node(self, path):
        return self.mecab_node(self.nodes_of(path), 0)

    cdef inline MecabNode mecab_node(self, Nodes nodes, Py_ssize_t index):
        cdef MecabNode node = MecabNode.__new__(MecabNode)
        node.maker, node.nodes, node.index = self, nodes, index
        return node

    def nodes(self, path):
        cdef Nodes nodes = self.nodes_of(path)
        cdef list made = [None] * (nodes.eos - 1)
        cdef Py_ssize_t index
        cdef Node node
        for index in range(1, nodes.eos):
            node = <Node>UnidicNode.__new__(UnidicNode) if self.is_unidic else Node.__new__(Node)
            node.nodes, node.index, node.maker = nodes, index, self
            made[index - 1] = node
        return made

    cdef feature_of(self, Node node):
        cdef Str utf8
        feature = self.features.get(node.entry())
        if feature is not None:
            return feature
        node.nodes.status(node.index, &utf8)
        cdef str raw = to_python(utf8)
        feature = self.wrapper(*(next(csv.reader([raw])) if '"' in raw else raw.split(",")))
        return self.features.put(node.entry(), feature) if isinstance(feature, tuple) else feature
