from libc.stdint cimport int32_t, uint32_t

from ..base.buffer cimport Buffer, release
from .cells cimport Cell
from .lookup cimport Matches
from .tables cimport Candidate, TablesC

cdef enum:
    MAX_VARIANT_WORDS = 128   # that start at one cell


cdef struct Respelling:       # a rule that fits at a place in the text
    int32_t cell
    int32_t n_cells
    int32_t cost
    int32_t boundary_costs
    int32_t places
    uint32_t usual[4]         # ends with 0


cdef struct Variant:          # a key that respellings led to
    const Candidate* words
    int32_t cell
    int32_t n_cells
    int32_t cost


cdef struct Variants:
    Py_ssize_t n_respellings, n_found, n_words
    Buffer respelling_buffer, found_buffer, word_buffer


cdef int find_variants(
    Variants* variants, const TablesC* tables, Matches* matches, Cell* cells, Py_ssize_t n_cells,
    bint all_words,
) except -1 nogil


cdef inline void release_variants(Variants* variants) noexcept nogil:
    release(&variants.respelling_buffer)
    release(&variants.found_buffer)
    release(&variants.word_buffer)
