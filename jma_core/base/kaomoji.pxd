from libc.stdint cimport uint32_t

cdef enum:
    MAX_KAOMOJI = 24          # characters


cdef bint may_start_kaomoji(uint32_t character) noexcept nogil
cdef Py_ssize_t kaomoji_length(
    const void* data, int kind, Py_ssize_t start, Py_ssize_t stop
) noexcept nogil
