cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...lattice.entries cimport EntryTable
from ...lattice.entry cimport EntryC
from .choices cimport HomographC, HomographsC

cdef enum:               # the values that `revise` writes, as bits
    READING = 1
    PRONUNCIATION = 2
    LEMMA_READING = 4
    NORM = 8
    GOSHU = 16
    N_REVISED = 5


cdef struct TokenRecordC:  # of sys.dic
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id
    int16_t cost
    uint32_t feature
    uint32_t unused


cdef struct PieceC:
    Py_ssize_t start_byte
    Py_ssize_t end_byte
    int32_t entry


@cython.final
cdef class Homographs:
    cdef EntryTable entries
    cdef int32_t n_words
    cdef list _views
    cdef const TokenRecordC* _records
    cdef const uint16_t* _added_ids
    cdef const int16_t* _matrix
    cdef Py_ssize_t _n_right_ids
    cdef int _columns[N_REVISED]

    cdef HomographsC find(self, Arena arena, const Str* spellings, int n_spellings) except *
    cdef HomographsC find_added(self, Arena arena, Str spelling) except *
    cdef int cheapest_pieces(self, Arena arena, Str surface, PieceC* pieces) except -1
    cdef int revise(self, Arena arena, EntryC* entry, int values) except -1

    cdef inline const int16_t* connection(self, uint16_t right_id, uint16_t left_id) noexcept:
        return self._matrix + left_id * self._n_right_ids + right_id


cdef EntryC* copy_of(Arena arena, const EntryC* entry) except NULL
cdef const EntryC* with_tag_of(Arena arena, const EntryC* entry, const EntryC* token) except NULL
cdef bint is_name(const EntryC* entry) noexcept


cdef inline HomographC made_up(HomographC like, const EntryC* entry) noexcept:
    like.id, like.entry = -1, entry
    return like
