# A str as the search reads it. Whoever makes a Text keeps the str alive.

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

from .tables cimport Candidate

# Rules for the place before a character.
cdef enum:
    CUT = 1                   # a boundary must fall here
    JOIN = 2                  # none may


cdef struct ForcedToken:
    int32_t start
    int32_t end
    int32_t first_word


cdef struct Text:
    const void* data
    int kind                  # bytes a character
    Py_ssize_t length
    const uint8_t* rules      # length + 1 of them, or NULL
    const ForcedToken* forced  # in order, and then one that starts at -1
    const Candidate* forced_words
    Py_ssize_t n_forced_words


cdef inline Text text_of(str text) noexcept:
    return Text(PyUnicode_DATA(text), PyUnicode_KIND(text), len(text), NULL, NULL, NULL, 0)


cdef inline uint32_t read(const Text* text, Py_ssize_t at) noexcept nogil:
    if text.kind == 2:
        return (<const uint16_t*>text.data)[at]
    if text.kind == 1:
        return (<const uint8_t*>text.data)[at]
    return (<const uint32_t*>text.data)[at]


cdef inline Text constrained_text_of(str text, rules) except *:
    """`rules` is None, or the three byte strings that `constraints.compile_rules` makes."""
    cdef Text result = text_of(text)
    cdef bytes places, forced, words
    if rules is not None:
        places, forced, words = rules
        result.rules = <const uint8_t*><const char*>places
        result.forced = <const ForcedToken*><const char*>forced
        result.forced_words = <const Candidate*><const char*>words
        result.n_forced_words = len(words) // sizeof(Candidate)
    return result


cdef inline bint continues(const Text* text, Py_ssize_t at) noexcept nogil:
    """Whether a token may go on to take this character."""
    return at < text.length and (text.rules == NULL or not text.rules[at] & CUT)
