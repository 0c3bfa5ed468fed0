"""Counts tokens by spelling, entry and Universal POS, so that Python meets each kind only once."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..base.table cimport Table, mix
from ..lattice.tokens cimport Tokens, TokenSpanC


@cython.final
cdef class WordCounter:
    """For the tokens of one lexicon."""

    cdef Table _counts
    cdef list _keys, _examples

    def __cinit__(self):
        self._counts, self._keys, self._examples = Table(), [], []

    def add(self, Tokens tokens not None):
        cdef const TokenSpanC* span
        cdef Py_ssize_t index, at
        cdef uint64_t key
        cdef int64_t count
        cdef list morphemes = None
        for index in range(tokens.length):
            span = tokens.spans + index
            key = <uint64_t>span.entry if span.entry >= 0 else tokens.made_up(span.entry).key
            key = mix(key, span.pos)
            for at in range(span.start, span.end):
                key = mix(key, <Py_UCS4>tokens.text[at])
            count = self._counts.get(key)
            if count < 0:
                morphemes = morphemes or tokens.morphemes()
                self._keys.append(key)
                self._examples.append(morphemes[index])
            self._counts.put(key, max(count, 0) + 1)

    def counts(self):
        """Returns the first token of each kind, with the kind's count."""
        return [(word, self._counts.get(key)) for key, word in zip(self._keys, self._examples)]
