"""Flattens many texts' tokens into arrays, with each distinct word's values kept once."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, int64_t, uint64_t

from jma_core.lattice.morpheme cimport Morpheme
from jma_core.lattice.text cimport Text, read, text_of
from jma_core.lattice.tokens cimport Tokens, TokenSpanC

import numpy

from jma_core.lattice.tokens import UNIVERSAL_POS

cdef uint64_t _MIXER = 0x9E3779B97F4A7C15


cdef struct Word:
    int64_t entry     # its id, or for a made-up one a negative hash of its values
    Text text         # where the word first stood
    TokenSpanC span


cdef inline uint64_t _hash(const Word* word) noexcept:
    cdef uint64_t mixed = (<uint64_t>word.entry * 32 + word.span.pos) * _MIXER
    cdef int32_t at
    for at in range(word.span.start, word.span.end):
        mixed = (mixed ^ read(&word.text, at)) * _MIXER
    return mixed >> 32


cdef inline bint _is_same(const Word* a, const Word* b) noexcept:
    cdef int32_t at, length = a.span.end - a.span.start
    if a.entry != b.entry or a.span.pos != b.span.pos or length != b.span.end - b.span.start:
        return False
    for at in range(length):
        if read(&a.text, a.span.start + at) != read(&b.text, b.span.start + at):
            return False
    return True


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
    # An open hash table that always has a free slot, which holds -1.
    cdef int32_t[::1] slots = numpy.full(1 << int(n_tokens * 5 // 4).bit_length(), -1, numpy.int32)
    cdef uint64_t slot, mask = len(slots) - 1

    cdef list morphemes = []
    cdef Tokens tokens
    cdef Word word
    cdef Word* words = <Word*>PyMem_Calloc(n_tokens + 1, sizeof(Word))
    if words == NULL:
        raise MemoryError()
    try:
        for row in range(len(paths)):
            tokens = <Tokens>paths[row]
            word.text = text_of(tokens.text)
            for index in range(tokens.length):
                word.span = tokens.spans[index]
                word.entry = word.span.entry
                if word.entry < 0:
                    word.entry = -1 - <int64_t>(tokens.made_up(word.span.entry).key >> 1)
                slot = _hash(&word) & mask
                while slots[slot] >= 0 and not _is_same(&word, words + slots[slot]):
                    slot = (slot + 1) & mask
                if slots[slot] < 0:
                    slots[slot] = <int32_t>len(morphemes)
                    words[slots[slot]] = word
                    morphemes.append(_make_morpheme(tokens, index, alphabet_tags))
                word_numbers[at] = slots[slot]
                starts[at] = word.span.start
                ends[at] = word.span.end
                at += 1
            offsets[row + 1] = <int32_t>at
    finally:
        PyMem_Free(words)
    return morphemes, *arrays
