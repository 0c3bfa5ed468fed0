from ...base.arena cimport Arena
from ...base.strings cimport Str
from .choices cimport FullWordC, HomographC
from .counters cimport CounterC
from .numbers cimport SpokenC
from .words cimport WordMaker


cdef struct CountC:
    Str number
    Str unit               # the counter's spelling, which may be empty


cdef Str spelling_of(Arena arena, const FullWordC** words, Py_ssize_t n_words) except *
cdef CountC count_of(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, bint has_counter
) except *
cdef Str whole_reading(Arena arena, const SpokenC* spoken) except *
cdef CounterC regular_counter(WordMaker maker, const FullWordC* word) noexcept
cdef Py_ssize_t spoken_parts(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, const SpokenC* spoken,
    const CounterC* counter, HomographC* parts,
) except -1
cdef bint number_like(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, Str reading, HomographC* parts
) except -1
