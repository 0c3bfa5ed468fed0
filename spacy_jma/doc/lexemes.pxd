cimport cython
from spacy.structs cimport LexemeC
from spacy.typedefs cimport attr_t

from .string_writer cimport StringWriter


@cython.final
cdef class LexemeMaker:
    cdef StringWriter _strings
    cdef dict _getters         # the Vocab's, when they were last examined
    cdef list _own_getters     # those that are not spaCy's; None if one of spaCy's is lacking
    cdef object _stop_words
    cdef tuple _norm_tables
    cdef attr_t _lang
    cdef dict _vector_rows

    cdef int begin(self) except -1
    cdef const LexemeC* get(self, str word) except NULL
    cdef int _fill(self, LexemeC* lexeme, str word, bint is_caseless) except -1
