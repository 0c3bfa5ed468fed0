"""The loops over the two large sources: the rows of the lexicon, and matrix.def."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memchr, memcmp, memcpy

from ...base.buffer cimport Buffer, release, reserve

from ...base.errors import JmaError

cdef enum:
    # The trie's value is a 23-bit token index and an 8-bit count.
    MAX_HOMOGRAPHS = 255
    MAX_WORDS = 1 << 23
    LINE_END = 10
    QUOTE = 34
    COMMA = 44

cdef struct TokenRecordC:
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id
    int16_t cost
    uint32_t feature_offset
    uint32_t unused

cdef struct SortKeyC:
    uint64_t head  # The first eight bytes, which settle most comparisons.
    const uint8_t* surface
    uint32_t n_bytes
    uint32_t row


@cython.final
cdef class _Bytes:
    cdef Buffer _buffer
    cdef uint8_t* data
    cdef Py_ssize_t size

    cdef uint8_t* grow(self, Py_ssize_t n_bytes) except NULL:
        """Adds bytes at the end, and returns where they start."""
        reserve(&self._buffer, self.size + n_bytes + 1)
        self.data = <uint8_t*>self._buffer.data
        self.size += n_bytes
        return self.data + self.size - n_bytes

    def __dealloc__(self):
        release(&self._buffer)


@cython.final
cdef class WordTable:
    """Gathers the words of one .dic file. All text is in the target encoding.

    `pos_id_of` is asked once for each distinct run of `n_pos_columns` feature columns.
    """

    cdef _Bytes _surfaces, _keys, _tokens, _features
    cdef int _n_left_ids, _n_right_ids, _n_pos_columns
    cdef object _pos_id_of
    cdef dict _pos_ids
    cdef bytes _last_pos_columns
    cdef uint16_t _last_pos_id

    def __cinit__(self, int n_left_ids, int n_right_ids, int n_pos_columns, pos_id_of):
        self._surfaces, self._keys = _Bytes(), _Bytes()
        self._tokens, self._features = _Bytes(), _Bytes()
        self._n_left_ids, self._n_right_ids = n_left_ids, n_right_ids
        self._n_pos_columns = n_pos_columns
        self._pos_id_of = pos_id_of
        self._pos_ids = {}

    def __len__(self):
        return self._tokens.size // sizeof(TokenRecordC)

    def add_lines(self, bytes block not None, on_unusual, bint takes_plain_rows=True):
        """Adds the plain rows among LF-ended lines, and returns the number of lines.

        Every other line that is not empty goes to `on_unusual(index_in_block, line)`.
        """
        cdef const uint8_t* at = block
        cdef const uint8_t* stop = at + len(block)
        cdef const uint8_t* line_end
        cdef Py_ssize_t n_lines = 0
        if memchr(at, 0, len(block)) != NULL:
            takes_plain_rows = False
        while at < stop:
            line_end = <const uint8_t*>memchr(at, LINE_END, stop - at)
            if line_end == NULL:
                raise ValueError("The block must end with a line end.")
            if line_end > at and not (takes_plain_rows and self._add_plain_row(at, line_end)):
                on_unusual(n_lines, at[:line_end - at])
            n_lines += 1
            at = line_end + 1
        return n_lines

    def add(
        self, bytes surface not None, uint16_t left_id, uint16_t right_id, int16_t cost,
        bytes feature not None, bytes stored_feature=None,
    ):
        """`feature` gives the POS id, even where another is stored."""
        cdef bytes stored = feature if stored_feature is None else stored_feature
        cdef uint16_t pos_id = self._pos_id(feature, len(feature))
        self._add(surface, len(surface), left_id, right_id, pos_id, cost, stored, len(stored))

    cdef bint _add_plain_row(self, const uint8_t* line, const uint8_t* stop) except -1:
        cdef int32_t numbers[3]
        cdef int k
        cdef const uint8_t* comma = <const uint8_t*>memchr(line, COMMA, stop - line)
        cdef const uint8_t* at = comma
        if comma == NULL or _opens_oddly(line[0]):
            return False
        for k in range(3):
            at = _read_integer(at + 1, &numbers[k])
            if at == NULL or at[0] != COMMA:
                return False
        at += 1
        if not (
            0 <= numbers[0] < self._n_left_ids
            and 0 <= numbers[1] < self._n_right_ids
            and -32768 <= numbers[2] <= 32767
        ) or _opens_oddly(at[0]):
            return False
        cdef uint16_t pos_id = self._pos_id(at, stop - at)
        self._add(line, comma - line, numbers[0], numbers[1], pos_id, numbers[2], at, stop - at)
        return True

    cdef int _add(
        self, const uint8_t* surface, Py_ssize_t n_surface_bytes, uint16_t left_id,
        uint16_t right_id, uint16_t pos_id, int16_t cost, const uint8_t* feature,
        Py_ssize_t n_feature_bytes,
    ) except -1:
        cdef uint32_t row = self._tokens.size // sizeof(TokenRecordC)
        cdef uint64_t head = 0
        cdef uint8_t* copy
        cdef int k
        if row == MAX_WORDS or self._features.size + n_feature_bytes >= 0x7FFFFFFF:
            raise JmaError(
                f"A MeCab dictionary holds at most {MAX_WORDS:,} words and 2 GB of features. "
                "Move some words to a user dictionary."
            )
        for k in range(8):
            head = head << 8 | (surface[k] if k < n_surface_bytes else 0)
        (<TokenRecordC*>self._tokens.grow(sizeof(TokenRecordC)))[0] = TokenRecordC(
            left_id, right_id, pos_id, cost, self._features.size, 0
        )
        (<SortKeyC*>self._keys.grow(sizeof(SortKeyC)))[0] = SortKeyC(
            head, NULL, n_surface_bytes, row
        )
        memcpy(self._surfaces.grow(n_surface_bytes), surface, n_surface_bytes)
        copy = self._features.grow(n_feature_bytes + 1)
        memcpy(copy, feature, n_feature_bytes)
        copy[n_feature_bytes] = 0
        return 0

    cdef int _pos_id(self, const uint8_t* feature, Py_ssize_t n_bytes) except -1:
        cdef Py_ssize_t size = 0
        cdef int n_columns = 0
        cdef bytes columns = self._last_pos_columns
        while size < n_bytes and n_columns < self._n_pos_columns:
            if feature[size] == QUOTE:
                size = n_bytes
                break
            n_columns += feature[size] == COMMA
            size += 1
        if columns is None or len(columns) != size or memcmp(<char*>columns, feature, size):
            columns = feature[:size]
            if columns not in self._pos_ids:
                self._pos_ids[columns] = self._pos_id_of(columns)
            self._last_pos_id = self._pos_ids[columns]
            self._last_pos_columns = columns
        return self._last_pos_id

    def sort(self, on_crowded):
        """Returns the trie's labels, offsets and values, and the token records, as bytes.

        `on_crowded(surface, n_words)` must raise: it hears of too many homographs.
        """
        cdef Py_ssize_t n_words = len(self), first = 0, n_keys = 0, n_labels = 0, k, after
        cdef _Bytes sorted_keys = _Bytes()
        cdef SortKeyC* keys = <SortKeyC*>sorted_keys.grow(self._keys.size)
        cdef const uint8_t* surface = self._surfaces.data
        cdef bytearray labels = bytearray(4 * self._surfaces.size)
        cdef bytearray offsets = bytearray(8 * (n_words + 1))
        cdef bytearray values = bytearray(4 * n_words)
        cdef bytes tokens = PyBytes_FromStringAndSize(NULL, self._tokens.size)
        cdef int32_t* label = <int32_t*><char*>labels
        for k in range(n_words):
            keys[k] = (<SortKeyC*>self._keys.data)[k]
            keys[k].surface = surface
            surface += keys[k].n_bytes
        with nogil:
            qsort(keys, n_words, sizeof(SortKeyC), _compare_rows)
        for k in range(n_words):
            (<TokenRecordC*><char*>tokens)[k] = (<TokenRecordC*>self._tokens.data)[keys[k].row]
        while first < n_words:
            after = first + 1
            while after < n_words and _compare_surfaces(&keys[first], &keys[after]) == 0:
                after += 1
            if after - first > MAX_HOMOGRAPHS:
                on_crowded(keys[first].surface[:keys[first].n_bytes], after - first)
            for k in range(keys[first].n_bytes):
                label[n_labels + k] = keys[first].surface[k] + 1
            n_labels += keys[first].n_bytes
            (<int32_t*><char*>values)[n_keys] = first << 8 | after - first
            n_keys += 1
            (<int64_t*><char*>offsets)[n_keys] = n_labels
            first = after
        return (
            memoryview(labels).cast("i")[:n_labels],
            memoryview(offsets).cast("q")[:n_keys + 1],
            memoryview(values).cast("i")[:n_keys],
            tokens,
        )

    @property
    def n_feature_bytes(self):
        return self._features.size

    def write_features(self, file):
        if self._features.size:
            file.write(<uint8_t[:self._features.size]>self._features.data)


cdef inline bint _opens_oddly(uint8_t first) noexcept nogil:
    return first <= 32 or first == QUOTE or first == COMMA


cdef inline const uint8_t* _read_integer(const uint8_t* at, int32_t* value) noexcept nogil:
    """Returns where the number ends, or NULL. The text must end with a byte that is no digit."""
    cdef bint is_negative = at[0] == 45
    cdef const uint8_t* first = at + is_negative
    cdef int32_t size = 0
    at = first
    while 48 <= at[0] <= 57 and at - first < 9:
        size = 10 * size + at[0] - 48
        at += 1
    value[0] = -size if is_negative else size
    return at if at > first else NULL


cdef inline int _compare_surfaces(const SortKeyC* a, const SortKeyC* b) noexcept nogil:
    cdef int order
    if a.head != b.head:
        return -1 if a.head < b.head else 1
    order = memcmp(a.surface, b.surface, min(a.n_bytes, b.n_bytes))
    return order if order else (a.n_bytes > b.n_bytes) - (a.n_bytes < b.n_bytes)


cdef int _compare_rows(const void* a, const void* b) noexcept nogil:
    """Homographs keep their source order, by which MeCab breaks ties."""
    cdef int order = _compare_surfaces(<const SortKeyC*>a, <const SortKeyC*>b)
    if order:
        return order
    return -1 if (<const SortKeyC*>a).row < (<const SortKeyC*>b).row else 1


def fill_matrix(bytes block not None, int16_t[::1] costs not None, int n_right_ids, int n_left_ids):
    """Enters LF-ended lines of matrix.def. Returns how many were good, and whether all were."""
    cdef const uint8_t* at = block
    cdef const uint8_t* stop = at + len(block)
    cdef Py_ssize_t n_lines = 0
    cdef int32_t numbers[3]
    if costs.shape[0] != <int64_t>n_right_ids * n_left_ids or block[len(block) - 1:] != b"\n":
        raise ValueError("The block must end with a line end, and the costs fill the matrix.")
    with nogil:
        while at < stop:
            at = _skip_blanks(at)
            if at[0] != LINE_END:
                at = _read_cell(at, numbers)
                if at == NULL or not (
                    0 <= numbers[0] < n_right_ids
                    and 0 <= numbers[1] < n_left_ids
                    and -32768 <= numbers[2] <= 32767
                ):
                    break
                costs[numbers[0] + <int64_t>n_right_ids * numbers[1]] = numbers[2]
            at += 1
            n_lines += 1
    return n_lines, at == stop


cdef inline const uint8_t* _read_cell(const uint8_t* at, int32_t* numbers) noexcept nogil:
    cdef int k
    for k in range(3):
        at = _read_integer(at, &numbers[k])
        if at == NULL or at[0] > 32:
            return NULL
        at = _skip_blanks(at)
    return at if at[0] == LINE_END else NULL


cdef inline const uint8_t* _skip_blanks(const uint8_t* at) noexcept nogil:
    while at[0] == 32 or at[0] == 9:
        at += 1
    return at
