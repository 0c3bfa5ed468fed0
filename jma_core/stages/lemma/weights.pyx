"""A model's weights, phrases and meanings as flat tables. Stored models depend on the hashes."""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport int16_t, int64_t, uint16_t, uint32_t, uint64_t

from ...base.arena cimport Arena
from ...base.buffer cimport count_trailing_zeros
from ...base.strings cimport Str, cut, has_at
from ...base.table cimport Table

UNIT = WEIGHT_UNIT


def text_key(str text not None):
    cdef Arena arena = Arena.__new__(Arena)
    return key1(arena.of_python(text))


cdef int _bits_for(Py_ssize_t n_items) noexcept:
    cdef int n_bits = 4
    while (<Py_ssize_t>1 << n_bits) < n_items:
        n_bits += 1
    return n_bits


def weight_slots(const uint64_t[::1] keys not None, const int16_t[::1] weights not None):
    """Returns an open-addressed table, and how far a key is shifted to give its slot."""
    cdef Py_ssize_t index, at = 0, n_keys = keys.shape[0]
    if weights.shape[0] != n_keys:
        raise ValueError("Each key needs one weight.")
    cdef int shift = 64 - _bits_for(3 * n_keys)
    # Runs do not wrap round: they spill past the end, and the last slot stays empty.
    cdef bytes table = bytes(((<Py_ssize_t>1 << 64 - shift) + n_keys + 1) * sizeof(SlotC))
    for index in range(n_keys):
        if index and keys[index] <= keys[index - 1]:
            raise ValueError("Keys must rise.")
        at = max(at, <Py_ssize_t>(keys[index] >> shift))
        (<SlotC*><char*>table)[at] = SlotC(
            check_of(keys[index]), <uint16_t>keys[index], weights[index]
        )
        at += 1
    return table, shift


def key_filter(const uint64_t[::1] keys not None):
    cdef int n_bits = _bits_for(keys.shape[0] // 5)
    cdef bytes words = bytes((<Py_ssize_t>1 << n_bits) * sizeof(uint64_t))
    cdef Py_ssize_t index
    for index in range(keys.shape[0]):
        (<uint64_t*><char*>words)[keys[index] >> 64 - n_bits] |= three_bits(keys[index])
    return words


def table_of(const uint64_t[::1] keys not None, const int64_t[::1] values not None):
    cdef Table table = Table()
    cdef Py_ssize_t index
    for index in range(min(keys.shape[0], values.shape[0])):
        table.put(keys[index], max(values[index], 0))
    return table.to_bytes()


@cython.final
cdef class ModelTables:
    """Immutable. It takes what `LemmaModel.converted` gives."""

    def __cinit__(self, dict arrays not None, dict settings not None):
        slots, words, lines = self._views = [
            memoryview(arrays[name]) for name in ("weights", "phrase_filter", "phrase_lines")
        ]
        self.slots, self.shift = <const SlotC*>PyMemoryView_GET_BUFFER(slots).buf, settings["shift"]
        self._filter = <const uint64_t*>PyMemoryView_GET_BUFFER(words).buf
        self._filter_shift = 64 - count_trailing_zeros(words.nbytes // sizeof(uint64_t))
        self._lines = Str(<const char*>PyMemoryView_GET_BUFFER(lines).buf, lines.nbytes)
        self._phrases, self._meanings = Table(arrays["phrases"]), Table(arrays["meanings"])
        self.uses_goshu = settings["uses_goshu"]
        self.uses_lists = settings["uses_lists"]

    cdef int weight(self, uint64_t key) noexcept nogil:
        cdef const SlotC* slot = self.slots + (key >> self.shift)
        cdef uint32_t check = check_of(key)
        while slot.check:
            if slot.check == check and slot.label == <uint16_t>key:
                return slot.weight
            slot += 1
        return 0

    cdef void listed(self, Str spelling, ListingsC* listings) noexcept nogil:
        """Gives the readings that the model lists for just this spelling."""
        cdef uint64_t key = key1(spelling)
        cdef Py_ssize_t at = self._phrases.get(key) if self.may_list(key) else -1
        read_listings(self._lines, at, spelling, listings)


cdef void read_listings(Str lines, Py_ssize_t at, Str spelling, ListingsC* listings) noexcept nogil:
    """Reads the line that starts at this byte, if it is the spelling's. A line feed ends it."""
    cdef Py_ssize_t start
    listings.size = 0
    if not has_at(lines, at, spelling):
        return
    at += spelling.size
    while at < lines.size and lines.data[at] == c'\t' and listings.size < MAX_LISTINGS:
        start = at = at + 1
        while lines.data[at] != c'\t' and lines.data[at] != c'\n':
            at += 1
        if at > start + 1:
            listings.items[listings.size] = ListingC(cut(lines, start + 1, at), lines.data[start])
            listings.size += 1
