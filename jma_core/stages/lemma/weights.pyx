"""Hashes, and the tables that they index. Stored models depend on these hashes."""

cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t

from ...base.buffer cimport release, reserve_zeroed

UNIT = WEIGHT_UNIT
cdef uint64_t _BASE = 0x100000001B3ULL


cpdef uint64_t spelling_hash(str text) noexcept:
    """The hash of a + b is a's hash × b's factor + b's hash, so spans need no strings."""
    cdef uint64_t total = 0
    cdef Py_UCS4 character
    for character in text:
        total = total * _BASE + <uint64_t>character
    return total


cdef uint64_t spelling_factor(str text) noexcept:
    cdef uint64_t factor = 1
    for _ in range(len(text)):
        factor *= _BASE
    return factor


cpdef uint64_t text_key(str text) noexcept:
    return mix(spelling_hash(text), 0)


cdef int _bits_for(Py_ssize_t n_items) noexcept:
    cdef int n_bits = 4
    while (<Py_ssize_t>1 << n_bits) < n_items:
        n_bits += 1
    return n_bits


@cython.final
cdef class Weights:
    """An open-addressed table from feature keys to weights."""

    def __cinit__(self, const uint64_t[::1] keys not None, const int16_t[::1] weights not None):
        cdef Py_ssize_t index, at, n_keys = keys.shape[0]
        if weights.shape[0] != n_keys:
            raise ValueError("Each key needs one weight.")
        cdef int n_bits = _bits_for(3 * n_keys)
        # Runs do not wrap round: they spill past the end, and the last slot stays empty.
        reserve_zeroed(&self._memory, ((<Py_ssize_t>1 << n_bits) + n_keys + 1) * sizeof(SlotC))
        cdef SlotC* slots = <SlotC*>self._memory.data
        self.slots = slots
        self.shift = 64 - n_bits
        at = 0
        for index in range(n_keys):
            if index and keys[index] <= keys[index - 1]:
                raise ValueError("Keys must rise.")
            at = max(at, <Py_ssize_t>(keys[index] >> self.shift))
            slots[at] = SlotC(check_of(keys[index]), <uint16_t>keys[index], weights[index])
            at += 1

    def __dealloc__(self):
        release(&self._memory)

    cdef int weight(self, uint64_t key) noexcept nogil:
        cdef const SlotC* slot = self.slots + (key >> self.shift)
        cdef uint32_t check = check_of(key)
        while slot.check:
            if slot.check == check and slot.label == <uint16_t>key:
                return slot.weight
            slot += 1
        return 0


@cython.final
cdef class KeyFilter:
    """A Bloom filter that reads one word of memory a key."""

    def __cinit__(self, const uint64_t[::1] keys not None):
        cdef Py_ssize_t index
        cdef int n_bits = _bits_for(keys.shape[0] // 5)
        reserve_zeroed(&self._memory, (<Py_ssize_t>1 << n_bits) * sizeof(uint64_t))
        self._shift = 64 - n_bits
        for index in range(keys.shape[0]):
            (<uint64_t*>self._memory.data)[keys[index] >> self._shift] |= three_bits(keys[index])

    def __dealloc__(self):
        release(&self._memory)
