from libc.stdint cimport uint8_t


cdef enum:
    MAX_SOUNDS = 96     # a longer spelling is no single word, and matches nothing


cdef Py_ssize_t hear(const uint8_t* codes, Py_ssize_t n_codes, uint8_t* sounds) noexcept
cdef float distance(
    const uint8_t* heard, Py_ssize_t n_heard, const uint8_t* written, Py_ssize_t n_written,
    float limit,
) noexcept
