from ...base.arena cimport Arena
from ...base.strings cimport Str
from .guesses cimport GuessC
from .lists cimport Lists


cdef bint is_latin(Str surface) noexcept
cdef Str listed_latin(Arena arena, Lists lists, Str surface) except *
cdef GuessC read_latin(Arena arena, Lists lists, Str surface) except *
