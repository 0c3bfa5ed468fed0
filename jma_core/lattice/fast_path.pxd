cimport cython
from libc.stdint cimport int32_t

from ..base.buffer cimport Buffer
from .best_path cimport Search
from .patterns cimport Cutter, PatternsC
from .tables cimport TablesC
from .text cimport Text
from .tokens cimport TokenSpanC


cdef inline Text text_between(const Text* text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef const char* data = <const char*>text.data + start * text.kind
    return Text(data, text.kind, end - start, NULL, NULL, NULL, 0)


@cython.final
cdef class FastSearch:
    cdef TokenSpanC* spans    # the results of each `run` since n_spans was cleared
    cdef Py_ssize_t n_spans
    cdef Cutter cutter

    cdef Search lattice
    cdef const TablesC* tables
    cdef const Text* text
    cdef Buffer span_buffer, draft_buffer, rule_buffer, list_buffer, walk_buffer, choice_buffer

    cdef int run(
        self, const TablesC* tables, const PatternsC* patterns, const Text* text, bint with_entries
    ) except -1 nogil
    cdef int keep(self, const TokenSpanC* spans, Py_ssize_t n) except -1 nogil
    cdef int add_user_words(self, const TokenSpanC* draft, Py_ssize_t n) except -1 nogil
    cdef int search_again(self, const TokenSpanC* draft, Py_ssize_t n) except -1 nogil
    cdef int32_t entry_of_unknown(
        self, const TokenSpanC* span, int32_t start, int32_t end
    ) except -1 nogil
    cdef int list_homographs(self, const TokenSpanC* spans, Py_ssize_t n) except -1 nogil
    cdef int choose_entries(self, TokenSpanC* spans, Py_ssize_t n) except -1 nogil
