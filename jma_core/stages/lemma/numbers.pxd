from libc.stdint cimport uint32_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from .counters cimport CounterC, NumberRules


cdef struct SpokenC:     # a number read aloud
    Py_ssize_t n_chars
    Str* sounds          # for each character; None is not read
    Str* plain_sounds    # as they would be with no counter
    Str counter
    bint is_native
    Str* said            # if the pronunciation has other words than the readings; or NULL


cdef inline uint32_t narrowed(uint32_t code) noexcept:
    if 0xFF01 <= code <= 0xFF5E:
        return code - 0xFEE0
    return c'-' if code == 0x2212 or 0x2010 <= code <= 0x2013 else code


cdef SpokenC speak(
    Arena arena, NumberRules rules, Str number, const CounterC* counter, int layout=*
) except *
cdef Str together(Arena arena, const Str* sounds, Py_ssize_t n_sounds) except *
cdef Str pronounce_number(Arena arena, NumberRules rules, Str reading) except *
