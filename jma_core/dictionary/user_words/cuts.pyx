"""The stage that cuts a user word into the parts that its row names."""

cimport cython
from libc.stdint cimport int32_t

from ...lattice.tokens cimport Tokens, TokenSpanC

from ...lattice.clusters import lookup_characters
from .entries import make_entry


@cython.final
cdef class CutStage:
    """`words` gives a shape and a listing, or None, by `key_of` a user word."""

    cdef dict _words, _parts
    cdef object _grammar
    cdef int32_t _first_user_entry
    cdef bint _accurate

    def __cinit__(self, dict words not None, grammar, lexicon):
        self._words, self._parts, self._grammar = words, {}, grammar
        self._first_user_entry, self._accurate = lexicon.first_user_entry, lexicon.accurate

    def __call__(self, Tokens tokens not None):
        cdef list edits = []
        cdef const TokenSpanC* token
        cdef Py_ssize_t index
        for index in range(tokens.length):
            token = tokens.spans + index
            if token.entry >= self._first_user_entry:
                parts = self._parts_of(key_of(tokens.text[token.start:token.end], self._accurate))
                if parts and (pieces := self._place(parts, tokens.text, token.start, token.end)):
                    edits.append((index, index + 1, pieces))
        if edits:
            tokens.splice(edits)

    cdef list _parts_of(self, tuple key):
        """Returns the key and the entry of each part."""
        cdef list parts = self._parts.get(key)
        if parts is None and (word := self._words.get(key)):
            shape, listing = word
            parts = []
            for part in listing.cuts.split("\t"):
                spelling, _, reading = part.partition(" ")
                own = tuple.__new__(
                    type(listing), (listing.line, spelling, *listing[2:7], reading, *listing[8:])
                )
                entry = make_entry(spelling, shape, own, self._grammar)
                parts.append((key_of(spelling, self._accurate), entry))
            self._parts[key] = parts
        return parts

    cdef list _place(self, list parts, str text, Py_ssize_t start, Py_ssize_t stop):
        """The text may spell a part in more characters than its row does: ｶﾞ for ガ."""
        cdef list pieces = []
        cdef Py_ssize_t end
        for key, entry in parts:
            while start < stop and text[start].isspace():
                start += 1
            for end in range(min(stop, start + 3 * len(key)), start, -1):
                if key_of(text[start:end], self._accurate) == key:
                    break
            else:
                return []
            pieces.append((start, end, entry))
            start = end
        return pieces if start == stop else []


cpdef tuple key_of(str spelling, bint accurate):
    return tuple(lookup_characters(spelling, accurate))
