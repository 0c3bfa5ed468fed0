"""Sets each token's Universal POS from its neighbours. Trainer and tagger share the features."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Realloc
from cpython.unicode cimport Py_UNICODE_ISALNUM, Py_UNICODE_ISDECIMAL, Py_UNICODE_ISSPACE
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from ...base.buffer cimport prefetch
from ...lattice.tokens cimport EntryTable, Tokens, TokenSpanC

from ...lattice.tokens import UNIVERSAL_POS

cdef enum:
    CHOICES = 4
    FEATURES = 17
    REACH = 2              # tokens on each side
    WINDOW = 2 * REACH + 1
    MAX_RULES = 64
    STRETCH = 64           # tokens described at a time, so that a long text takes no more memory

N_CHOICES = CHOICES
N_FEATURES = FEATURES

cdef int NUM = UNIVERSAL_POS.index("NUM"), PUNCT = UNIVERSAL_POS.index("PUNCT")
cdef int SYM = UNIVERSAL_POS.index("SYM"), SPACE = UNIVERSAL_POS.index("SPACE")


cdef struct WordC:
    uint64_t rules[4]      # the rules that it fits two before the token, before, as it, and after
    uint32_t tag
    uint32_t word
    uint32_t form
    uint8_t choices[CHOICES]   # indices in UNIVERSAL_POS, then zeros
    bint is_unknown


cdef struct CellC:
    uint32_t key           # 0: empty
    int8_t weights[CHOICES]


cdef WordC _word_from(tuple description) except *:
    cdef WordC word
    cdef bytes choices
    memset(&word, 0, sizeof(word))
    rules, word.tag, word.word, word.form, choices, word.is_unknown = description
    word.rules[0], word.rules[1], word.rules[2], word.rules[3] = rules
    for index, pos in enumerate(choices[:CHOICES]):
        word.choices[<int>index] = pos
    return word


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
cdef class _Words:
    """The descriptions of one EntryTable's words, made as they are met."""

    cdef EntryTable entries
    cdef object describe
    cdef int32_t* slots    # by entry id: 1 + its index in `words`
    cdef WordC* words
    cdef Py_ssize_t n_words
    cdef Py_ssize_t capacity

    def __cinit__(self, EntryTable entries not None, describe):
        self.entries = entries
        self.describe = describe
        self.slots = <int32_t*>PyMem_Calloc(len(entries) + 1, sizeof(int32_t))
        if self.slots == NULL:
            raise MemoryError()

    def __dealloc__(self):
        PyMem_Free(self.slots)
        PyMem_Free(self.words)

    cdef inline int copy(self, Tokens tokens, Py_ssize_t index, WordC* out) except -1:
        # A copy, because another thread may move `words` during a Python call.
        cdef int32_t entry_id = tokens.spans[index].entry
        if entry_id >= 0 and self.slots[entry_id]:
            out[0] = self.words[self.slots[entry_id] - 1]
            return 0
        out[0] = _word_from(self.describe(tokens.entry_at(index)))
        return self._keep(entry_id, out) if entry_id >= 0 else 0

    cdef int _keep(self, int32_t entry_id, const WordC* word) except -1:
        cdef WordC* grown
        if self.n_words == self.capacity:
            grown = <WordC*>PyMem_Realloc(self.words, (2 * self.capacity + 256) * sizeof(WordC))
            if grown == NULL:
                raise MemoryError()
            self.words = grown
            self.capacity = 2 * self.capacity + 256
        self.words[self.n_words] = word[0]
        self.n_words += 1
        self.slots[entry_id] = self.n_words
        return 0


