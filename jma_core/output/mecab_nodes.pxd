cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t

from ..base.buffer cimport Buffer
from ..base.strings cimport Str
from ..lattice.tables cimport Tables
from .formatter cimport Analysis

cdef enum:                    # a node's status
    KNOWN, UNKNOWN, BOS, EOS, END_OF_LIST


cdef struct Place:            # in characters
    int32_t space_start
    int32_t start
    int32_t end


cdef struct Measures:
    int64_t total_cost
    int64_t start_byte        # in the dictionary's encoding
    int64_t end_byte
    int64_t n_space_bytes
    double probability
    int32_t word_cost
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id
    uint8_t category
    uint8_t is_best


@cython.final
cdef class NodeSource:
    cdef Tables tables
    cdef bytes bos_feature, unknown_feature
    cdef str encoding
    cdef double usual_probability
    cdef object user_pos_id
    cdef const uint16_t[::1] left_ids, right_ids, new_left_ids, new_right_ids
    cdef const uint16_t[::1] known_records, unknown_records


@cython.final
cdef class Nodes:
    cdef NodeSource source
    cdef Analysis analysis
    cdef Py_ssize_t eos
    cdef Buffer _measures
    cdef bint _is_measured

    @staticmethod
    cdef Nodes create(NodeSource source, Analysis analysis)
    cdef Place place(self, Py_ssize_t index) noexcept
    cdef int status(self, Py_ssize_t index, Str* feature) except -1
    cdef const Measures* measures(self, Py_ssize_t index) except NULL
    cdef int _measure(self) except -1
    cdef int _pos_id(self, Py_ssize_t index) except -1
    cdef Py_ssize_t _count_bytes(self, Py_ssize_t start, Py_ssize_t end) except -1
