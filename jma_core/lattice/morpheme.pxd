cimport cython

from .entry cimport Entry


@cython.final
@cython.no_gc
@cython.freelist(128)
cdef class Morpheme:
    cdef readonly str surface
    cdef readonly Py_ssize_t start       # in characters
    cdef readonly Py_ssize_t end
    cdef readonly str pos
    cdef readonly object confidence      # None unless it was asked for
    cdef readonly Entry _entry
    cdef bint _alphabet_tag
