"""Builds the table that openings.pxd reads."""

from libc.stdint cimport int32_t, int64_t, uint32_t


def build_openings(const int32_t[::1] codes not None, const int64_t[::1] offsets not None):
    """Key k is codes[offsets[k]:offsets[k + 1]]. The number of rows is a power of two."""
    import numpy as np

    cdef Py_ssize_t key, at, length, n_keys = offsets.shape[0] - 1
    table = np.zeros(1 << min(max(int(n_keys).bit_length() - 1, 10), 22), np.uint32)
    cdef uint32_t[::1] rows = table
    cdef uint32_t row, mask = rows.shape[0] - 1
    for key in range(n_keys):
        at, length = offsets[key], offsets[key + 1] - offsets[key]
        if length:
            row = opening_row(codes[at], codes[at + 1] if length > 1 else 0, mask)
            rows[row] |= 1U << (codes[at + 2] & 31) if length > 2 else 0xFFFFFFFFU
    return table
