from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...lattice.entry cimport EntryC
from .weights cimport ListingsC

cdef enum:
    MAX_SOUND_CHANGES = 6


cdef Str normalized(Arena arena, Str text) except *
cdef Str plain_spelling(Arena arena, Str surface) except *
cdef Str widened(Arena arena, Str surface) except *
cdef bint is_alphabetic(Str text, bint or_numeric) noexcept
cdef int inflect(Arena arena, ListingsC* listings, Str surface, const EntryC* entry) except -1
cdef Str base_reading(Arena arena, Str surface, Str reading, const EntryC* entry) except *
cdef int sound_changes(Arena arena, Str reading, Str* forms) except -1
cdef Str pronunciation_of(Arena arena, Str surface, Str reading) except *
