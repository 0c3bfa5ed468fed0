cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t

from .word_table cimport WordC, WordTable

cdef enum:
    NO_PARTICLE = -1
    NO_HEAD = -1


cdef enum Kind:           # stored attachers depend on the values
    NOUN_PHRASE
    VERB_PHRASE
    ADJECTIVE_PHRASE
    COPULA_PHRASE
    OTHER_PHRASE = 5


cdef struct TokenPlaceC:
    int32_t word_id
    uint8_t starts_sentence
    uint8_t after_space
    uint8_t label               # the chunker's


cdef struct HiddenCaseC:
    int8_t particle             # NO_PARTICLE if the noun fills no case
    float probability


cdef struct PhraseC:
    int32_t start               # these three are token indices
    int32_t stop
    int32_t content             # the last noun, or the verb (the noun, in 勉強する)
    int32_t head                # these four are phrase indices, or NO_HEAD
    int32_t first_case          # of a predicate
    int32_t next_case           # of the same predicate
    int32_t modified            # the noun that a verb's clause describes
    float probability           # of `head`, or of a verb's `modified`. -1 if a parser chose
    HiddenCaseC hidden          # of a topic, or of a verb's `modified`
    Py_UCS4 last_char          # of the words, without punctuation
    Py_UCS4 second_last_char
    int32_t quote_depth
    uint8_t kind
    int8_t particle             # NO_PARTICLE unless this is a case phrase
    uint8_t voice
    uint8_t is_verbal_noun
    uint8_t has_topic           # には, でも
    uint8_t has_comma


@cython.final
cdef class Phrases:
    cdef readonly WordTable table
    cdef TokenPlaceC* tokens
    cdef Py_ssize_t n_tokens
    cdef PhraseC* phrases
    cdef Py_ssize_t length
    cdef int32_t* sentence_stops    # phrase indices
    cdef Py_ssize_t n_sentences

    @staticmethod
    cdef Phrases allocate(WordTable table, Py_ssize_t n_tokens)
    cdef int find(self) except -1
    cdef int _find_in(self, int32_t start, int32_t stop, int tag_set) except -1
    cdef int _label(self, int32_t start, int32_t stop, int tag_set) except -1
    cdef int32_t _next_token(self, int32_t token, int32_t stop) noexcept
    cdef int32_t _aside_end(self, int32_t start, int32_t stop) noexcept
    cdef void _end_sentence(self) noexcept
    cpdef bint can_modify(self, int32_t verb) noexcept
    cdef int32_t noun_start(self, const PhraseC* phrase) noexcept
    cdef str noun_of(self, const PhraseC* phrase)
    cdef str verb_of(self, const PhraseC* phrase)
    cdef str _joined(self, int32_t first, int32_t last, str text)


cdef inline const WordC* word_at(Phrases phrases, Py_ssize_t token) noexcept:
    return phrases.table.words + phrases.tokens[token].word_id


cdef inline bint has_noun(const PhraseC* phrase) noexcept:
    return phrase.kind == NOUN_PHRASE or phrase.kind == COPULA_PHRASE


cdef inline void link(PhraseC* phrases, int32_t case, int32_t head) noexcept:
    """Attaches a case phrase. Link from right to left, and a head's cases are in text order."""
    phrases[case].head = head
    if head != NO_HEAD:
        phrases[case].next_case = phrases[head].first_case
        phrases[head].first_case = case
