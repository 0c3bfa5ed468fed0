"""Labels short words with their places in long units and bunsetsu, by a linear-chain CRF."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.unicode cimport Py_UNICODE_ISSPACE
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from ...lattice.tokens cimport Tokens
from .features cimport (
    N_CONTEXTS, N_LABEL_FEATURES, N_TAG_FEATURES, context_key, label_features, tag_features,
    unit_kind,
)

cdef enum:
    MARGIN = 2
    NEVER = -(1 << 24)
    MAX_TAGS = 255

LABELS = ("bunsetsu", "content", "inside", "tail", "function", "inside function")
N_TAG_CHOICES = N_CHOICES


cdef inline uint32_t _folded(uint32_t character) noexcept nogil:
    if 0xFF01 <= character <= 0xFF5E:
        character -= 0xFEE0
    return 0x30 if 0x30 <= character <= 0x39 else character


cdef inline uint8_t _script(uint32_t character) noexcept nogil:
    if 0x3041 <= character <= 0x309F:
        return 1
    if 0x30A1 <= character <= 0x30FF and character != 0x30FB or 0xFF66 <= character <= 0xFF9F:
        return 2
    if 0x3400 <= character <= 0x9FFF or character == 0x3005:
        return 3
    if character == 0x30:
        return 4
    return 5 if 0x61 <= character | 0x20 <= 0x7A else 6


cdef inline bint _is_latin(uint32_t character) noexcept nogil:
    return _folded(character) < 0x250


cdef uint8_t gap_before(str text, Py_ssize_t start) noexcept:
    if start == 0 or not Py_UNICODE_ISSPACE(text[start - 1]):
        return NO_GAP
    if start == 1 or text[start - 1] != " " or Py_UNICODE_ISSPACE(text[start - 2]):
        return BREAK
    return LATIN_SPACE if _is_latin(text[start - 2]) and _is_latin(text[start]) else SPACE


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


@cython.final
cdef class Chunker:
    """One serves many threads. model.py says what the arguments hold."""

    def __cinit__(
        self, tags, dict aliases not None, const uint32_t[::1] keys not None,
        const uint8_t[:, ::1] rows not None, transitions,
    ):
        self.tags = tuple(tags)
        if len(self.tags) > MAX_TAGS or (rows.shape[0], rows.shape[1]) != (len(keys), N_LABELS):
            raise ValueError("its tables do not fit together")
        self._tag_numbers = {tag: number for number, tag in enumerate(self.tags, 1)}
        majors = {}
        for tag, number in list(self._tag_numbers.items()):
            self._major_tags[<int>number] = majors.setdefault(tag.partition("-")[0], number)
            self._tag_numbers.setdefault(aliases.get(tag, tag), number)
        cdef int before, label
        for before in range(N_LABELS):
            for label in range(N_LABELS):
                score = transitions[before][label]
                self._transitions[before][label] = NEVER if score is None else score

        cdef Py_ssize_t index, n_rows = 2
        while n_rows < 3 * len(keys):
            n_rows *= 2
        self._rows = <uint64_t*>PyMem_Calloc(n_rows, sizeof(uint64_t))
        if self._rows == NULL:
            raise MemoryError()
        self._row_mask = n_rows - 1
        cdef uint32_t at
        cdef uint64_t row
        for index in range(len(keys)):
            row = <uint64_t>(keys[index] >> 16) << 48
            for label in range(N_LABELS):
                row |= <uint64_t>rows[index, label] << 8 * label
            at = keys[index] & self._row_mask
            at ^= self._rows[at] != 0
            if not self._rows[at]:
                self._rows[at] = row

    def __dealloc__(self):
        PyMem_Free(self._rows)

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
        str tag,
    ) noexcept:
        """The word is text[start:end], which is not empty."""
        cdef UnitWordC* word = words.at + index
        cdef uint32_t spelling = 0
        cdef Py_ssize_t at
        for at in range(start, end):
            word.last_char = _folded(text[at])
            spelling = (spelling + word.last_char) * 0x9E3779B1U
            spelling ^= spelling >> 15
        word.spelling, word.first_char = spelling, _folded(text[start])
        word.shape = _script(word.first_char) << 5 | _script(word.last_char) << 2
        word.shape |= min(end - start, 4) - 1
        word.tag = self._tag_numbers.get(tag, 0)
        word.major_tag = self._major_tags[word.tag]
        word.gap = gap_before(text, start)
        word.label = BLANK if Py_UNICODE_ISSPACE(text[start]) else BUNSETSU

    cpdef UnitWords describe_tokens(self, Tokens tokens):
        cdef UnitWords words = UnitWords.__new__(UnitWords, tokens.length)
        cdef Py_ssize_t index
        for index in range(tokens.length):
            self.describe(
                words, index, tokens.text, tokens.spans[index].start, tokens.spans[index].end,
                tokens.entry_at(index).tag,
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
            self.describe(words, index, surface or " ", 0, len(surface) or 1, tag)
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

    cdef void _label_stretch(self, UnitWordC* first, UnitWordC* stop) noexcept nogil:
        cdef uint32_t keys[N_LABEL_FEATURES]
        cdef int32_t own[N_LABELS]
        cdef int32_t totals[N_LABELS]
        cdef int label, before, settled
        cdef UnitWordC* word = first + 1
        # The labels that the word before may have: from `low` up to `high`.
        cdef int low = BUNSETSU, high = BUNSETSU + 1
        totals[BUNSETSU] = 0
        while word < stop:
            settled = 0
            if word.gap == NO_GAP:
                settled = <uint8_t>self._row(context_key(word, 0))
                if not settled:
                    settled = <uint8_t>self._row(context_key(word, 1))
            if 0 < settled <= N_LABELS:
                label = settled - 1
                word.best_before[label] = _best(totals, &self._transitions[0][label], low, high)
                totals[label], low, high = 0, label, label + 1
                word += 1
                continue
            label_features(word, keys)
            self._add_up(keys, N_LABEL_FEATURES, own)
            if word.gap == SPACE:
                own[CONTENT] = own[INSIDE] = own[TAIL] = own[INSIDE_FUNCTION] = NEVER
            for label in range(N_LABELS):
                before = _best(totals, &self._transitions[0][label], low, high)
                word.best_before[label] = before
                own[label] += totals[before] + self._transitions[before][label]
            # Any label may go before BUNSETSU, so its total is finite and keeps the rest small.
            for label in range(N_LABELS):
                totals[label] = max(own[label] - own[BUNSETSU], NEVER)
            low, high = 0, N_LABELS
            word += 1

        label = _best(totals, &self._transitions[0][BUNSETSU], low, high)
        cdef bint has_head = False
        while word > first:
            word -= 1
            word.label = label
            word.is_head = not has_head and label <= INSIDE
            has_head = label != BUNSETSU and (has_head or word.is_head)
            label = word.best_before[label]

    cdef int unit_tag(self, UnitWords words, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        """Returns the index in `tags` of a long unit's tag, or -1 for its last word's own."""
        cdef uint64_t choices = self._row(unit_kind(words.at + first, words.at + stop - 1))
        cdef uint32_t keys[N_TAG_FEATURES]
        cdef int32_t scores[N_CHOICES]
        cdef int choice, best = 0
        if choices >> 8 & 0xFF:
            tag_features(words.at + first, words.at + stop - 1, keys)
            self._add_up(keys, N_TAG_FEATURES, scores)
            for choice in range(1, N_CHOICES):
                if choices >> 8 * choice & 0xFF and scores[choice] > scores[best]:
                    best = choice
        return <int>(choices >> 8 * best & 0xFF) - 1

    def long_units(self, UnitWords words not None):
        """Returns each one's (first, stop, tag). A tag of None is its last word's."""
        cdef list found = []
        cdef Py_ssize_t first = 0, stop
        cdef int tag
        while first < words.length:
            stop = words.unit_stop(first)
            tag = self.unit_tag(words, first, stop)
            found.append((first, stop, self.tags[tag] if 0 <= tag < len(self.tags) else None))
            first = stop
        return found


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
