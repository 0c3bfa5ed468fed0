cimport cython
from libc.stdint cimport int32_t, uint8_t

from ...base.table cimport Table


cdef enum:
    N_DISTANCES = 8     # the steps in which a match's distance is told


cdef struct ItemC:      # an English word, under one of its skeletons
    int32_t offset      # of its sounds
    uint8_t n_sounds
    uint8_t word_class
    uint8_t is_last     # of those with this skeleton


@cython.final
cdef class SoundIndex:
    cdef bytes _sounds
    cdef Table _first_item
    cdef ItemC* _items
    cdef const ItemC* _found    # by the last search

    cdef int find(self, const uint8_t* codes, Py_ssize_t n_codes) noexcept
