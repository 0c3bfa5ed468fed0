cdef enum:
    MAX_NUMBER_CHARS = 48
    MAX_VALUE_BYTES = 2 * MAX_NUMBER_CHARS


cdef Py_ssize_t write_value(str text, Py_ssize_t start, Py_ssize_t end, char* output) noexcept
