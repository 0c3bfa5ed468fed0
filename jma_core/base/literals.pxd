from cpython.unicode cimport PyUnicode_AsUTF8AndSize

from .strings cimport Str


cdef inline Str utf8(str literal) noexcept:
    """For literals outside ASCII, which Cython does not turn into C strings. Needs the GIL."""
    cdef Str text
    text.data = PyUnicode_AsUTF8AndSize(literal, &text.size)
    return text
