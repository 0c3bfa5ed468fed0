from libc.stdint cimport int32_t, int64_t

from ..base.buffer cimport Buffer, release, reserve
from .cells cimport Cell
from .tables cimport Trie, Candidate


cdef struct Match:
    const Candidate* words
    int32_t next              # the next match at the same cell, or 0


cdef struct Matches:
    Match* items
    Py_ssize_t n
    int64_t n_transitions
    Buffer item_buffer
    Buffer code_buffer
    Buffer walker_buffer


cdef int find_words(
    Matches* matches, Cell* cells, Py_ssize_t n_cells, const Trie* trie, bint all_words
) except -1 nogil


cdef inline int add_match(Matches* matches, Cell* cell, const Candidate* words) except -1 nogil:
    reserve(&matches.item_buffer, (matches.n + 1) * sizeof(Match))
    matches.items = <Match*>matches.item_buffer.data
    matches.items[matches.n] = Match(words, cell.first_match)
    cell.first_match = <int32_t>matches.n
    matches.n += 1
    return 0


cdef inline void release_matches(Matches* matches) noexcept nogil:
    release(&matches.item_buffer)
    release(&matches.code_buffer)
    release(&matches.walker_buffer)
