"""Flattens many texts' tokens into arrays, with each distinct word's values kept once."""

from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, int64_t, uint64_t

from jma_core.base.table cimport Table, mix
from jma_core.lattice.morpheme cimport Morpheme
from jma_core.lattice.text cimport Text, read, text_of
from jma_core.lattice.tokens cimport Tokens, TokenSpanC

import numpy

from jma_core.lattice.tokens import UNIVERSAL_POS


cdef inline uint64_t _key(Tokens tokens, const Text* text, const TokenSpanC* span) noexcept:
    cdef uint64_t key = span.entry if span.entry >= 0 else tokens.made_up(span.entry).key
    cdef int32_t at
    for at in range(span.start, span.end):
        key = mix(key, read(text, at))
    return mix(key, span.pos)


cdef Morpheme _make_morpheme(Tokens tokens, Py_ssize_t index, bint alphabet_tags):
    cdef const TokenSpanC* span = tokens.spans + index
    cdef Morpheme morpheme = Morpheme.__new__(Morpheme)
    morpheme.surface = PyUnicode_Substring(tokens.text, span.start, span.end)
    morpheme._entry = tokens.entry_at(index)
    morpheme.pos = UNIVERSAL_POS[span.pos] if span.pos else morpheme._entry.pos
    morpheme._alphabet_tag = alphabet_tags
    return morpheme


def index_words(list paths not None, bint alphabet_tags):
    """Returns (words, offsets, word_numbers, starts, ends).

    `words` has a Morpheme for each distinct spelling, entry and POS. The tokens of paths[i] are
    offsets[i]:offsets[i + 1] in the other three arrays, whose starts and ends count characters.
    """
    cdef Py_ssize_t n_tokens = 0, at = 0, row, index
    for path in paths:
        if not isinstance(path, Tokens) or path.entries is not paths[0].entries:
            raise TypeError("The paths must be Tokens of one lexicon.")
        n_tokens += (<Tokens>path).length
    if n_tokens >= 1 << 30:
        raise OverflowError("Too many tokens for one batch.")
    arrays = [numpy.zeros(n, numpy.int32) for n in (len(paths) + 1, n_tokens, n_tokens, n_tokens)]
    cdef int32_t[::1] offsets = arrays[0], word_numbers = arrays[1]
    cdef int32_t[::1] starts = arrays[2], ends = arrays[3]
    cdef Table numbers = Table()
    cdef list morphemes = []
    cdef Tokens tokens
    cdef Text text
    cdef uint64_t key
    cdef int64_t number
    for row in range(len(paths)):
        tokens = <Tokens>paths[row]
        text = text_of(tokens.text)
        for index in range(tokens.length):
            key = _key(tokens, &text, tokens.spans + index)
            number = numbers.get(key)
            if number < 0:
                number = len(morphemes)
                numbers.put(key, number)
                morphemes.append(_make_morpheme(tokens, index, alphabet_tags))
            word_numbers[at] = <int32_t>number
            starts[at], ends[at] = tokens.spans[index].start, tokens.spans[index].end
            at += 1
        offsets[row + 1] = <int32_t>at
    return morphemes, *arrays
