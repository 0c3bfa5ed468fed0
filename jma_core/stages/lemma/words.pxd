from libc.stdint cimport uint32_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...base.table cimport Table
from ...lattice.entry cimport EntryC
from .choices cimport DraftC, FullWordC, HomographC, HomographsC
from .counters cimport NumberRules
from .guesses cimport GuessC
from .homographs cimport Homographs
from .lists cimport Lists
from .weights cimport ListingsC, ModelTables


cdef class WordMaker:
    cdef Arena memory        # of all that its methods return
    cdef Homographs homographs
    cdef ModelTables model
    cdef Lists lists         # None for a model of version 1
    cdef NumberRules rules
    cdef Table _unknown_ids, _said_as
    cdef list _pronunciations

    cdef const FullWordC* word(self, Str written, const EntryC* token) except NULL
    cdef int listings(self, Str spelling, ListingsC* listings) except -1
    cdef Str goshu(self, const EntryC* entry) noexcept
    cdef HomographC with_reading(self, Str surface, HomographC base, Str reading) except *
    cdef int forget(self) except -1
    cdef GuessC compose(self, Str surface) except *
    cdef long long _meaning(self, const EntryC* entry) noexcept
    cdef HomographsC _homographs_of(self, Str written, Str surface, const EntryC* token) except *
    cdef int _add_stand_ins(
        self, Str surface, const EntryC* token, HomographsC homographs, HomographsC* candidates
    ) except -1
    cdef int _add_listed(
        self, Str surface, HomographC usual, HomographsC* candidates, ListingsC* listings
    ) except -1
    cdef int _add_usual(
        self, Str surface, const EntryC* token, HomographC like, HomographsC* candidates,
        ListingsC* usual,
    ) except -1
    cdef int _draft(
        self, Str surface, const EntryC* token, HomographC candidate, DraftC* draft
    ) except -1
    cdef int _describe(
        self, Str surface, const EntryC* token, HomographC candidate, const ListingsC* listings,
        Str guess, DraftC* draft,
    ) except -1
    cdef uint32_t _flags(self, Str surface, const EntryC* token) except? 0