@cython.final
cdef class Tagger:
    """A stage. `describe(entry)` and `edge` are Descriptions, and `results` each rule's POS."""

    cdef object _describe
    cdef WordC _edge
    cdef uint8_t _results[MAX_RULES]
    cdef _Words _words
    cdef CellC* _cells
    cdef uint32_t _cell_mask

    def __cinit__(self, describe, tuple edge not None, list results not None):
        self._describe = describe
        self._edge = _word_from(edge)
        for index, pos in enumerate(results[:MAX_RULES]):
            self._results[<int>index] = pos
        self._allocate_cells(1)

    def __dealloc__(self):
        PyMem_Free(self._cells)

    cdef int _allocate_cells(self, Py_ssize_t n_keys) except -1:
        cdef size_t size = 4
        while size < 3 * <size_t>n_keys:
            size *= 2
        cdef CellC* cells = <CellC*>PyMem_Calloc(size, sizeof(CellC))
        if cells == NULL:
            raise MemoryError()
        PyMem_Free(self._cells)
        self._cells, self._cell_mask = cells, size - 1
        return 0

    def set_weights(self, const uint32_t[::1] keys not None, const int8_t[:, ::1] weights not None):
        cdef Py_ssize_t index, choice
        cdef CellC* cell
        if weights.shape[0] != keys.shape[0] or weights.shape[1] != CHOICES:
            raise ValueError("Each key needs one weight for each choice.")
        self._allocate_cells(keys.shape[0])
        for index in range(keys.shape[0]):
            cell = self._cell(keys[index])
            cell.key = keys[index]
            for choice in range(CHOICES):
                cell.weights[choice] = weights[index, choice]

    cdef inline CellC* _cell(self, uint32_t key) noexcept:
        """Returns the key's cell, or an empty one, whose weights are 0."""
        cdef uint32_t at = key >> 1 & self._cell_mask
        # The first step takes no branch, and the loop, with its one test, seldom runs.
        at = at + ((self._cells[at].key != key) & (self._cells[at].key != 0)) & self._cell_mask
        while min(self._cells[at].key ^ key, self._cells[at].key):
            at = at + 1 & self._cell_mask
        return self._cells + at

    cdef int _fill(self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop, WordC* out) except -1:
        cdef _Words words = self._words
        cdef Py_ssize_t index
        if words is None or words.entries is not tokens.entries:
            words = self._words = _Words(tokens.entries, self._describe)
        for index in range(max(first, 0), min(stop, tokens.length)):
            prefetch(words.words + words.slots[max(tokens.spans[index].entry, 0)] - 1)
        for index in range(first, stop):
            if 0 <= index < tokens.length:
                words.copy(tokens, index, out + index - first)
            else:
                out[index - first] = self._edge
        return 0

    def __call__(self, Tokens tokens not None):
        cdef WordC words[STRETCH + 2 * REACH]
        cdef const WordC* at
        cdef TokenSpanC* span
        cdef Py_ssize_t first = 0, stop, index
        while first < tokens.length:
            stop = min(first + STRETCH, tokens.length)
            self._fill(tokens, first - REACH, stop + REACH, words)
            for index in range(first, stop):
                at, span = words + REACH + index - first, tokens.spans + index
                span.pos = _pos_by_spelling(tokens.text, span) if at.is_unknown else 0
                if not span.pos:
                    span.pos = self._choose(at)
            first = stop

    cdef inline int _choose(self, const WordC* at) noexcept:
        cdef uint64_t fitting = (
            (at - 2).rules[0] & (at - 1).rules[1] & at.rules[2] & (at + 1).rules[3]
        )
        cdef uint32_t keys[FEATURES]
        cdef int scores[CHOICES]
        cdef int index = 0, choice, best = 0
        cdef const CellC* cell
        if fitting:
            while not fitting >> index & 1:
                index += 1
            return self._results[index]
        if not at.choices[1]:
            return at.choices[0]
        _features(at, keys)
        memset(scores, 0, sizeof(scores))
        for index in range(FEATURES):
            prefetch(self._cells + (keys[index] >> 1 & self._cell_mask))
        for index in range(FEATURES):
            cell = self._cell(keys[index])
            for choice in range(CHOICES):
                scores[choice] += cell.weights[choice]
        for choice in range(1, CHOICES):
            if at.choices[choice] and scores[choice] > scores[best]:
                best = choice
        return at.choices[best]

    def features(self, Tokens tokens not None, Py_ssize_t index):
        """Returns the keys of one token's features."""
        cdef WordC words[WINDOW]
        cdef uint32_t keys[FEATURES]
        self._fill(tokens, index - REACH, index + REACH + 1, words)
        _features(words + REACH, keys)
        return keys
