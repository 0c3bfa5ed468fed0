from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...lattice.entry cimport EntryC
from .weights cimport ModelTables

cdef enum:
    MAX_GUESSED_CHARS = 32


cdef struct GuessC:      # how a word that the dictionary lacks may be read
    Str reading          # None if there is no guess
    Str pronunciation
    Str goshu


cdef GuessC no_guess() noexcept
cdef Str spelled_out(Arena arena, Str capitals) except *
cdef GuessC guess_reading(Arena arena, ModelTables model, Str surface) except *
cdef GuessC joined(Arena arena, const EntryC** pieces, Py_ssize_t n_pieces) except *
cdef Str guess_goshu(Arena arena, ModelTables model, Str surface, Str reading) except *
