from .choices cimport AlternativesC, FullWordC
from .counters cimport SurroundingsC
from .signs cimport SaidC
from .words cimport WordMaker


cdef const AlternativesC* read_phrase(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words
) except? NULL
cdef const AlternativesC* read_latin_words(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words
) except? NULL
cdef const AlternativesC* read_as(WordMaker maker, const FullWordC* word, SaidC sign) except NULL
cdef const AlternativesC* read_number(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, bint has_counter,
    SurroundingsC around,
) except NULL
