from .arena cimport Arena
from .strings cimport Str


cdef Str in_katakana(Arena arena, Str text) except *
cdef Str in_hiragana(Arena arena, Str text) except *
cdef Str with_voicing(Arena arena, Str reading) except *
cdef Str with_half_voicing(Arena arena, Str reading) except *
cdef Str with_gemination(Arena arena, Str reading) except *
cdef Str with_long_vowels(Arena arena, Str reading) except *
cdef Str replaced(Arena arena, Str text, Str old, Str new) except *
cdef Str narrowed(Arena arena, Str text) except *
