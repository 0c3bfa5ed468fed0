from libc.stdint cimport int32_t

from .tables cimport TablesC
from .tokens cimport TokenSpanC


cdef struct ListedWord:       # an occurrence in the text
    int32_t start
    int32_t end
    int32_t entry


cdef Py_ssize_t apply_listed_words(
    const TablesC* tables, TokenSpanC* spans, Py_ssize_t n_spans, const ListedWord* words,
    Py_ssize_t n_words,
) noexcept nogil
