from libc.stdint cimport uint32_t, uint64_t

from .strings cimport Str

cdef enum:
    MAX_FITTED_CHARS = 63     # so that a set of places in a word is 64 bits


cdef struct Chars:
    uint32_t codes[MAX_FITTED_CHARS]
    int size


cdef bint to_katakana_chars(Str text, Chars* chars) noexcept nogil
cdef uint64_t known_ends(
    const Chars* spelling, int first, int stop, const Chars* reading, int start
) except? 0
cdef bint is_known_reading(Str spelling, Str reading) except -1
