"""Splits the katakana runs of a path again."""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset

from ...base.arena cimport Arena
from ...lattice.entry cimport EntryC
from ...lattice.tables cimport Tables
from ...lattice.tokens cimport Tokens, TokenSpanC
from .codes cimport can_start, code_of, extend_hash, read_codes
from .decoder cimport INSIDE_KNOWN, STARTS_KNOWN, STARTS_PIECE, Decoder
from .pieces cimport PieceEntries, join_user_words

from ...lattice.entry import UNIVERSAL_POS

cdef enum:
    MAX_SHORT = 64          # the characters in a run whose starts fit one integer
    N_REMEMBERED = 1 << 15

# In text written in katakana, such as ワタシハ, these are no part of a compound.
cdef int GRAMMAR = sum(
    [1 << UNIVERSAL_POS.index(pos) for pos in ("ADP", "AUX", "PRON", "SCONJ", "CCONJ", "DET")]
)


cdef struct RememberedC:
    uint64_t hashed
    uint64_t starts


cdef inline bint _opens_piece(Py_UCS4 character) noexcept:
    return code_of(character) and can_start(code_of(character))


cdef bint _is_in_run(Tokens tokens, const TokenSpanC* token) noexcept:
    cdef uint8_t codes[MAX_SHORT]
    cdef Py_ssize_t offsets[MAX_SHORT + 1]
    cdef Py_ssize_t at = token.start, n = 1
    if not 0 <= token.entry < tokens.entries.first_user_entry:
        return False
    while at < token.end and n:
        n = read_codes(tokens.text, at, token.end, codes, offsets, MAX_SHORT)
        at = offsets[n]
    return at == token.end


@cython.final
cdef class Stage:
    """A run is neighbouring tokens that are all katakana, and are not user words."""

    cdef Decoder _decoder
    cdef PieceEntries _piece_entries
    cdef object _lexicon_now
    cdef RememberedC _remembered[N_REMEMBERED]

    def __cinit__(self, Decoder decoder not None, lexicon, lexicon_now):
        self._decoder, self._lexicon_now = decoder, lexicon_now
        self._piece_entries = PieceEntries(lexicon)

    def __call__(self, Tokens tokens not None):
        cdef const TokenSpanC* spans = tokens.spans
        cdef Py_ssize_t first = 0, stop, n_chars = 0
        for stop in range(tokens.length):
            if code_of(tokens.text[spans[stop].start]):
                n_chars += spans[stop].end - spans[stop].start
            elif not n_chars:
                first = stop + 1
        if not n_chars:
            return
        cdef Tables tables = None
        if tokens.entries.size > tokens.entries.first_user_entry:
            lexicon = self._lexicon_now()
            # Another thread may have added words since the search, and their ids are not these.
            tables = lexicon.tables if lexicon.entries is tokens.entries else None
        cdef Arena arena = Arena()
        cdef uint8_t* marks = <uint8_t*>arena.alloc(n_chars)
        cdef TokenSpanC* path = <TokenSpanC*>arena.alloc(
            (tokens.length + n_chars) * sizeof(TokenSpanC)
        )
        cdef Py_ssize_t n_pieces, length = first
        memcpy(path, spans, first * sizeof(TokenSpanC))
        while first < tokens.length:
            stop = first
            if _opens_piece(tokens.text[spans[first].start]):
                while stop < tokens.length and _is_in_run(tokens, spans + stop) and (
                    stop == first or spans[stop - 1].end == spans[stop].start
                ):
                    stop += 1
            if stop == first:
                path[length], n_pieces = spans[first], 1
            else:
                self._mark_run(tokens, first, stop, marks)
                n_pieces = self._cut(tokens, first, stop, marks, path + length)
                if n_pieces > 1 and tables is not None:
                    n_pieces = join_user_words(tables, tokens.text, path + length, n_pieces)
            length += n_pieces
            first = max(stop, first + 1)
        cdef Tokens cut = Tokens.create(tokens.text, tokens.entries, path, length)
        tokens.spans, cut.spans, tokens.length = cut.spans, tokens.spans, length

    cdef int _mark_run(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop, uint8_t* marks
    ) except -1:
        cdef const TokenSpanC* token
        cdef Py_ssize_t index, at, start = tokens.spans[first].start
        cdef Py_ssize_t n_chars = tokens.spans[stop - 1].end - start
        cdef bint all_known = True, has_grammar = False, is_known
        cdef EntryC entry
        for index in range(first, stop):
            token = tokens.spans + index
            tokens.values_at(index, &entry)
            # The dictionary's ー and ン are loose ends of some word that it lacks.
            is_known = not entry.is_unknown and _opens_piece(tokens.text[token.start])
            memset(marks + token.start - start, INSIDE_KNOWN * is_known, token.end - token.start)
            marks[token.start - start] = STARTS_KNOWN * is_known
            all_known &= is_known
            has_grammar |= GRAMMAR >> entry.pos & 1
        if all_known and has_grammar and stop - first > 1:
            for index in range(first, stop):
                marks[tokens.spans[index].start - start] |= STARTS_PIECE
            return 0
        if n_chars > MAX_SHORT:
            self._decoder.mark_text(tokens.text, start, start + n_chars, marks)
            return 0

        cdef uint64_t hashed = 0
        for at in range(n_chars):
            hashed = extend_hash(
                hashed, <uint64_t><Py_UCS4>tokens.text[start + at] << 2 | marks[at]
            )
        cdef RememberedC* remembered = &self._remembered[hashed % N_REMEMBERED]
        if remembered.hashed != hashed:
            self._decoder.mark_text(tokens.text, start, start + n_chars, marks)
            remembered[0] = RememberedC(hashed, 0)
            for at in range(n_chars):
                remembered.starts |= <uint64_t>(marks[at] & STARTS_PIECE != 0) << at
        for at in range(n_chars):
            marks[at] |= STARTS_PIECE * (remembered.starts >> at & 1)
        return 0

    cdef Py_ssize_t _cut(
        self, Tokens tokens, Py_ssize_t index, Py_ssize_t stop, const uint8_t* marks,
        TokenSpanC* pieces,
    ) except -1:
        """Writes the pieces, and returns how many. A known word with the same span stays."""
        cdef Py_ssize_t n_pieces = 0, offset = tokens.spans[index].start, start = offset, end
        cdef Py_ssize_t run_end = tokens.spans[stop - 1].end
        for end in range(start + 1, run_end + 1):
            if end < run_end and not marks[end - offset] & STARTS_PIECE:
                continue
            while tokens.spans[index].end <= start:
                index += 1
            pieces[n_pieces] = tokens.spans[index]
            if not marks[start - offset] & STARTS_KNOWN or tokens.spans[index].end != end:
                pieces[n_pieces] = TokenSpanC(
                    start, end, self._piece_entries.entry_for(tokens, index, start, end), 0
                )
            n_pieces += 1
            start = end
        return n_pieces
