cimport cython
from libc.stdint cimport int32_t

from .entry cimport Entry


cdef struct TokenSpanC:
    int32_t start     # in characters of the original text
    int32_t end
    int32_t entry     # an id in the EntryTable, or -1 - i for made_up[i]
    int32_t pos       # an index in UNIVERSAL_POS; 0 leaves it to the entry


cdef class EntryTable:
    cdef list _cache
    cdef object _read

    cdef Entry get(self, Py_ssize_t entry_id)


@cython.final
cdef class Tokens:
    cdef readonly str text
    cdef readonly EntryTable entries
    cdef TokenSpanC* spans
    cdef Py_ssize_t length
    cdef list made_up

    @staticmethod
    cdef Tokens create(str text, EntryTable entries, const TokenSpanC* spans, Py_ssize_t length)
    cdef Entry entry_at(self, Py_ssize_t index)
    cdef int32_t id_of(self, Entry entry) except? -1
