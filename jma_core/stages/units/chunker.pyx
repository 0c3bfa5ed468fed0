"""Labels short words with their places in long units and bunsetsu, by a linear-chain CRF."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.unicode cimport Py_UNICODE_ISSPACE
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ...base.buffer cimport prefetch
from ...base.scripts cimport is_hiragana, is_kanji, is_katakana
from ...base.strings cimport Str, hash_of
from ...base.table cimport Table
from ...lattice.entries cimport BlockC as EntryBlockC
from ...lattice.entry cimport EntryC
from ...lattice.tokens cimport Tokens
from .features cimport (
    N_CONTEXTS, N_LABEL_FEATURES, N_TAG_FEATURES, context_key, label_features, tag_features,
    unit_kind,
)
from .words cimport (
    BLANK, BREAK, BUNSETSU, CONTENT, FUNCTION, INSIDE, INSIDE_FUNCTION, LATIN_SPACE, N_CHOICES,
    N_LABELS, NO_GAP, SPACE, TAIL, UnitWordC,
)

cdef enum:
    MARGIN = 2
    NEVER = -(1 << 24)
    MAX_TAGS = 255
    OTHER_SCRIPT = 6
    FIRST_EMOJI = 0x1F000

LABELS = ("bunsetsu", "content", "inside", "tail", "function", "inside function")
N_TAG_CHOICES = N_CHOICES


cdef inline uint32_t _folded(uint32_t character) noexcept nogil:
    if 0xFF01 <= character <= 0xFF5E:
        character -= 0xFEE0
    return 0x30 if 0x30 <= character <= 0x39 else character


cdef inline uint8_t _script(uint32_t character) noexcept nogil:
    if is_hiragana(character):
        return 1
    if is_katakana(character) or character == 0x30FC or 0xFF66 <= character <= 0xFF9F:
        return 2
    if is_kanji(character):
        return 3
    if character == 0x30:
        return 4
    return 5 if 0x61 <= character | 0x20 <= 0x7A else OTHER_SCRIPT


cdef inline bint _is_latin(uint32_t character) noexcept nogil:
    return _folded(character) < 0x250


cdef inline bint _is_pause(const UnitWordC* word) noexcept nogil:
    """Chat strews marks between words that the treebank's news never does."""
    cdef Py_UCS4 mark = word.first_char
    if word.shape >> 5 != OTHER_SCRIPT:
        return False
    if mark in ".・":  # one alone is part of a number or a name
        return word.shape & 3 or word.spelling in ((word - 1).spelling, (word + 1).spelling)
    return word.first_char >= FIRST_EMOJI or mark in "!?()。…‥―♪"


cdef inline bint _must_start_unit(const UnitWordC* word) noexcept nogil:
    return _is_pause(word) or _is_pause(word - 1)


cdef uint8_t _gap_before(str text, Py_ssize_t start) noexcept:
    if start == 0 or not Py_UNICODE_ISSPACE(text[start - 1]):
        return NO_GAP
    if start == 1 or text[start - 1] != " " or Py_UNICODE_ISSPACE(text[start - 2]):
        return BREAK
    return LATIN_SPACE if _is_latin(text[start - 2]) and _is_latin(text[start]) else SPACE


cdef inline Str _tag_at(Tokens tokens, Py_ssize_t index, const EntryBlockC* system) except *:
    """Reads the tag alone, since an entry's other strings would each wait for memory."""
    cdef int32_t entry_id = tokens.spans[index].entry
    cdef EntryC entry
    cdef uint32_t size, offset = 0
    if 0 <= entry_id < system.size:
        offset = system.kinds[system.records[entry_id].kind].tag
    if not offset:
        tokens.values_at(index, &entry)
        return entry.tag
    memcpy(&size, system.pool + offset, 4)
    return Str(system.pool + offset + 4, size)


