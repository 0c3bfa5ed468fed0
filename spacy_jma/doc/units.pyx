# distutils: language = c++
"""Fills a Doc's span groups with its bunsetsu and long units."""

from spacy.structs cimport SpanC
from spacy.tokens.doc cimport Doc
from spacy.tokens.span_group cimport SpanGroup
from spacy.typedefs cimport attr_t

from jma_core.stages.units.chunker cimport Chunker, UnitWords
from jma_core.stages.units.words cimport BLANK, BUNSETSU

from jma_core.base.errors import JmaError

from .rewriter import text_of


cdef inline void _add(
    SpanGroup group, Doc doc, Py_ssize_t first, Py_ssize_t stop, attr_t label
) noexcept:
    cdef SpanC span
    span.id = span.kb_id = 0
    span.start, span.end, span.label = first, stop, label
    span.start_char = doc.c[first].idx
    span.end_char = doc.c[stop - 1].idx + doc.c[stop - 1].lex.length
    group.c.push_back(span)


cdef SpanGroup _new_group(Doc doc, str name):
    cdef SpanGroup group = SpanGroup(doc, name=name)
    group.c.reserve(doc.length)
    doc.spans.data[name] = group
    return group


def add_spans(Doc doc not None, Chunker chunker not None, list tag_labels):
    """`tag_labels` are the hashes for the chunker's tags. With None, there are no long units."""
    cdef str text = text_of(doc)
    cdef UnitWords words = UnitWords(doc.length)
    cdef Py_ssize_t index, stop, start
    cdef int tag
    cdef bint has_tags = doc.length == 0
    for index in range(doc.length):
        start = doc.c[index].idx
        if not 0 <= start < start + doc.c[index].lex.length <= len(text):
            raise ValueError("The Doc's offsets do not fit its words.")
        has_tags |= doc.c[index].tag != 0
        chunker.describe(
            words, index, text, start, start + doc.c[index].lex.length, doc.c[index].tag
        )
    if not has_tags:
        raise JmaError(
            "jma_bunsetsu reads each token's tag, and this Doc has none. Make the Doc with our "
            "tokenizer, or put a tagger before this pipe."
        )
    chunker.label(words)

    cdef SpanGroup bunsetsu = _new_group(doc, "bunsetsu"), heads = _new_group(doc, "bunsetsu_heads")
    for index in range(doc.length):
        if words.at[index].label == BUNSETSU:
            _add(bunsetsu, doc, index, words.bunsetsu_stop(index), 0)
        if words.at[index].is_head:
            _add(heads, doc, index, index + 1, 0)
    if tag_labels is None:
        return
    cdef SpanGroup units = _new_group(doc, "long_units")
    index = 0
    while index < doc.length:
        stop = words.unit_stop(index)
        if words.at[index].label != BLANK:
            tag = chunker.unit_tag(words, index, stop)
            _add(units, doc, index, stop, tag_labels[tag - 1] if tag else doc.c[stop - 1].tag)
        index = stop
