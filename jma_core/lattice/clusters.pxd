from libc.stdint cimport int32_t, uint8_t, uint32_t

from .text cimport Text

# Character types, which the hybrid model's features use.
cdef enum:
    EDGE, SYMBOL, KANJI, HIRAGANA, KATAKANA, LOWER_CASE, DIGIT, KANJI_NUMERAL
    LONG_MARK, OPAQUE, NUMBER_MARK, SMALL_KANA, UPPER_CASE, MIDDLE_DOT, BLANK, OTHER_LETTER

# A character's property byte holds its type, and these.
cdef enum:
    TYPE_MASK = 15
    SPECIAL = 16              # it may fold, or start more than a cluster of one
    EXTENDS = 32              # it may belong to the cluster before it

cdef enum:
    PLAIN, EMOJI, ADDRESS, KAOMOJI


cdef struct Cluster:
    uint32_t key              # what tries look up: a character, or a hash of several
    uint32_t base             # its first character, normalised
    int32_t end
    int32_t kind


cdef const uint8_t* character_properties() noexcept nogil
cdef uint32_t compose(uint32_t base, uint32_t mark) noexcept nogil
cdef uint32_t fold(uint32_t character) noexcept nogil
cdef Cluster read_cluster(const Text* text, Py_ssize_t at) noexcept nogil


cdef inline bint is_astral_kanji(uint32_t character) noexcept nogil:
    return 0x20000 <= character < 0x40000


cdef inline bint is_selector(uint32_t character) noexcept nogil:
    return 0xFE00 <= character <= 0xFE0F or 0xE0100 <= character <= 0xE01EF


cdef inline bint is_dash(uint32_t character) noexcept nogil:
    return character == c'-' or 0x2010 <= character <= 0x2015 or character == 0x2212
