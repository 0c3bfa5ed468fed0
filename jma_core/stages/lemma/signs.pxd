from libc.stdint cimport uint64_t

from ...base.strings cimport Str
from ...lattice.tokens cimport TokenSpanC
from .choices cimport WordC


cdef struct PassageC:    # a text and its words
    int kind             # of the str
    const void* characters
    Py_ssize_t n_chars
    const TokenSpanC* spans
    const WordC** words
    Py_ssize_t n_words


cdef struct SaidC:
    Str reading          # None where no rule applies
    bint is_moved        # its number says it: ¥680


cdef bint is_sign(uint64_t spelling) noexcept
cdef SaidC sign_said(const PassageC* passage, Py_ssize_t index) noexcept
cdef Str currency_before(const PassageC* passage, Py_ssize_t first) noexcept
cdef Py_ssize_t number_stop(const PassageC* passage, Py_ssize_t first, bint* has_counter) noexcept
cdef int layout_of(
    const PassageC* passage, Py_ssize_t first, Py_ssize_t stop, bint has_counter
) noexcept
