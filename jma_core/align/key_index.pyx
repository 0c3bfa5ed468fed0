"""Numbers 64-bit keys in the order of their arrival: the index of every sparse table here."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint64_t

import numpy as np


@cython.final
cdef class KeyIndex:
    def __cinit__(self, keys=None):
        self._numbers, self._keys = Table(), [np.zeros(0, np.uint64)]
        if keys is not None:
            self.add_all(keys)

    def __len__(self):
        return self._numbers.size

    def keys(self):
        return np.concatenate(self._keys)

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
        if self._numbers.size + keys.shape[0] > INT32_MAX:
            raise MemoryError("A table holds at most 2**31 keys.")
        numbers = np.empty(keys.shape[0], np.int32)
        cdef int32_t[::1] found = numbers
        cdef uint64_t[::1] added = np.empty(keys.shape[0], np.uint64)
        cdef Py_ssize_t k, n_added = 0
        with nogil:
            for k in range(keys.shape[0]):
                found[k] = self.find(keys[k])
                if found[k] < 0:
                    found[k] = <int32_t>self._numbers.size
                    self._numbers.put(keys[k], found[k])
                    added[n_added] = keys[k]
                    n_added += 1
        self._keys.append(np.asarray(added)[:n_added].copy())
        return numbers
