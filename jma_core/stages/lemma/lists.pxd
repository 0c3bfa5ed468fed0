cimport cython

from ...base.strings cimport Str
from ...base.table cimport Table
from .letter_model cimport LetterModel
from .weights cimport ListingsC

cdef enum:               # kinds of listing, as letters. One in lower case has only one source.
    WORD = 87            # W
    PLACE = 80           # P
    TITLE = 84           # T: of a work, a body or a line; any other name
    PERSON = 78          # N
    SURNAME = 83         # S
    GIVEN_NAME = 71      # G
    LATIN_WORD = 69      # E


@cython.final
cdef class Lists:
    cdef readonly dict arrays
    cdef Str _lines
    cdef Table _line_starts
    cdef readonly LetterModel letters

    cdef void find(self, Str spelling, ListingsC* listings) noexcept


cdef inline char kind_of_source(char source) noexcept:
    return source & ~32
