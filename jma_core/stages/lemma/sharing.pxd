from ...base.strings cimport Str
from .choices cimport FullWordC, HomographC
from .words cimport WordMaker


cdef bint share_out(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, Str reading, HomographC* parts
) except -1
