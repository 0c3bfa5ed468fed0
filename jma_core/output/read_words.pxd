cimport cython

from ..base.arena cimport Arena
from ..base.buffer cimport Buffer
from ..base.strings cimport Str
from ..lattice.tokens cimport Tokens


cdef struct ReadWordC:
    Str space                 # the white space before it
    Str surface
    Str tag
    Str reading
    Str pronunciation
    Str goshu


@cython.final
cdef class ReadWords:
    cdef ReadWordC* c
    cdef Py_ssize_t length
    cdef Str last_space
    cdef Arena memory
    cdef Buffer _words
    cdef Tokens _tokens

    cdef ReadWordC* _added(self) except NULL
    cdef int _add_tokens(self, Tokens tokens) except -1
    cdef int _add_objects(self, words, str text) except -1
