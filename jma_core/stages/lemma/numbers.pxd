from ...base.arena cimport Arena
from ...base.strings cimport Str
from .counters cimport CounterC, NumberRules


cdef struct SpokenC:     # a number read aloud
    Py_ssize_t n_chars
    Str* sounds          # for each character; None is not read
    Str* plain_sounds    # as they would be with no counter
    Str counter
    bint is_native


cdef SpokenC speak(Arena arena, NumberRules rules, Str number, const CounterC* counter) except *
cdef Str together(Arena arena, const Str* sounds, Py_ssize_t n_sounds) except *
cdef Str pronounce_number(Arena arena, NumberRules rules, Str reading) except *