@cython.final
@cython.no_gc
cdef class UnitWords:
    """One text's short words, as the chunker sees and labels them."""

    def __cinit__(self, Py_ssize_t length):
        if length < 0:
            raise ValueError("A length cannot be negative.")
        self.at = <UnitWordC*>PyMem_Calloc(length + 2 * MARGIN, sizeof(UnitWordC))
        if self.at == NULL:
            raise MemoryError()
        self.at += MARGIN
        self.length = length

    def __dealloc__(self):
        if self.at != NULL:
            PyMem_Free(self.at - MARGIN)

    cdef Py_ssize_t unit_stop(self, Py_ssize_t first) noexcept nogil:
        first += 1
        while self.at[first].label in (INSIDE, TAIL, INSIDE_FUNCTION):
            first += 1
        return first

    cdef Py_ssize_t bunsetsu_stop(self, Py_ssize_t first) noexcept nogil:
        first += 1
        while self.at[first].label not in (BUNSETSU, BLANK):
            first += 1
        return first

    def bunsetsu(self):
        """Returns each one's (first, stop, head), in words."""
        cdef list found = []
        cdef Py_ssize_t first, head
        for first in range(self.length):
            if self.at[first].label == BUNSETSU:
                head = first
                while not self.at[head].is_head:
                    head += 1
                found.append((first, self.bunsetsu_stop(first), head))
        return found

    def label_features(self, Py_ssize_t index):
        """For training: the keys of a word's contexts and then of its features."""
        cdef uint32_t keys[N_CONTEXTS + N_LABEL_FEATURES]
        if not 0 <= index < self.length:
            raise IndexError(index)
        for which in range(N_CONTEXTS):
            keys[which] = context_key(self.at + index, which)
        label_features(self.at + index, keys + N_CONTEXTS)
        return keys

    def tag_features(self, Py_ssize_t first, Py_ssize_t stop, bint is_function):
        """For training: the keys of a long unit's kind and then of its features."""
        cdef uint32_t keys[1 + N_TAG_FEATURES]
        if not 0 <= first < stop <= self.length:
            raise IndexError(first)
        self.at[first].label = FUNCTION if is_function else CONTENT
        keys[0] = unit_kind(self.at + first, self.at + stop - 1)
        tag_features(self.at + first, self.at + stop - 1, keys + 1)
        return keys


def place_rows(const uint32_t[::1] keys not None, const uint8_t[:, ::1] rows not None):
    """Gives each key one of two neighbouring places, and drops the few that find both taken.

    A word needs 24 rows, and this way none of the look-ups takes a branch.
    """
    cdef Py_ssize_t index, column, at, n_places = 2
    if (rows.shape[0], rows.shape[1]) != (len(keys), N_LABELS):
        raise ValueError("its tables do not fit together")
    while n_places < 1.7 * len(keys):
        n_places *= 2
    cdef bytearray placed = bytearray(8 * n_places)
    cdef uint64_t* places = <uint64_t*><char*>placed
    for index in range(len(keys)):
        at = keys[index] & n_places - 1
        at ^= places[at] != 0
        if not places[at]:
            places[at] = <uint64_t>(keys[index] >> 16) << 48
            for column in range(N_LABELS):
                places[at] |= <uint64_t>rows[index, column] << 8 * column
    return bytes(placed)


cdef uint64_t _hash_of_python(str text) except? 0:
    cdef bytes utf8 = text.encode("utf-8", "surrogatepass")
    return hash_of(Str(utf8, len(utf8)))


