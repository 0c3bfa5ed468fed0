cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t

from ..base.buffer cimport Buffer
from ..stages.units.words cimport UnitWordC

cdef enum:
    N_TAG_SETS = 3        # UniDic's, IPAdic's and Juman's
    N_VERB_FORMS = 8      # the values of Voice


cdef struct WordC:
    uint32_t lemma_hash
    Py_UCS4 last_char
    Py_UCS4 second_last_char   # 0 in a word of one character
    uint8_t role
    uint8_t traits
    int8_t particle
    uint8_t voice
    uint8_t tag_sets           # a bit for each that has the word's tag
    uint8_t described          # a bit for each of `units` that is filled in
    UnitWordC units[N_TAG_SETS]


@cython.final
cdef class WordTable:
    cdef WordC* words
    cdef Buffer _memory
    cdef dict _ids
    cdef list keys             # (surface, tag, lemma)
    cdef list _verb_names

    cpdef int32_t add(self, str surface, str tag, str lemma) except -1
    cdef int describe(self, int32_t word_id, int tag_set) except -1
    cdef str verb_name(self, int32_t word_id, str ending, int voice)


cdef inline str surface_of(WordTable table, int32_t word_id):
    return (<tuple>table.keys[word_id])[0]


cdef inline str lemma_of(WordTable table, int32_t word_id):
    return (<tuple>table.keys[word_id])[2]
