# A bit table of the first three characters of the user words. The trie of a long list does not
# stay in the processor's cache, and this spares most cells the walk in it.

from libc.stdint cimport uint32_t


cdef inline uint32_t opening_row(uint32_t first, uint32_t second, uint32_t mask) noexcept nogil:
    return (first * 0x9E3779B1U + second * 0x85EBCA6BU) >> 10 & mask


cdef inline bint may_open(
    const uint32_t* rows, uint32_t mask, uint32_t first, uint32_t second, uint32_t third
) noexcept nogil:
    """Takes the trie's codes. A word of one character has the row of a second code 0."""
    return (
        rows[opening_row(first, second, mask)] | rows[opening_row(first, 0, mask)]
    ) >> (third & 31) & 1
