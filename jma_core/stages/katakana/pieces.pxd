cimport cython
from libc.stdint cimport int32_t

from ...base.arena cimport Arena
from ...lattice.tables cimport Tables
from ...lattice.tokens cimport Tokens, TokenSpanC


@cython.final
cdef class PieceEntries:
    cdef Tables _tables
    cdef int32_t _unknown_noun, _unknown_symbol
    cdef Arena _scratch

    cdef int32_t entry_for(
        self, Tokens tokens, Py_ssize_t covering, Py_ssize_t start, Py_ssize_t end
    ) except? -1


cdef Py_ssize_t join_user_words(
    Tables tables, str text, TokenSpanC* pieces, Py_ssize_t n_pieces
) noexcept
