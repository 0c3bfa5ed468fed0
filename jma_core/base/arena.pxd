cimport cython

from .strings cimport Str


@cython.final
@cython.no_gc
cdef class Arena:
    cdef void* _last_chunk               # each starts with a pointer to the one before
    cdef char* _free
    cdef char* _stop
    cdef readonly Py_ssize_t n_bytes

    cdef void* alloc(self, Py_ssize_t n_bytes) except NULL nogil
    cdef void clear(self) noexcept nogil
    cdef Str keep(self, Str text) except *
    cdef Str concat(self, Str first, Str second) except *
    cdef Str of_python(self, str text) except *
    cdef Str of_span(self, str text, Py_ssize_t start_char, Py_ssize_t end_char) except *
