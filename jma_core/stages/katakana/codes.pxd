# Katakana as one byte a character: its code point less 0x30A0. 0 is anything else.

from libc.stdint cimport uint8_t, uint64_t


cdef enum:
    DOT = 0x5B
    PAD = 0x5F      # beyond the ends of a run
    N_CODES = 0x60


cdef bint can_start(uint8_t code) noexcept
cdef uint8_t code_of(Py_UCS4 character) noexcept
cdef void fold_codes(const uint8_t* codes, Py_ssize_t n_codes, uint8_t* folded) noexcept
cdef Py_ssize_t read_codes(
    str text, Py_ssize_t start, Py_ssize_t stop, uint8_t* codes, Py_ssize_t* offsets,
    Py_ssize_t most,
) noexcept


cdef inline uint64_t extend_hash(uint64_t hashed, uint64_t value) noexcept:
    hashed = (hashed + value + 1) * 0x9E3779B97F4A7C15ULL
    return hashed ^ (hashed >> 29)
