cimport cython
from libc.stdint cimport int32_t, uint64_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...base.table cimport Table


@cython.final
cdef class LetterModel:
    cdef Table _units_of      # by letters: the first unit's id << 16 | how many there are
    cdef Table _ngrams        # by three ids: the cost << 16 | the cost of backing off
    cdef const unsigned char[::1] _kana
    cdef const int32_t[::1] _kana_starts

    cdef int32_t _cost(self, uint64_t first, uint64_t second, uint64_t unit) noexcept
    cdef Str spell(self, Str word, Arena memory) except *
