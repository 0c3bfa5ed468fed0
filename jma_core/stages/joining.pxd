cimport cython
from libc.stdint cimport int32_t, uint64_t

from ..base.arena cimport Arena
from ..base.strings cimport Str
from ..base.table cimport Table
from ..lattice.entry cimport EntryC
from ..lattice.tokens cimport Tokens


cdef struct TagC:
    Str name
    Str code
    int pos                   # an index in UNIVERSAL_POS
    bint inflects


cdef struct RecipeC:
    TagC tag
    Py_ssize_t head           # the part with whose lemma the joined one ends
    bint is_long_unit         # and so follows NINJAL's habits
    uint64_t key              # stands for the rest, given the parts


cdef Str inflected_norm(Arena arena, const EntryC* entry, Str surface) except *


@cython.final
cdef class Joiner:
    cdef object _profile
    cdef bytes _column_values  # for each column, an index among EntryC's strings, or 0
    cdef int _n_tag_columns
    cdef bint _has_pronunciation
    cdef Arena _tags, _scratch, _memory
    cdef Table _joined

    cdef TagC tag(self, str name) except *
    cdef int32_t join(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t n_parts, const RecipeC* recipe
    ) except 0
    cdef int _make(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t n_parts, const RecipeC* recipe,
        EntryC* joined,
    ) except -1
    cdef Str _feature(self, const EntryC* entry) except *
    cdef Str _retagged_feature(self, Str feature, Str tag) except *
