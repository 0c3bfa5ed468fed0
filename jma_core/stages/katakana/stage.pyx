"""Splits the katakana runs of a path again."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from ...lattice.entry cimport Entry
from ...lattice.tokens cimport Tokens, TokenSpanC
from .codes cimport can_start, code_of, extend_hash, read_codes
from .decoder cimport Decoder

from .piece_entries import with_user_words

cdef enum:
    MAX_SHORT = 64          # the kana in a run whose starts fit one integer
    N_REMEMBERED = 1 << 15

# In text written in katakana, such as ワタシハ, these are no part of a compound.
cdef frozenset GRAMMAR = frozenset(["ADP", "AUX", "PRON", "SCONJ", "CCONJ", "DET"])


cdef struct RememberedC:
    uint64_t hashed
    uint64_t starts


@cython.final
cdef class Stage:
    """A run is neighbouring tokens that are all katakana, and are not user words."""

    cdef Decoder _decoder
    cdef object _entry_for, _lexicon_now
    cdef int32_t _first_unknown_entry, _first_user_entry
    cdef RememberedC _remembered[N_REMEMBERED]

    def __cinit__(self, Decoder decoder not None, piece_entries, lexicon_now):
        self._lexicon_now = lexicon_now
        self._decoder, self._entry_for = decoder, piece_entries.entry_for
        self._first_unknown_entry = piece_entries.first_unknown_entry
        self._first_user_entry = lexicon_now().first_user_entry

    def __call__(self, Tokens tokens not None):
        cdef list edits = None
        cdef Py_ssize_t first = 0, stop
        cdef uint8_t code
        cdef str text = tokens.text
        while first < tokens.length:
            code = code_of(text[tokens.spans[first].start])
            stop = first
            if code and can_start(code):
                while stop < tokens.length and self._is_in_run(text, tokens.spans + stop) and (
                    stop == first or tokens.spans[stop - 1].end == tokens.spans[stop].start
                ):
                    stop += 1
                if stop > first:
                    edits = self._split_run(tokens, first, stop, edits)
            first = max(stop, first + 1)
        if edits:
            tokens.splice(edits)

    cdef bint _is_in_run(self, str text, const TokenSpanC* token) noexcept:
        cdef uint8_t codes[MAX_SHORT]
        cdef Py_ssize_t offsets[MAX_SHORT + 1]
        cdef Py_ssize_t at = token.start, n = 1
        if not 0 <= token.entry < self._first_user_entry:
            return False
        while at < token.end and n:
            n = read_codes(text, at, token.end, codes, offsets, MAX_SHORT)
            at = offsets[n]
        return at == token.end

    cdef list _split_run(self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop, list edits):
        cdef uint8_t codes[MAX_SHORT]
        cdef uint8_t known[MAX_SHORT]
        cdef uint8_t is_start[MAX_SHORT]
        cdef Py_ssize_t offsets[MAX_SHORT + 1]
        cdef Py_ssize_t n = 0, n_read, index, at
        cdef uint64_t old_starts = 0, hashed = 0
        cdef const TokenSpanC* token
        cdef bint all_known = True
        cdef list starts
        for index in range(first, stop):
            token = tokens.spans + index
            n_read = read_codes(
                tokens.text, token.start, token.end, codes + n, offsets + n, MAX_SHORT - n
            )
            if offsets[n + n_read] < token.end:
                starts = self._decoder.starts_in(
                    tokens.text, tokens.spans[first].start, tokens.spans[stop - 1].end
                )
                return self._edit(tokens, first, stop, starts, edits)
            old_starts |= <uint64_t>1 << n
            for at in range(n, n + n_read):
                known[at] = at > n and token.entry < self._first_unknown_entry
                hashed = extend_hash(hashed, codes[at] | <uint32_t>known[at] << 8)
            all_known &= token.entry < self._first_unknown_entry
            n += n_read

        cdef RememberedC* remembered = &self._remembered[hashed % N_REMEMBERED]
        if remembered.hashed != hashed:
            self._decoder.mark_starts(codes, n, known, is_start)
            remembered[0] = RememberedC(hashed, 0)
            for at in range(n):
                remembered.starts |= <uint64_t>is_start[at] << at
        cdef uint64_t new_starts = remembered.starts
        if new_starts == old_starts and all_known:
            return edits
        starts = []
        for at in range(n):
            if new_starts >> at & 1:
                starts.append(offsets[at])
        return self._edit(tokens, first, stop, starts, edits)

    cdef list _edit(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop, list starts, list edits
    ):
        """Replaces the run's tokens by pieces. A known word with the same span keeps its entry."""
        cdef Py_ssize_t index, at, start, end
        cdef const TokenSpanC* token
        cdef Entry entry
        cdef list pieces = []
        if _holds_grammar(tokens, first, stop):
            starts = [tokens.spans[index].start for index in range(first, stop)]
        starts.append(tokens.spans[stop - 1].end)
        index = first
        for at in range(len(starts) - 1):
            start, end = starts[at], starts[at + 1]
            while tokens.spans[index].end <= start:
                index += 1
            token, entry = tokens.spans + index, tokens.entry_at(index)
            if token.start != start or token.end != end or entry.is_unknown:
                entry = self._entry_for(PyUnicode_Substring(tokens.text, start, end), entry)
            pieces.append((start, end, entry))
        if tokens.entries.size > self._first_user_entry and len(pieces) > 1:
            pieces = with_user_words(pieces, tokens, self._lexicon_now().tables)
        if edits is None:
            edits = []
        edits.append((first, stop, pieces))
        return edits


cdef bint _holds_grammar(Tokens tokens, Py_ssize_t first, Py_ssize_t stop) except -1:
    """Whether the run is two or more known words, with a particle or the like among them."""
    cdef Entry entry
    cdef bint found = False
    for index in range(first, stop if stop - first > 1 else first):
        entry = tokens.entry_at(index)
        if entry.is_unknown or not can_start(code_of(tokens.text[tokens.spans[index].start])):
            return False
        found |= entry.pos in GRAMMAR
    return found
