cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t

from ...base.buffer cimport Buffer, prefetch

# A feature's key is 48 bits of context and then a 16-bit label. Only the context picks the slot,
# so that one look-up finds what a context says of every reading of a word.
cdef struct SlotC:
    uint32_t check    # 0 in an empty slot
    uint16_t label
    int16_t weight    # in 1/WEIGHT_UNIT


cdef enum:
    # MeCab's costs are added to scores as they are, so this also says how far to trust them.
    WEIGHT_UNIT = 1500


cdef inline uint64_t mix(uint64_t left, uint64_t right) noexcept nogil:
    cdef uint64_t mixed = (left ^ (left >> 29)) * 0x9E3779B97F4A7C15ULL + right
    mixed = (mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93ULL
    return mixed ^ (mixed >> 32)


cdef inline uint64_t feature_key(uint64_t context, uint16_t label) noexcept nogil:
    return context >> 16 << 16 | label


cdef inline uint32_t check_of(uint64_t context) noexcept nogil:
    return <uint32_t>(context >> 16) | 1


cdef inline uint64_t three_bits(uint64_t key) noexcept nogil:
    return 1ULL << (key & 63) | 1ULL << (key >> 6 & 63) | 1ULL << (key >> 12 & 63)


@cython.final
cdef class Weights:
    cdef Buffer _memory
    cdef const SlotC* slots
    cdef int shift

    cdef int weight(self, uint64_t key) noexcept nogil


@cython.final
cdef class KeyFilter:
    cdef Buffer _memory
    cdef int _shift

    cdef inline void expect(self, uint64_t key) noexcept nogil:
        prefetch(<const uint64_t*>self._memory.data + (key >> self._shift))

    cdef inline bint may_hold(self, uint64_t key) noexcept nogil:
        cdef uint64_t bits = three_bits(key)
        return (<const uint64_t*>self._memory.data)[key >> self._shift] & bits == bits


cpdef uint64_t spelling_hash(str text) noexcept
cdef uint64_t spelling_factor(str text) noexcept
cpdef uint64_t text_key(str text) noexcept
