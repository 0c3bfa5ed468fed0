cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from ...base.buffer cimport Buffer

cdef enum:
    MAX_CHOICES = 12
    MAX_PHRASE_TOKENS = 5
    N_KINDS = 72
    N_DOMAINS = 12


cpdef enum Flag:
    CONTENT = 1          # a word that tells the topic
    HAS_KANJI = 2
    STARTS_PHRASE = 4
    IN_PHRASE = 8
    INFLECTED = 16
    NUMERAL = 32
    DIGITS = 64
    NUMBER_SIGN = 128    # may stand between numerals
    COUNTER = 256
    CUE = 512            # a counter's rule asks about it
    ENDS_SENTENCE = 1024
    CASE_PARTICLE = 2048
    FOREIGN = 4096       # not a word of this dictionary's making
    GENITIVE = 8192
    COUNTED = 16384      # a numeral and its counter in one word


cdef struct ChoiceC:
    uint32_t shape       # what features that hold for all words know of it
    int32_t prior        # the sum of its traits' weights
    int32_t cost
    int32_t entry        # the id of its one entry, or -1
    uint16_t label
    uint16_t domains
    uint16_t left_id
    uint16_t right_id
    uint8_t left_kind
    uint8_t right_kind
    uint8_t category
    int8_t parts[MAX_PHRASE_TOKENS]   # in a phrase, each token's own choice that it agrees with


cdef struct WordC:
    uint64_t identity
    uint64_t spelling
    uint64_t spelling_factor
    uint64_t base_spelling
    uint64_t base_factor
    uint32_t lexeme
    uint32_t tag
    uint32_t shape
    uint32_t first_char
    uint32_t last_char
    uint16_t flags
    uint16_t domains
    uint8_t category


@cython.final
@cython.no_gc
cdef class Site:
    cdef ChoiceC* c
    cdef int n_choices
    cdef readonly bint rewrites
    cdef readonly bint is_phrase
    cdef uint64_t key
    cdef ChoiceC _only
    cdef Buffer _memory
    cdef readonly str name
    cdef readonly list choices
    cdef list entries


@cython.final
@cython.no_gc
cdef class Word:
    cdef WordC c
    cdef readonly Site site
    cdef readonly str surface
    cdef readonly object usual
    cdef readonly list homographs
