"""Numbers 64-bit keys in the order of their arrival: the index of every sparse table here."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free, malloc, realloc
from libc.string cimport memset

import numpy as np

cdef uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15


@cython.final
cdef class KeyIndex:
    def __cinit__(self, const uint64_t[::1] keys=None):
        cdef Py_ssize_t k
        self._resize(4)
        if keys is not None:
            with nogil:
                for k in range(keys.shape[0]):
                    self.add(keys[k])

    def __dealloc__(self):
        free(self._keys)
        free(self._slots)

    def __len__(self):
        return self._size

    def keys(self):
        if self._size == 0:
            return np.zeros(0, np.uint64)
        return np.array(<uint64_t[:self._size]> self._keys)

    def find_all(self, const uint64_t[::1] keys):
        """The number of each key, or -1."""
        numbers = np.empty(keys.shape[0], np.int32)
        cdef int32_t[::1] found = numbers
        cdef Py_ssize_t k
        with nogil:
            for k in range(keys.shape[0]):
                found[k] = self.find(keys[k])
        return numbers

    def add_all(self, const uint64_t[::1] keys):
        """The number of each key. New keys get the next numbers."""
        numbers = np.empty(keys.shape[0], np.int32)
        cdef int32_t[::1] found = numbers
        cdef Py_ssize_t k
        with nogil:
            for k in range(keys.shape[0]):
                found[k] = self.add(keys[k])
        return numbers

    cdef int32_t find(self, uint64_t key) noexcept nogil:
        return self._slots[self._slot_of(key)]

    cdef int32_t add(self, uint64_t key) except -1 nogil:
        cdef uint64_t slot = self._slot_of(key)
        if self._slots[slot] < 0:
            if self._size == <int64_t> 1 << (self._bits - 1):
                self._resize(self._bits + 1)
                slot = self._slot_of(key)
            self._keys[self._size] = key
            self._slots[slot] = <int32_t> self._size
            self._size += 1
        return self._slots[slot]

    cdef uint64_t _slot_of(self, uint64_t key) noexcept nogil:
        cdef uint64_t mask = (<uint64_t> 1 << self._bits) - 1
        cdef uint64_t slot = ((key ^ (key >> 29)) * GOLDEN_RATIO) >> (64 - self._bits)
        while self._slots[slot] >= 0 and self._keys[self._slots[slot]] != key:
            slot = (slot + 1) & mask
        return slot

    cdef int _resize(self, int bits) except -1 nogil:
        """Makes 2**bits slots, of which at most half will be used."""
        cdef size_t n_slots = <size_t> 1 << bits
        cdef int64_t number
        if bits > 32:
            raise MemoryError("A table holds at most 2**31 keys.")
        cdef uint64_t* keys = <uint64_t*> realloc(self._keys, n_slots // 2 * sizeof(uint64_t))
        if keys == NULL:
            raise MemoryError()
        self._keys = keys
        cdef int32_t* slots = <int32_t*> malloc(n_slots * sizeof(int32_t))
        if slots == NULL:
            raise MemoryError()
        memset(slots, 0xFF, n_slots * sizeof(int32_t))
        free(self._slots)
        self._slots = slots
        self._bits = bits
        for number in range(self._size):
            slots[self._slot_of(keys[number])] = <int32_t> number
        return 0
