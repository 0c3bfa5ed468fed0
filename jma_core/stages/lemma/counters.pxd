cimport cython
from libc.stdint cimport uint32_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...base.table cimport Table

cdef enum:
    MAX_POWER = 16
    MAX_FIELDS = 3

cdef enum:               # what the hyphens or the slash between numbers mean
    USUAL, FRACTION, RANGE, SCORE, DIFFERENCE, ADDRESS, N_LAYOUTS


cdef struct ExceptionC:
    Str ending           # such as "4", or a whole number such as "=20"
    Str numeral          # its form; empty for the usual one
    Str counter


cdef struct CounterC:    # also a unit such as 百, and the decimal point
    Str reading
    Str goshu
    Str geminating       # endings, with spaces between
    const ExceptionC* exceptions
    int n_exceptions
    Str after            # conditions: words with spaces between, or None
    Str before
    Str unless
    bint needs_fraction
    bint has_conditions
    const CounterC* next_row  # of the same spelling


cdef struct SurroundingsC:  # what a counter's condition may ask about
    Str previous
    Str following
    bint is_fraction     # の and a number follow the counter
    int layout
    Str currency         # the reading of a sign before it
    Str unit             # a counter's whole spelling, if it goes on past its token: km/h


cdef struct NumeralC:    # a character of a number
    int digit            # or -1
    Str ending           # its name in the rules: "3", "100", "何"
    Str sound
    const CounterC* unit  # or NULL


cdef struct FieldC:
    int least_digits
    int most_digits
    int least
    int most
    Str counter


cdef struct FormatC:     # a date or a time, whose signs stand for counters
    Str signs
    int n_fields
    FieldC fields[MAX_FIELDS]


@cython.final
cdef class NumberRules:
    cdef Arena _memory
    cdef Table _numerals, _counters, _cues, _geminated, _sounds_by_onset
    cdef NumeralC digits[10]
    cdef NumeralC powers[MAX_POWER + 1]
    cdef NumeralC point
    cdef Str links[N_LAYOUTS]  # what is said for the sign
    cdef Str rough_digits[10]
    cdef FormatC* formats
    cdef int n_formats
    cdef Str* long_vowels
    cdef int n_long_vowels

    cdef const NumeralC* numeral(self, uint32_t character) noexcept
    cdef bint is_numeral(self, Str spelling) noexcept
    cdef Py_ssize_t counter_start(self, Str spelling) noexcept
    cdef bint is_cue(self, Str spelling) noexcept
    cdef const CounterC* rows(self, Str spelling) noexcept
    cdef const CounterC* counter(self, Str spelling, SurroundingsC around) noexcept
    cdef CounterC regular_counter(self, Str reading, Str goshu) noexcept
    cdef Str geminated(self, Str ending) noexcept
    cdef CounterC* _read_counter(self, dict row, dict conditions) except NULL
    cdef Str* _kept(self, str text) except NULL


cdef bint lists(Str words, Str word) noexcept
