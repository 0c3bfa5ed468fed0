"""Gives each piece of a split run its tag, lemma and reading."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t

from ...base.arena cimport Arena
from ...base.strings cimport Str, no_str, put_char
from ...lattice.entry cimport EntryC
from ...lattice.tables cimport Tables, Trie, Word, code_of, connection_cost
from ...lattice.tokens cimport Tokens, TokenSpanC
from .codes cimport read_codes

from ...lattice.entry import UNIVERSAL_POS

cdef enum:
    STRETCH = 32              # kana read at a time
    LONG_MARK = 0x5C

cdef int NOUN = UNIVERSAL_POS.index("NOUN"), PROPN = UNIVERSAL_POS.index("PROPN")
cdef int ADP = UNIVERSAL_POS.index("ADP")


cdef int32_t _walk(
    const Trie* trie, int32_t state, str text, Py_ssize_t start, Py_ssize_t end
) noexcept:
    """Follows the plain, full-width spelling of some katakana. Returns -1 if no key has it."""
    cdef uint8_t codes[STRETCH]
    cdef Py_ssize_t offsets[STRETCH + 1]
    cdef Py_ssize_t at, n
    cdef int32_t child
    while start < end:
        n = read_codes(text, start, end, codes, offsets, STRETCH)
        if n == 0:
            return -1
        for at in range(n):
            child = trie.units[state].base + code_of(trie, 0x30A0 + codes[at])
            if trie.units[child].check != state:
                return -1
            state = child
        start = offsets[n]
    return state


cdef inline const Word* _words_at(const Trie* trie, int32_t state) noexcept:
    return trie.words + (trie.units[state].all_words if state >= 0 else 0)


cdef int32_t _unknown_entry(lexicon, str category, tuple wanted) except -1:
    dictionary = lexicon.dictionary
    rows = dictionary.unknown.lookup(category) or dictionary.unknown.lookup("DEFAULT")
    ids = [len(dictionary.words) + row for row in rows]
    return ([at for at in ids if lexicon.entries[at].pos in wanted] or ids)[0]


@cython.final
cdef class PieceEntries:
    def __cinit__(self, lexicon):
        self._tables, self._scratch = lexicon.tables, Arena()
        self._unknown_noun = _unknown_entry(lexicon, "KATAKANA", ("NOUN",))
        self._unknown_symbol = _unknown_entry(lexicon, "SYMBOL", ("SYM", "PUNCT"))

    cdef int32_t entry_for(
        self, Tokens tokens, Py_ssize_t covering, Py_ssize_t start, Py_ssize_t end
    ) except? -1:
        """Returns the value for TokenSpanC.entry. The piece starts in the token `covering`."""
        cdef const Trie* trie = &self._tables.c.system
        cdef const Word* words = _words_at(trie, _walk(trie, 0, tokens.text, start, end))
        cdef bint is_dot = end - start == 1 and tokens.text[start] in "・･"
        cdef int64_t rank, best_rank = INT64_MAX
        cdef int32_t best = self._unknown_symbol if is_dot else -1
        cdef EntryC entry
        cdef Py_ssize_t at
        for at in range(words.n_homographs):
            tokens.entries.values(words[at].entry, &entry)
            # A compound's piece is no verb or particle that merely has the same kana.
            if entry.inflection_type.data != NULL or entry.pos == ADP:
                continue
            rank = (
                (<int64_t>(not is_dot and entry.pos != NOUN and entry.pos != PROPN) << 40)
                + connection_cost(&self._tables.c, 0, words[at].left) + words[at].cost
                + connection_cost(&self._tables.c, words[at].right, 0)
            )
            if rank < best_rank:
                best, best_rank = words[at].entry, rank
        if best >= 0:
            return best

        tokens.values_at(covering, &entry)
        if not entry.is_unknown or entry.pos != NOUN and entry.pos != PROPN:
            tokens.entries.values(self._unknown_noun, &entry)
        self._scratch.clear()
        cdef uint8_t* codes = <uint8_t*>self._scratch.alloc(end - start)
        cdef Py_ssize_t* offsets = <Py_ssize_t*>self._scratch.alloc(
            (end - start + 1) * sizeof(Py_ssize_t)
        )
        cdef char* spelling = <char*>self._scratch.alloc(3 * (end - start))
        cdef Py_ssize_t n = read_codes(tokens.text, start, end, codes, offsets, end - start)
        entry.norm, entry.reading = Str(spelling, 3 * n), no_str()
        for at in range(n):
            put_char(spelling + 3 * at, 0x30A0 + codes[at])
            if codes[at] != LONG_MARK:
                entry.reading = entry.norm
        entry.pronunciation = entry.lemma_reading = entry.reading
        entry.lemma = entry.spelling = entry.inflection_type = entry.inflection_form = no_str()
        entry.accent = -1
        return tokens.add_entry(&entry)


cdef Py_ssize_t join_user_words(
    Tables tables, str text, TokenSpanC* pieces, Py_ssize_t n_pieces
) noexcept:
    """Joins the pieces that spell a user word, which the search missed inside an unknown word.

    Returns how many are left.
    """
    cdef const Trie* trie = &tables.c.user
    cdef const Word* words
    cdef Py_ssize_t at, last, first = 0, n_left = 0
    cdef int32_t state, cost
    cdef TokenSpanC chosen
    if trie.units == NULL:
        return n_pieces
    while first < n_pieces:
        chosen, state, last = pieces[first], 0, first
        first += 1
        while last < n_pieces and state >= 0:
            state = _walk(trie, state, text, pieces[last].start, pieces[last].end)
            words = _words_at(trie, state)
            for at in range(words.n_homographs):
                if at == 0 or words[at].cost < cost:
                    chosen.end, chosen.entry = pieces[last].end, words[at].entry
                    cost, first = words[at].cost, last + 1
            last += 1
        pieces[n_left] = chosen
        n_left += 1
    return n_left
