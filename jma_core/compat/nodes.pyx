"""fugashi's and MeCab's nodes. Each is a view of a path, which it keeps alive."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t

from ..base.strings cimport Str, to_python
from ..lattice.tokens cimport Tokens
from ..output.formatter cimport Analysis
from ..output.mecab_nodes cimport UNKNOWN, Measures, Nodes, NodeSource, Place

import csv

cdef enum:
    _N_KEPT_FEATURES = 1 << 14


cdef Nodes _nodes_of(NodeSource source, path):
    return Nodes.create(source, path if isinstance(path, Analysis) else Analysis(<Tokens?>path))


@cython.no_gc
cdef class _View:
    cdef Nodes nodes
    cdef Py_ssize_t index

    def __init__(self):
        raise TypeError("Nodes come from a tagger.")

    cdef inline const Measures* measures(self) except NULL:
        return self.nodes.measures(self.index)

    cdef inline str written(self):
        cdef Place place = self.nodes.place(self.index)
        return PyUnicode_Substring(self.nodes.analysis.tokens.text, place.start, place.end)

    cdef inline str raw_feature(self):
        cdef Str feature
        self.nodes.status(self.index, &feature)
        return to_python(feature)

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
        return _mecab_node(self.nodes, index) if 0 <= index <= self.nodes.eos else None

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


cdef inline MecabNode _mecab_node(Nodes nodes, Py_ssize_t index):
    cdef MecabNode node = MecabNode.__new__(MecabNode)
    node.nodes, node.index = nodes, index
    return node


def bos_node(NodeSource source not None, path):
    return _mecab_node(_nodes_of(source, path), 0)


@cython.no_gc
cdef class Node(_View):
    """A word, as fugashi gives it."""

    cdef NodeMaker maker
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
    cdef list kept_features   # by entry, modulo their number
    cdef int32_t[_N_KEPT_FEATURES] kept_entries

    def __cinit__(self, NodeSource source not None, wrapper, bint is_unidic):
        self.source, self.wrapper, self.is_unidic = source, wrapper, is_unidic
        self.kept_features = [None] * _N_KEPT_FEATURES

    def nodes(self, path):
        cdef Nodes nodes = _nodes_of(self.source, path)
        cdef list made = [None] * (nodes.eos - 1)
        cdef Py_ssize_t index
        cdef Node node
        for index in range(1, nodes.eos):
            node = <Node>UnidicNode.__new__(UnidicNode) if self.is_unidic else Node.__new__(Node)
            node.nodes, node.index, node.maker = nodes, index, self
            made[index - 1] = node
        return made

    cdef feature_of(self, Node node):
        cdef int32_t entry = node.nodes.analysis.tokens.spans[node.index - 1].entry
        cdef Py_ssize_t slot = entry & _N_KEPT_FEATURES - 1
        if self.kept_entries[slot] == entry and self.kept_features[slot] is not None:
            return self.kept_features[slot]
        cdef str raw = node.raw_feature()
        feature = self.wrapper(*(next(csv.reader([raw])) if '"' in raw else raw.split(",")))
        if entry >= 0 and isinstance(feature, tuple):
            self.kept_features[slot], self.kept_entries[slot] = feature, entry
        return feature
