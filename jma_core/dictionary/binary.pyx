"""Loops over the bytes of dictionary files, which are not trusted."""

from cpython.unicode cimport PyUnicode_Decode
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

cdef enum:
    _MAX_KEY_BYTES = 8192


def checksum(const uint8_t[::1] data, uint64_t seed=0):
    """Detects damage at the speed of memory. It is no defence against forgery."""
    cdef uint64_t[4] lanes = [seed, 1, 2, 3]
    cdef uint64_t word, total = data.shape[0]
    cdef Py_ssize_t at, lane, n_whole = data.shape[0] & ~31
    with nogil:
        for at in range(0, n_whole, 32):
            for lane in range(4):
                memcpy(&word, &data[at + 8 * lane], 8)
                word ^= lanes[lane]
                lanes[lane] = (word << 29 | word >> 35) * 0x9E3779B97F4A7C15ULL
        for at in range(n_whole, data.shape[0]):
            total = (total ^ data[at]) * 0x100000001B3ULL
        for lane in range(4):
            total = (total ^ lanes[lane]) * 0x100000001B3ULL
    return total


def darts_value(const int32_t[::1] units, bytes key):
    """Returns the value of a key in sys.dic's trie, or -1."""
    cdef Py_ssize_t label, at, base = units[0] if units.shape[0] else -1
    for label in [byte + 1 for byte in key] + [0]:
        at = base + label
        if base < 0 or 2 * at + 1 >= units.shape[0] or units[2 * at + 1] != base:
            return -1
        base = units[2 * at]
    return -base - 1 if base < 0 else -1


def darts_items(const int32_t[::1] units, str encoding):
    """Returns the keys of sys.dic's trie, their values and all its values, in order of value.

    A key that is not whole characters is left out. Raises ValueError on a broken trie.
    """
    import numpy as np

    cdef Py_ssize_t at, unit, base, length, n_units = units.shape[0] // 2
    cdef int32_t[::1] parents = np.full(n_units + 1, -1, np.int32)  # by base
    cdef char[_MAX_KEY_BYTES] key
    cdef bytes codec = encoding.encode()
    for unit in range(n_units):
        base = units[2 * unit]
        if 0 < base < n_units and (unit == 0 or units[2 * unit + 1]):
            parents[base] = <int32_t>unit
    rows = np.asarray(units)[:2 * n_units].reshape(-1, 2)
    leaves = np.flatnonzero((rows[:, 0] < 0) & (rows[:, 1] == np.arange(n_units)))
    leaves = leaves[np.argsort(~rows[leaves, 0])].astype(np.int32)
    cdef const int32_t[::1] leaf_view = leaves
    cdef uint8_t[::1] is_whole = np.ones(len(leaves), np.uint8)
    cdef list keys = []
    for at in range(leaf_view.shape[0]):
        unit = parents[leaf_view[at]]
        length = 0
        while unit:
            if unit < 0 or length == _MAX_KEY_BYTES:
                raise ValueError("a key has no start")
            base = <uint32_t>units[2 * unit + 1]
            if not 1 <= unit - base <= 256:
                raise ValueError("a key has a wrong byte")
            length += 1
            key[_MAX_KEY_BYTES - length] = <char>(unit - base - 1)
            unit = parents[base]
        try:
            keys.append(PyUnicode_Decode(&key[0] + _MAX_KEY_BYTES - length, length, codec, NULL))
        except UnicodeDecodeError:
            is_whole[at] = False
    return keys, ~rows[leaves[np.asarray(is_whole, bool)], 0], ~rows[leaves, 0]
