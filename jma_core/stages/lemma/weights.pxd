cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t

from ...base.buffer cimport prefetch
from ...base.strings cimport Str, lit, next_char
from ...base.table cimport Table, mix

# A feature's key is 48 bits of context and then a 16-bit label. Only the context picks the slot,
# so that one look-up finds what a context says of every reading of a word.
cdef struct SlotC:
    uint32_t check    # 0 in an empty slot
    uint16_t label
    int16_t weight    # in 1/WEIGHT_UNIT


cdef enum:
    # MeCab's costs are added to scores as they are, so this also says how far to trust them.
    WEIGHT_UNIT = 1500
    MAX_LISTINGS = 48


cdef struct ListingC:
    Str reading
    char source       # one of the kinds in tables.py


cdef struct ListingsC:
    int size
    ListingC items[MAX_LISTINGS]


cdef inline uint64_t extended(uint64_t total, Str text) noexcept nogil:
    """The hash of a + b is a's hash × b's factor + b's hash, so spans need no strings."""
    cdef Py_ssize_t at = 0
    if text.data == NULL:
        text = lit("None")
    while at < text.size:
        total = total * 0x100000001B3ULL + next_char(text, &at)
    return total


cdef inline uint64_t spaced(uint64_t total, Str text) noexcept nogil:
    return extended(extended(total, lit(" ")), text)


# The keys of texts that are some words with spaces between them.
cdef inline uint64_t key1(Str a) noexcept nogil:
    return mix(extended(0, a), 0)


cdef inline uint64_t key2(Str a, Str b) noexcept nogil:
    return mix(spaced(extended(0, a), b), 0)


cdef inline uint64_t key3(Str a, Str b, Str c) noexcept nogil:
    return mix(spaced(spaced(extended(0, a), b), c), 0)


cdef inline uint64_t key4(Str a, Str b, Str c, Str d) noexcept nogil:
    return mix(spaced(spaced(spaced(extended(0, a), b), c), d), 0)


cdef inline uint64_t key5(Str a, Str b, Str c, Str d, Str e) noexcept nogil:
    return mix(spaced(spaced(spaced(spaced(extended(0, a), b), c), d), e), 0)


cdef inline Str said(bint truth) noexcept nogil:
    return lit("True") if truth else lit("False")


cdef inline Str digit(unsigned value) noexcept nogil:
    return Str(<const char*>"0123456789" + value % 10, 1)


cdef inline uint64_t feature_key(uint64_t context, uint16_t label) noexcept nogil:
    return context >> 16 << 16 | label


cdef inline uint32_t check_of(uint64_t context) noexcept nogil:
    return <uint32_t>(context >> 16) | 1


cdef inline uint64_t three_bits(uint64_t key) noexcept nogil:
    return 1ULL << (key & 63) | 1ULL << (key >> 6 & 63) | 1ULL << (key >> 12 & 63)


cdef void read_listings(Str lines, Py_ssize_t at, Str spelling, ListingsC* listings) noexcept nogil


@cython.final
cdef class ModelTables:
    cdef list _views
    cdef const SlotC* slots
    cdef int shift
    cdef const uint64_t* _filter      # a Bloom filter of the phrases, which reads one word a key
    cdef int _filter_shift
    cdef Str _lines
    cdef Table _phrases, _meanings
    cdef bint uses_goshu
    cdef readonly bint uses_lists

    cdef int weight(self, uint64_t key) noexcept nogil
    cdef void listed(self, Str spelling, ListingsC* listings) noexcept nogil

    cdef inline long long meaning(self, Str spelling, Str reading) noexcept nogil:
        """Packed as in tables.py, or -1."""
        return self._meanings.get(key2(spelling, reading))

    cdef inline void expect_phrase(self, uint64_t key) noexcept nogil:
        prefetch(self._filter + (key >> self._filter_shift))

    cdef inline bint may_list(self, uint64_t key) noexcept nogil:
        cdef uint64_t bits = three_bits(key)
        return self._filter[key >> self._filter_shift] & bits == bits
