cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t

cdef enum:
    NO_PARTICLE = -1
    NO_HEAD = -1
    N_VERB_FORMS = 8      # the values of Voice


cdef enum Kind:
    NOUN_PHRASE
    VERB_PHRASE
    ADJECTIVE_PHRASE
    COPULA_PHRASE
    PARTICLE_VERB         # the verb in について, による or という
    OTHER_PHRASE


cdef struct WordC:
    uint32_t lemma_hash
    Py_UCS4 last_char
    Py_UCS4 second_last_char   # 0 in a word of one character
    uint8_t role
    uint8_t traits
    int8_t particle
    uint8_t voice


cdef struct PhraseC:
    int32_t start               # these four are token indices
    int32_t stop
    int32_t content             # the last noun, or the verb (the noun, in 勉強する)
    int32_t noun                # the argument's noun: `content`, but for a compound particle
    int32_t head                # these three are phrase indices, or NO_HEAD
    int32_t first_case          # of a predicate
    int32_t next_case           # of the same predicate
    float probability           # of `head`
    Py_UCS4 last_char          # of the words, without punctuation
    Py_UCS4 second_last_char
    int32_t quote_depth
    uint8_t kind
    int8_t particle             # NO_PARTICLE unless this is a case phrase
    uint8_t voice
    uint8_t is_verbal_noun
    uint8_t has_topic           # には, でも
    uint8_t has_comma
    uint8_t is_bound            # the noun and particle that start a compound particle


@cython.final
cdef class WordTable:
    cdef WordC* words
    cdef Py_ssize_t _capacity
    cdef dict _ids
    cdef readonly list lemmas
    cdef list _verb_names

    cpdef int32_t add(self, str surface, str tag, str lemma) except -1


@cython.final
cdef class Phrases:
    cdef readonly WordTable table
    cdef int32_t* word_ids
    cdef uint8_t* starts_sentence
    cdef Py_ssize_t n_tokens
    cdef PhraseC* phrases
    cdef Py_ssize_t length
    cdef int32_t* sentence_stops    # phrase indices
    cdef Py_ssize_t n_sentences

    @staticmethod
    cdef Phrases allocate(WordTable table, Py_ssize_t n_tokens)
    cdef void find(self) noexcept
    cdef void _find_in(self, int32_t start, int32_t stop) noexcept
    cdef int32_t _aside_end(self, int32_t start, int32_t stop) noexcept
    cdef void _end_sentence(self) noexcept
    cdef str noun_of(self, const PhraseC* phrase)
    cdef str verb_of(self, const PhraseC* phrase)


cdef inline const WordC* word_at(Phrases phrases, Py_ssize_t token) noexcept:
    return phrases.table.words + phrases.word_ids[token]


cdef inline void link(PhraseC* phrases, int32_t case, int32_t head) noexcept:
    """Attaches a case phrase. Link from right to left, and a head's cases are in text order."""
    phrases[case].head = head
    if head != NO_HEAD:
        phrases[case].next_case = phrases[head].first_case
        phrases[head].first_case = case


cdef inline int32_t argument_start(const PhraseC* phrase) noexcept:
    return (phrase - 1).start if phrase.kind == PARTICLE_VERB else phrase.start
