# UTF-8 output as it grows. Its owner starts it zeroed and releases its buffer.

from cpython.conversion cimport PyOS_double_to_string
from cpython.mem cimport PyMem_Free
from libc.stdint cimport int64_t, uint64_t

from ..base.buffer cimport Buffer, reserve
from ..base.strings cimport Str, lit, put, put_char
from ..lattice.text cimport Text, read


cdef struct Sink:
    Buffer buffer
    Py_ssize_t size           # in bytes


cdef inline char* room(Sink* sink, Py_ssize_t n_bytes) except NULL:
    """Returns the end, with that much free after it. Call `end_at` after writing there."""
    reserve(&sink.buffer, sink.size + n_bytes + 64)
    return <char*>sink.buffer.data + sink.size


cdef inline int end_at(Sink* sink, const char* end) noexcept:
    sink.size = end - <char*>sink.buffer.data
    return 0


cdef inline Str written(const Sink* sink, Py_ssize_t start_byte) noexcept:
    """Lasts until more is written."""
    return Str(<char*>sink.buffer.data + start_byte, sink.size - start_byte)


cdef inline Str str_of(bytes utf8) noexcept:
    return Str(utf8, len(utf8))


cdef inline int write(Sink* sink, Str text) except -1:
    return end_at(sink, put(room(sink, text.size), text))


cdef inline int write_literal(Sink* sink, const char* literal) except -1:
    return write(sink, lit(literal))


cdef inline int write_python(Sink* sink, str text) except -1:
    cdef bytes utf8 = text.encode("utf-8")
    return write(sink, str_of(utf8))


cdef inline int write_characters(
    Sink* sink, const Text* text, Py_ssize_t start, Py_ssize_t end
) except -1:
    cdef char* output = room(sink, 4 * (end - start))
    cdef Py_ssize_t at
    for at in range(start, end):
        output = put_char(output, read(text, at))
    return end_at(sink, output)


cdef inline int write_integer(Sink* sink, int64_t number) except -1:
    cdef char[20] digits
    cdef uint64_t rest = -number if number < 0 else number
    cdef int n = 0
    cdef char* output = room(sink, 21)
    if number < 0:
        output = put_char(output, c'-')
    while rest or not n:
        digits[n] = <char>(c'0' + rest % 10)
        rest //= 10
        n += 1
    while n:
        n -= 1
        output = put_char(output, digits[n])
    return end_at(sink, output)


cdef inline int write_float(Sink* sink, double number, char style, int precision) except -1:
    """As Python's format does, whatever the locale."""
    cdef char* digits = PyOS_double_to_string(number, style, precision, 0, NULL)
    try:
        return write_literal(sink, digits)
    finally:
        PyMem_Free(digits)
