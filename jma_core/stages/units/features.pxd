# The chunker's features, as hashes. A model depends on every detail: see MODEL_VERSION.

from libc.stdint cimport uint32_t, uint64_t

from .words cimport FUNCTION, UnitWordC

cdef enum:
    N_CONTEXTS = 2
    N_LABEL_FEATURES = 24
    N_TAG_FEATURES = 13


cdef inline uint32_t key_of(uint64_t kind, uint64_t a, uint64_t b, uint64_t c) noexcept nogil:
    cdef uint64_t mixed = (
        (a + (kind << 32)) * 0x9E3779B97F4A7C15ULL
        + b * 0xC2B2AE3D27D4EB4FULL
        + c * 0x165667B19E3779F9ULL
    )
    return <uint32_t>((mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93ULL >> 32)


cdef inline uint32_t context_key(const UnitWordC* word, int which) noexcept nogil:
    """Names a context that may settle the word's label, so that no feature is needed."""
    cdef const UnitWordC* before = word - 1
    if which == 0:
        return key_of(100, word.spelling, word.tag, before.tag)
    return key_of(101, before.spelling, before.tag, word.tag)


cdef inline void label_features(const UnitWordC* c, uint32_t* keys) noexcept nogil:
    """The five words are a to e, and the label is c's."""
    cdef const UnitWordC* a = c - 2
    cdef const UnitWordC* b = c - 1
    cdef const UnitWordC* d = c + 1
    cdef const UnitWordC* e = c + 2
    cdef uint32_t tags = b.tag << 8 | c.tag, majors = b.major_tag << 8 | c.major_tag
    keys[0] = key_of(0, b.spelling, c.major_tag, 0)
    keys[1] = key_of(1, c.spelling, b.major_tag, 0)
    keys[2] = key_of(2, tags, c.gap, 0)
    keys[3] = key_of(3, b.spelling, tags, 0)
    keys[4] = key_of(4, c.spelling, tags, 0)
    keys[5] = key_of(5, b.spelling, c.spelling, 0)
    keys[6] = key_of(6, c.spelling, d.spelling, 0)
    keys[7] = key_of(7, c.spelling, d.tag, 0)
    keys[8] = key_of(8, tags, a.tag, 0)
    keys[9] = key_of(9, tags, d.tag, 0)
    keys[10] = key_of(10, majors, d.spelling, 0)
    keys[11] = key_of(11, a.spelling, b.spelling, c.first_char)
    keys[12] = key_of(12, b.spelling, c.spelling, d.first_char)
    keys[13] = key_of(13, c.spelling, d.spelling, e.first_char)
    keys[14] = key_of(14, a.tag, b.spelling, c.major_tag)
    keys[15] = key_of(15, b.last_char, majors, 0)
    keys[16] = key_of(16, c.first_char, majors, 0)
    keys[17] = key_of(17, c.last_char, majors, 0)
    keys[18] = key_of(18, b.shape, c.shape, majors)
    keys[19] = key_of(19, majors, d.major_tag, e.tag)
    keys[20] = key_of(20, c.spelling, d.first_char, e.spelling)
    keys[21] = key_of(21, b.tag, c.major_tag, 0)
    keys[22] = key_of(22, b.major_tag, c.tag, 0)
    keys[23] = key_of(23, c.spelling, 0, 0)


cdef inline uint32_t unit_kind(const UnitWordC* first, const UnitWordC* last) noexcept nogil:
    """Units of one kind choose among the same few tags."""
    return key_of(102, last.tag, first == last, first.label == FUNCTION)


cdef inline void tag_features(
    const UnitWordC* first, const UnitWordC* last, uint32_t* keys
) noexcept nogil:
    cdef uint32_t kind = unit_kind(first, last), spelling = 0, tags = 0
    cdef const UnitWordC* before = first - 1
    cdef const UnitWordC* after = last + 1
    cdef const UnitWordC* word = first
    while word <= last:
        spelling, tags = spelling * 31 + word.spelling, tags * 131 + word.tag
        word += 1
    keys[0] = key_of(50, kind, 0, 0)
    keys[1] = key_of(51, kind, spelling, 0)
    keys[2] = key_of(52, kind, tags, 0)
    keys[3] = key_of(53, kind, last.spelling, 0)
    keys[4] = key_of(54, kind, first.spelling, 0)
    keys[5] = key_of(55, kind, first.tag, 0)
    keys[6] = key_of(56, kind, after.spelling, 0)
    keys[7] = key_of(57, kind, after.tag, 0)
    keys[8] = key_of(58, kind, before.tag, 0)
    keys[9] = key_of(59, kind, last.spelling, after.spelling)
    keys[10] = key_of(60, kind, last.spelling, (last - 1).tag)
    keys[11] = key_of(61, kind, first.shape, last.shape)
    keys[12] = key_of(62, kind, after.spelling, (after + 1).tag)
