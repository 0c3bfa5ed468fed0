cimport cython
from libc.stdint cimport uint32_t, uint64_t

from ...base.strings cimport Str
from ...base.table cimport Table
from ...lattice.entry cimport EntryC
from ...lattice.tokens cimport Tokens
from .chain cimport Chain, Scorer
from .choices cimport FullWordC
from .guesses cimport GuessC
from .signs cimport PassageC, SaidC
from .words cimport WordMaker


cdef class Reader(WordMaker):
    cdef cython.pymutex _lock
    cdef Scorer _scorer
    cdef Chain _chain
    cdef Py_ssize_t _most_bytes
    cdef Table _words, _spans   # by key: addresses in `memory`
    cdef dict _described
    cdef list _stored_views
    cdef const uint32_t* _stored_places
    cdef const uint64_t* _stored_words

    cdef int forget(self) except -1
    cdef GuessC compose(self, Str surface) except *
    cdef int _prepare(self, Tokens tokens) except -1
    cdef int _find_words(self, Chain chain, Tokens tokens, bint in_full) except -1
    cdef const FullWordC* _full_word(self, Tokens tokens, Py_ssize_t index) except NULL
    cdef const FullWordC** _full_words(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop
    ) except NULL
    cdef int _link(self, Chain chain, Tokens tokens, bint with_phrases) except -1
    cdef void _prefetch_phrases(self, Chain chain) noexcept
    cdef Py_ssize_t _add_latin(self, Chain chain, Tokens tokens, Py_ssize_t first) except -1
    cdef int _add_said(self, Chain chain, Tokens tokens, Py_ssize_t index, SaidC said) except -1
    cdef Py_ssize_t _unit_stop(
        self, Chain chain, Tokens tokens, Py_ssize_t first, Str* spelling
    ) except -1
    cdef Py_ssize_t _add_number(
        self, Chain chain, Tokens tokens, const PassageC* passage, Py_ssize_t first
    ) except -1
    cdef int _add_phrases(
        self, Chain chain, Tokens tokens, const PassageC* passage, Py_ssize_t first,
        Py_ssize_t own_stop,
    ) except -1
    cdef int _write_best(self, Chain chain, Tokens tokens) except -1


cdef uint64_t token_key(Tokens tokens, Py_ssize_t index) except? 0
cdef const EntryC* kept_token(
    WordMaker maker, Tokens tokens, Py_ssize_t index, Str* written
) except NULL
