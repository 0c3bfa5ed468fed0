cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint64_t

from ..base.arena cimport Arena
from ..base.strings cimport Str

cdef enum:
    N_ENTRY_STRINGS = 12      # EntryC starts with them


cdef struct EntryC:
    Str feature               # MeCab's feature string
    Str tag
    Str pos_code
    Str lemma                 # None: the token's own spelling
    Str norm                  # None: the token's own spelling
    Str reading
    Str pronunciation
    Str lemma_reading
    Str goshu
    Str inflection_type
    Str inflection_form
    Str spelling              # under which the dictionary lists it, if it does
    uint64_t key              # of a made-up entry: a hash of its values, which `kept_entry` sets
    int32_t id                # its place in the EntryTable, or -1 if a stage made it up
    uint8_t pos               # Universal POS out of context: an index in UNIVERSAL_POS
    int8_t accent             # -1: None
    uint8_t is_unknown
    uint8_t is_user


cdef const EntryC* kept_entry(Arena arena, const EntryC* entry, bint copy_strings) except NULL


@cython.final
@cython.no_gc
cdef class Entry:
    cdef readonly int id
    cdef readonly str feature
    cdef readonly str tag
    cdef readonly str pos_code
    cdef readonly str pos
    cdef readonly str lemma
    cdef readonly str norm
    cdef readonly str reading
    cdef readonly str pronunciation
    cdef readonly str lemma_reading
    cdef readonly str goshu
    cdef readonly str inflection_type
    cdef readonly str inflection_form
    cdef readonly bint is_unknown
    cdef readonly bint is_user
    cdef readonly object accent
    cdef tuple _features
    cdef object origin        # stands for the table in which `id` holds

    @staticmethod
    cdef Entry of_values(const EntryC* values)
    cdef int to_values(self, Arena arena, EntryC* values) except -1
