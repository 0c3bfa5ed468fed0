from .text cimport Text


cdef Py_ssize_t address_end(const Text* text, Py_ssize_t start) noexcept nogil
