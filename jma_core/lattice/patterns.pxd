cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from ..base.buffer cimport Buffer
from .text cimport Text
from .tokens cimport TokenSpanC

# Labels that are the same in every model.
cdef enum:
    EDGE_LABEL = 1            # beyond the text
    BLANK_LABEL = 2           # white space that is in no token
    OPAQUE_LABEL = 3          # an emoji, a kaomoji or an address
    RARE_KANJI_LABEL = 4      # one above U+FFFF

cdef enum:
    N_EDGE_CELLS = 3          # on each side
    NO_ENTRY = -1


# A state of the double array. A pattern of one character has -2 - its type as the check.
cdef struct Pattern:
    int32_t base
    int32_t check
    uint64_t votes            # four signed numbers, each times a power of 65,536


cdef struct PatternsC:
    const Pattern* states     # NULL if there is no model
    const uint16_t* labels    # by character
    const int32_t* type_votes  # by the types of two cells on each side of a boundary


@cython.final
cdef class Cutter:
    # By cell. Each array starts and ends with the edge cells.
    cdef uint32_t* keys
    cdef uint16_t* labels
    cdef int32_t* offsets     # in characters
    cdef Py_ssize_t stop      # the first edge cell after the text

    cdef Buffer key_buffer, label_buffer, offset_buffer, total_buffer, walker_buffer

    cdef int read_cells(self, const uint16_t* labels, const Text* text) except -1 nogil
    cdef Py_ssize_t cut(self, const PatternsC* patterns, TokenSpanC* spans) except -1 nogil
