cimport cython
from libc.stdint cimport int32_t

from ..base.arena cimport Arena
from ..base.buffer cimport Buffer
from .entries cimport EntryTable
from .entry cimport Entry, EntryC


cdef struct TokenSpanC:
    int32_t start     # in characters of the original text
    int32_t end
    int32_t entry     # an id in the EntryTable, or below 0 for a made-up entry
    int32_t pos       # an index in UNIVERSAL_POS; 0 leaves it to the entry


@cython.final
cdef class Tokens:
    cdef readonly str text
    cdef readonly EntryTable entries
    cdef TokenSpanC* spans
    cdef Py_ssize_t length
    cdef Buffer _made_up      # pointers to entries
    cdef int32_t _n_made_up
    cdef Arena _memory
    cdef list _owners

    @staticmethod
    cdef Tokens create(str text, EntryTable entries, const TokenSpanC* spans, Py_ssize_t length)
    cdef Tokens copy(self)
    cdef int values_at(self, Py_ssize_t index, EntryC* values) except -1 nogil
    # These two return the value for TokenSpanC.entry.
    cdef int32_t add_entry(self, const EntryC* values) except 0
    cdef int32_t borrow_entry(self, const EntryC* kept, owner) except 0
    # The same through Python objects, which is slower.
    cdef Entry entry_at(self, Py_ssize_t index)
    cdef int32_t id_of(self, Entry entry) except? -1

    cdef inline const EntryC* made_up(self, int32_t entry) noexcept nogil:
        return (<const EntryC**>self._made_up.data)[-1 - entry]
