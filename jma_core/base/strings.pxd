# Strings for native code. A Str borrows its bytes: from a mapped file, an Arena or a str.

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, strlen


cdef struct Str:
    const char* data          # UTF-8, in which a lone surrogate takes three bytes. NULL is None
    Py_ssize_t size           # in bytes; 0 for None too


cdef inline Str lit(const char* literal) noexcept nogil:
    return Str(literal, strlen(literal))


cdef inline Str no_str() noexcept nogil:
    return Str(NULL, 0)


cdef inline Str either(Str first, Str second) noexcept nogil:
    """Python's `first or second`."""
    return first if first.size else second


cdef inline bint same(Str left, Str right) noexcept nogil:
    """None equals only None."""
    if left.size != right.size:
        return False
    if left.size == 0:
        return (left.data == NULL) == (right.data == NULL)
    return memcmp(left.data, right.data, left.size) == 0


cdef inline bint has_at(Str text, Py_ssize_t at_byte, Str part) noexcept nogil:
    if at_byte < 0 or at_byte + part.size > text.size:
        return False
    return part.size == 0 or memcmp(text.data + at_byte, part.data, part.size) == 0


cdef inline bint starts_with(Str text, Str prefix) noexcept nogil:
    return has_at(text, 0, prefix)


cdef inline bint ends_with(Str text, Str suffix) noexcept nogil:
    return has_at(text, text.size - suffix.size, suffix)


cdef inline Py_ssize_t find(Str text, Str part) noexcept nogil:
    """Returns the part's first byte, or -1."""
    cdef Py_ssize_t at
    for at in range(text.size - part.size + 1):
        if part.size == 0 or text.data[at] == part.data[0] and has_at(text, at, part):
            return at
    return -1


cdef inline Str cut(Str text, Py_ssize_t start_byte, Py_ssize_t stop_byte) noexcept nogil:
    return Str(text.data + start_byte, stop_byte - start_byte)


cdef inline Py_ssize_t count_chars(Str text) noexcept nogil:
    cdef Py_ssize_t at, n_chars = 0
    for at in range(text.size):
        n_chars += <uint8_t>text.data[at] & 0xC0 != 0x80
    return n_chars


cdef inline uint32_t next_char(Str text, Py_ssize_t* at_byte) noexcept nogil:
    """Reads the character that starts at this byte, and moves past it."""
    cdef const uint8_t* data = <const uint8_t*>text.data + at_byte[0]
    cdef uint32_t code = data[0]
    cdef int index, n = 1 if code < 0xC0 else 2 if code < 0xE0 else 3 if code < 0xF0 else 4
    if n == 1 or at_byte[0] + n > text.size:
        at_byte[0] += 1
        return code
    code &= 0x7F >> n
    for index in range(1, n):
        code = code << 6 | data[index] & 63
    at_byte[0] += n
    return code


cdef inline Str head(Str text, Py_ssize_t n_chars) noexcept nogil:
    """Python's `text[:n_chars]`, from 0 up."""
    cdef Py_ssize_t at = 0
    while at < text.size and n_chars > 0:
        next_char(text, &at)
        n_chars -= 1
    return Str(text.data, at)


cdef inline Str without_last(Str text, Py_ssize_t n_chars) noexcept nogil:
    while text.size and n_chars > 0:
        text.size -= 1
        n_chars -= <uint8_t>text.data[text.size] & 0xC0 != 0x80
    return text


cdef inline uint32_t first_char(Str text) noexcept nogil:
    """0 if there is none."""
    cdef Py_ssize_t at = 0
    return next_char(text, &at) if text.size else 0


cdef inline uint32_t last_char(Str text) noexcept nogil:
    cdef Py_ssize_t at = without_last(text, 1).size
    return next_char(text, &at) if text.size else 0


cdef inline char* put_char(char* output, uint32_t code) noexcept nogil:
    """Writes up to four bytes of UTF-8, and returns their end."""
    cdef int index, n
    if 0x800 <= code < 0x10000:
        output[0] = <char>(0xE0 | code >> 12)
        output[1] = <char>(0x80 | code >> 6 & 63)
        output[2] = <char>(0x80 | code & 63)
        return output + 3
    n = 1 if code < 0x80 else 2 if code < 0x800 else 4
    for index in range(n - 1, 0, -1):
        output[index] = <char>(0x80 | code & 63)
        code >>= 6
    output[0] = <char>(code | (0 if n == 1 else 0xC0 if n == 2 else 0xF0))
    return output + n


cdef inline char* put(char* output, Str text) noexcept nogil:
    if text.size:
        memcpy(output, text.data, text.size)
    return output + text.size


cdef inline bint has_char(Str text, uint32_t code) noexcept nogil:
    cdef char utf8[4]
    return find(text, Str(&utf8[0], put_char(utf8, code) - utf8)) >= 0


cdef inline uint64_t hash_of(Str text) noexcept nogil:
    """Appleby's MurmurHash64A with the seed 1, which is a string's id in spaCy."""
    cdef uint64_t word, factor = 0xC6A4A7935BD1E995ULL, total = 1 ^ text.size * factor
    cdef Py_ssize_t at = 0
    while at + 8 <= text.size:
        memcpy(&word, text.data + at, 8)
        word *= factor
        total = (total ^ (word ^ word >> 47) * factor) * factor
        at += 8
    if at < text.size:
        while at < text.size:
            total ^= <uint64_t><uint8_t>text.data[at] << 8 * (at & 7)
            at += 1
        total *= factor
    total = (total ^ total >> 47) * factor
    return total ^ total >> 47


cdef inline str to_python(Str text):
    if text.data == NULL:
        return None
    return PyUnicode_DecodeUTF8(text.data, text.size, "surrogatepass")
