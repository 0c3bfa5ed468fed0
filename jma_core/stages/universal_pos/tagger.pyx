"""Sets each token's Universal POS from its neighbours. Trainer and tagger share the features."""

cimport cython
from cpython.unicode cimport Py_UNICODE_ISALNUM, Py_UNICODE_ISDECIMAL, Py_UNICODE_ISSPACE
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from ...base.buffer cimport count_trailing_zeros, prefetch
from ...base.table cimport Table
from ...lattice.entry cimport EntryC
from ...lattice.tokens cimport Tokens, TokenSpanC
from .words cimport CHOICES, Describer, WordC

from ...lattice.tokens import UNIVERSAL_POS

cdef enum:
    FEATURES = 17
    REACH = 2              # tokens on each side
    WINDOW = 2 * REACH + 1
    MAX_RULES = 64
    N_RECENT = 8191
    STRETCH = 64           # tokens described at a time, so that a long text takes no more memory
    FILTER_SHIFT = 14      # a key's other bits are its place in the filter

N_CHOICES = CHOICES
N_FEATURES = FEATURES

cdef int NUM = UNIVERSAL_POS.index("NUM"), PUNCT = UNIVERSAL_POS.index("PUNCT")
cdef int SYM = UNIVERSAL_POS.index("SYM"), SPACE = UNIVERSAL_POS.index("SPACE")


cdef struct RecentC:
    WordC word
    int64_t entry          # its id plus 1


cdef struct OpenC:         # a token that no rule settles
    const WordC* word
    TokenSpanC* span
    uint32_t keys[FEATURES]
    int n_keys


cdef int _pos_by_spelling(str text, const TokenSpanC* span) noexcept:
    """An unknown word's tag is a guess (IPA's for "(" is a noun), but digits and marks are plain.

    Returns 0 for any other word.
    """
    cdef Py_ssize_t at, n_digits = 0, n_marks = 0, n_spaces = 0, length = span.end - span.start
    cdef Py_UCS4 character
    for at in range(span.start, span.end):
        character = text[at]
        if Py_UNICODE_ISDECIMAL(character):
            n_digits += 1
        elif Py_UNICODE_ISALNUM(character):
            return 0
        elif Py_UNICODE_ISSPACE(character):
            n_spaces += 1
        elif character in ",.!?()[]{}\"'，．！？（）［］｛｝、。「」『』【】〈〉《》“”‘’､｡｢｣":
            n_marks += 1
    if n_digits:
        return NUM if n_digits == length else 0
    return SPACE if n_spaces == length else PUNCT if n_marks + n_spaces == length else SYM


cdef inline uint32_t _key(uint64_t kind, uint64_t a, uint64_t b, uint64_t c) noexcept:
    cdef uint64_t mixed = (
        (a + (kind << 32)) * 0x9E3779B97F4A7C15ULL
        + b * 0xC2B2AE3D27D4EB4FULL
        + c * 0x165667B19E3779F9ULL
    )
    return <uint32_t>(mixed >> 32) | 1


cdef inline void _features(const WordC* at, uint32_t* keys) noexcept:
    """Each holds the token's tag or word, so its weights line up with that tag's choices."""
    cdef uint32_t tag = at.tag, word = at.word
    cdef const WordC* before = at - 1
    cdef const WordC* after = at + 1
    keys[0] = _key(0, tag, at.form, 0)
    keys[1] = _key(1, word, 0, 0)
    keys[2] = _key(2, tag, before.tag, 0)
    keys[3] = _key(3, tag, after.tag, 0)
    keys[4] = _key(4, tag, before.word, before.form)
    keys[5] = _key(5, tag, after.word, 0)
    keys[6] = _key(6, word, before.tag, before.form)
    keys[7] = _key(7, word, after.tag, 0)
    keys[8] = _key(8, word, before.word, 0)
    keys[9] = _key(9, word, after.word, 0)
    keys[10] = _key(10, tag, after.word, after.form)
    keys[11] = _key(11, word, before.word, (at - 2).word)
    keys[12] = _key(12, word, before.word, (at - 2).tag)
    keys[13] = _key(13, word, after.word, (at + 2).word)
    keys[14] = _key(14, tag, after.word, (at + 2).tag)
    keys[15] = _key(15, word, before.word, after.word)
    keys[16] = _key(16, tag, before.tag, after.tag)