@cython.final
cdef class Chunker:
    """One serves many threads. `rows` comes from `place_rows`, and the rest from a UnitsModel."""

    def __cinit__(self, tags, dict aliases not None, rows, transitions):
        self.tags, self._stored_rows = tuple(tags), memoryview(rows).cast("B").cast("Q")
        cdef Py_ssize_t n_rows = self._stored_rows.shape[0]
        if len(self.tags) > MAX_TAGS or n_rows < 2 or n_rows & n_rows - 1:
            raise ValueError("its tables do not fit together")
        self._rows, self._row_mask = &self._stored_rows[0], n_rows - 1
        self._tag_numbers, self._n_tags, majors = Table(), len(self.tags), {}
        for number, tag in enumerate(self.tags, 1):
            self._major_tags[<int>number] = majors.setdefault(tag.partition("-")[0], number)
            self._tag_numbers.put(_hash_of_python(aliases.get(tag, tag)), number)
            self._tag_numbers.put(_hash_of_python(tag), number)
        if [len(row) for row in transitions] != [N_LABELS] * N_LABELS:
            raise ValueError("its transitions do not fit its labels")
        cdef int before, label
        for before in range(N_LABELS):
            for label in range(N_LABELS):
                score = transitions[before][label]
                self._transitions[before][label] = NEVER if score is None else <int><int16_t>score

    cdef inline uint64_t _row(self, uint32_t key) noexcept nogil:
        cdef uint32_t at = key & self._row_mask
        cdef uint64_t first = self._rows[at], second = self._rows[at ^ 1]
        return (
            first & -<uint64_t>(first >> 48 == key >> 16)
            | second & -<uint64_t>(second >> 48 == key >> 16)
        )

    cdef inline void _add_up(
        self, const uint32_t* keys, int n_keys, int32_t* scores
    ) noexcept nogil:
        """Sums the rows' signed bytes in lanes of 16 bits. Every score gains the same bias."""
        cdef uint64_t row, even = 0, odd = 0
        cdef int index
        for index in range(n_keys):
            row = self._row(keys[index]) ^ 0x808080808080ULL
            even += row & 0x00FF00FF00FFULL
            odd += row >> 8 & 0x00FF00FF00FFULL
        for index in range(3):
            scores[2 * index] = even >> 16 * index & 0xFFFF
            scores[2 * index + 1] = odd >> 16 * index & 0xFFFF

    cdef void describe(
        self, UnitWords words, Py_ssize_t index, str text, Py_ssize_t start, Py_ssize_t end,
        uint64_t tag_hash,
    ) noexcept:
        """The word is text[start:end], which is not empty."""
        cdef UnitWordC* word = words.at + index
        cdef uint32_t spelling = 0
        cdef Py_ssize_t at
        for at in range(start, end):
            word.last_char = _folded(text[at])
            spelling = (spelling + word.last_char) * 0x9E3779B1U
            spelling ^= spelling >> 15
        word.start, word.spelling, word.first_char = start, spelling, _folded(text[start])
        word.shape = _script(word.first_char) << 5 | _script(word.last_char) << 2
        word.shape |= min(end - start, 4) - 1
        word.tag = max(self._tag_numbers.get(tag_hash), 0)
        word.major_tag = self._major_tags[word.tag]
        word.gap = _gap_before(text, start)
        word.label = BLANK if Py_UNICODE_ISSPACE(text[start]) else BUNSETSU

    cpdef UnitWords describe_tokens(self, Tokens tokens):
        cdef UnitWords words = UnitWords.__new__(UnitWords, tokens.length)
        cdef Py_ssize_t index
        cdef const EntryBlockC* system = &tokens.entries.system.c
        for index in range(tokens.length):
            tokens.entries.expect(tokens.spans[index].entry)
        for index in range(tokens.length):
            self.describe(
                words, index, tokens.text, tokens.spans[index].start, tokens.spans[index].end,
                hash_of(_tag_at(tokens, index, system)),
            )
        return words

    cpdef UnitWords label_tokens(self, Tokens tokens):
        cdef UnitWords words = self.describe_tokens(tokens)
        self.label(words)
        return words

    def label_words(self, pairs):
        """Takes each word's (surface, tag)."""
        pairs = list(pairs)
        cdef UnitWords words = UnitWords(len(pairs))
        for index, (surface, tag) in enumerate(pairs):
            self.describe(
                words, index, surface or " ", 0, len(surface) or 1, _hash_of_python(tag or "")
            )
        self.label(words)
        return words

    cdef void label(self, UnitWords words) noexcept nogil:
        cdef UnitWordC* first = words.at
        cdef UnitWordC* end = first + words.length
        cdef UnitWordC* stop
        while first < end:
            stop = first + 1
            if first.label != BLANK:
                while stop < end and stop.label != BLANK and stop.gap != BREAK:
                    stop += 1
                self._label_stretch(first, stop)
            first = stop

    cdef inline void _expect(self, const uint32_t* keys, int n_keys) noexcept nogil:
        cdef int index
        for index in range(n_keys):
            prefetch(self._rows + (keys[index] & self._row_mask))

    cdef void _read_block(self, UnitWordC* words, Py_ssize_t n_words, BlockC* block) noexcept nogil:
        """Asks for all the rows before it reads any, since waiting for memory takes the time."""
        cdef Py_ssize_t index
        cdef int which, settled
        for index in range(n_words):
            for which in range(N_CONTEXTS):
                block.keys[index][which] = context_key(words + index, which)
            self._expect(block.keys[index], N_CONTEXTS)
        for index in range(n_words):
            settled = 0
            for which in range(N_CONTEXTS):
                settled = settled or <uint8_t>self._row(block.keys[index][which])
            if _must_start_unit(words + index):
                settled *= settled - 1 not in (INSIDE, TAIL, INSIDE_FUNCTION)
            block.settled[index] = settled - 1 if settled <= N_LABELS else -1
            if block.settled[index] < 0:
                label_features(words + index, block.keys[index])
                self._expect(block.keys[index], N_LABEL_FEATURES)

    cdef void _label_stretch(self, UnitWordC* first, UnitWordC* stop) noexcept nogil:
        cdef BlockC block
        cdef int32_t own[N_LABELS]
        cdef int32_t totals[N_LABELS]
        cdef int label, before, index = BLOCK
        cdef UnitWordC* word = first + 1
        # The labels that the word before may have: from `low` up to `high`.
        cdef int low = BUNSETSU, high = BUNSETSU + 1
        totals[BUNSETSU] = 0
        while word < stop:
            if index == BLOCK:
                self._read_block(word, min(stop - word, <Py_ssize_t>BLOCK), &block)
                index = 0
            label = block.settled[index]
            if label >= 0:
                word.best_before[label] = _best(totals, &self._transitions[0][label], low, high)
                totals[label], low, high = 0, label, label + 1
            else:
                self._add_up(block.keys[index], N_LABEL_FEATURES, own)
                if _must_start_unit(word):
                    own[INSIDE] = own[TAIL] = own[INSIDE_FUNCTION] = NEVER
                for label in range(N_LABELS):
                    before = _best(totals, &self._transitions[0][label], low, high)
                    word.best_before[label] = before
                    own[label] += totals[before] + self._transitions[before][label]
                # Any label may go before BUNSETSU, so its total is finite and keeps the rest small.
                for label in range(N_LABELS):
                    totals[label] = max(own[label] - own[BUNSETSU], NEVER)
                low, high = 0, N_LABELS
            word += 1
            index += 1

        label = _best(totals, &self._transitions[0][BUNSETSU], low, high)
        cdef bint has_head = False
        while word > first:
            word -= 1
            word.label = label
            if word.gap == SPACE:
                word.label = FUNCTION if label >= FUNCTION else BUNSETSU
            word.is_head = not has_head and word.label <= INSIDE
            has_head = word.label != BUNSETSU and (has_head or word.is_head)
            label = word.best_before[label]

    cdef int unit_tag(self, UnitWords words, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        """Returns a long unit's tag, numbered as UnitWordC.tag is."""
        cdef uint64_t choices = self._row(unit_kind(words.at + first, words.at + stop - 1))
        cdef uint32_t keys[N_TAG_FEATURES]
        cdef int32_t scores[N_CHOICES]
        cdef int choice, best = 0
        if choices >> 8 & 0xFF:
            tag_features(words.at + first, words.at + stop - 1, keys)
            self._expect(keys, N_TAG_FEATURES)
            self._add_up(keys, N_TAG_FEATURES, scores)
            for choice in range(1, N_CHOICES):
                if choices >> 8 * choice & 0xFF and scores[choice] > scores[best]:
                    best = choice
        best = choices >> 8 * best & 0xFF
        return best if 0 < best <= self._n_tags else words.at[stop - 1].tag


cdef inline int _best(
    const int32_t* totals, const int32_t* column, int low, int high
) noexcept nogil:
    """The label from which it is best to go on, given a column of the transitions."""
    cdef int before, best = low
    cdef int32_t score, best_score = totals[low] + column[low * N_LABELS]
    for before in range(low + 1, high):
        score = totals[before] + column[before * N_LABELS]
        best = before if score > best_score else best
        best_score = max(score, best_score)
    return best