@cython.final
cdef class Tagger:
    """A stage. `tables` is what `PosModel.tables` gives, or empty for the rules alone."""

    cdef Describer _describer
    cdef Table _weights    # a feature's key -> a signed byte for each choice
    cdef uint8_t _may_have[1 << 29 - FILTER_SHIFT]  # a bit for each key: most have no weights
    cdef WordC _edge
    cdef uint8_t _results[MAX_RULES]
    cdef RecentC _recent[N_RECENT]
    cdef object _origin    # of the entries in `_recent`

    def __cinit__(self, rules, dict tables not None):
        self._describer, self._weights = Describer(rules, tables), Table(tables.get("weights"))
        self._describer.describe_edge(&self._edge)
        cdef size_t cell
        cdef uint32_t bit
        for cell in range(self._weights._mask + 1):
            bit = <uint32_t>self._weights._cells[cell].key >> FILTER_SHIFT
            self._may_have[bit >> 3] |= 1 << (bit & 7)
        for index, pos in enumerate(rules.results[:MAX_RULES]):
            self._results[<int>index] = pos

    cdef int _fill(self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop, WordC* out) except -1:
        cdef Py_ssize_t index
        cdef int32_t entry_id
        cdef RecentC* recent
        cdef EntryC entry
        for index in range(max(first, 0), min(stop, tokens.length)):
            prefetch(self._recent + <uint32_t>tokens.spans[index].entry % N_RECENT)
            tokens.entries.expect(tokens.spans[index].entry)
        for index in range(first, stop):
            if not 0 <= index < tokens.length:
                out[index - first] = self._edge
                continue
            entry_id = tokens.spans[index].entry
            if not 0 <= entry_id < tokens.entries.first_user_entry:
                tokens.values_at(index, &entry)
                self._describer.describe(&entry, out + index - first)
                continue
            if self._origin is not tokens.entries.origin:
                self._origin = tokens.entries.origin
                memset(self._recent, 0, sizeof(self._recent))
            recent = self._recent + entry_id % N_RECENT
            if recent.entry != entry_id + 1:
                tokens.values_at(index, &entry)
                self._describer.describe(&entry, &recent.word)
                recent.entry = entry_id + 1
            out[index - first] = recent.word
        return 0

    def __call__(self, Tokens tokens not None):
        cdef WordC words[STRETCH + 2 * REACH]
        cdef OpenC[STRETCH] open_tokens
        cdef const WordC* at
        cdef TokenSpanC* span
        cdef Py_ssize_t first = 0, stop, index, n_open
        while first < tokens.length:
            stop, n_open = min(first + STRETCH, tokens.length), 0
            self._fill(tokens, first - REACH, stop + REACH, words)
            for index in range(first, stop):
                at, span = words + REACH + index - first, tokens.spans + index
                span.pos = _pos_by_spelling(tokens.text, span) if at.is_unknown else 0
                if not span.pos and not self._settle(at, span):
                    self._open(at, span, open_tokens + n_open)
                    n_open += 1
            for index in range(n_open):  # by now their weights have come from memory
                self._choose(open_tokens + index)
            first = stop

    cdef inline bint _settle(self, const WordC* at, TokenSpanC* span) noexcept:
        """Returns False if the weights must decide."""
        cdef uint64_t fitting = (
            (at - 2).rules[0] & (at - 1).rules[1] & at.rules[2] & (at + 1).rules[3]
        )
        span.pos = self._results[count_trailing_zeros(fitting)] if fitting else at.choices[0]
        return fitting or not at.choices[1]

    cdef inline void _open(self, const WordC* at, TokenSpanC* span, OpenC* token) noexcept:
        cdef int index, n_keys = 0
        cdef uint32_t key
        _features(at, token.keys)
        for index in range(FEATURES):
            key = token.keys[n_keys] = token.keys[index]
            n_keys += self._may_have[key >> FILTER_SHIFT + 3] >> (key >> FILTER_SHIFT & 7) & 1
        for index in range(n_keys):
            self._weights.expect(token.keys[index])
        token.word, token.span, token.n_keys = at, span, n_keys

    cdef inline void _choose(self, const OpenC* token) noexcept:
        cdef int[CHOICES] scores = [0, 0, 0, 0]
        cdef int index, choice, best = 0
        cdef int64_t weights
        for index in range(token.n_keys):
            weights = max(self._weights.get(token.keys[index]), 0)
            scores[0] += <int8_t>weights
            scores[1] += <int8_t>(weights >> 8)
            scores[2] += <int8_t>(weights >> 16)
            scores[3] += <int8_t>(weights >> 24)
        for choice in range(1, CHOICES):
            if token.word.choices[choice] and scores[choice] > scores[best]:
                best = choice
        token.span.pos = token.word.choices[best]

    def features(self, Tokens tokens not None, Py_ssize_t index):
        """Returns the keys of one token's features."""
        cdef WordC words[WINDOW]
        cdef uint32_t keys[FEATURES]
        self._fill(tokens, index - REACH, index + REACH + 1, words)
        _features(words + REACH, keys)
        return keys
