"""The value of a number written in digits, in kanji, or in both: 三万五千, 3万5000, ３５，０００."""

from cpython.unicode cimport Py_UNICODE_TODECIMAL
from libc.string cimport memset


cdef struct DigitC:
    int value
    int place                 # its power of ten


cdef int _digit(Py_UCS4 character) noexcept:
    """Returns -1 for any other character."""
    cdef int value = Py_UNICODE_TODECIMAL(character)
    if value < 0 and character >= 0x3007:
        value = "〇一二三四五六七八九零壱弐参".find(character)
    return value % 10


cdef int _power(Py_UCS4 character) noexcept:
    """The power of ten of a unit, or 0."""
    if character in "十拾":
        return 1
    if character in "百千":
        return 2 if character == "百" else 3
    if character in "万萬億":
        return 8 if character == "億" else 4
    return 12 if character == "兆" else 16 if character == "京" else 0


cdef Py_ssize_t _read_digits(
    str text, Py_ssize_t* at, Py_ssize_t end, DigitC* digits
) noexcept:
    """Reads digits with their commas and point. Returns how many, or -1 if a mark is misplaced."""
    cdef Py_ssize_t index, n = 0, n_whole = -1, after_comma = -1
    cdef Py_UCS4 character
    while at[0] < end:
        character = text[at[0]]
        if character in ",，.．":
            if n == 0 or n_whole >= 0 or after_comma >= 0 and n - after_comma != 3:
                return -1
            if character in ".．":
                n_whole, after_comma = n, -1
            elif after_comma < 0 and (n > 3 or digits[0].value == 0):
                return -1
            else:
                after_comma = n
        elif _digit(character) >= 0:
            digits[n].value = _digit(character)
            n += 1
        else:
            break
        at[0] += 1
    if n_whole == n or after_comma >= 0 and n - after_comma != 3:
        return -1
    for index in range(n):
        digits[index].place = (n if n_whole < 0 else n_whole) - 1 - index
    return n


cdef Py_ssize_t write_value(str text, Py_ssize_t start, Py_ssize_t end, char* output) noexcept:
    """Writes text[start:end] in plain digits, and returns their size, or 0 if it is no number."""
    cdef DigitC digits[MAX_NUMBER_CHARS]
    cdef Py_ssize_t index, n_read, at = start, n = 0, group = 0  # the first digit after 万 or 億
    cdef int power
    if not 0 < end - start <= MAX_NUMBER_CHARS:
        return 0
    if end - start == 1 and text[start] in "参拾":  # alone, these are nearly always other words
        return 0
    while at < end:
        n_read = _read_digits(text, &at, end, digits + n)
        if n_read < 0:
            return 0
        n += n_read
        if at == end:
            break
        power = _power(text[at])
        # 二三十 is "twenty or thirty".
        if not power or power < 4 and n_read > 1 and Py_UNICODE_TODECIMAL(text[at - 1]) < 0:
            return 0
        if n_read == 0 and (power < 4 or n == group):
            if power >= 4 and (end - start > 1 or power > 12):  # 万一 and 京 are words
                return 0
            digits[n] = DigitC(1, 0)
            n, n_read = n + 1, 1
        for index in range(n - n_read if power < 4 else group, n):
            digits[index].place += power
        if power >= 4:
            group = n
        at += 1
    for index in range(1, n):
        if digits[index].place >= digits[index - 1].place:
            return 0
    return _write_digits(digits, n, output)


cdef Py_ssize_t _write_digits(const DigitC* digits, Py_ssize_t n, char* output) noexcept:
    cdef Py_ssize_t index
    cdef int high = 0, low = 0
    for index in range(n):
        if digits[index].value:
            high, low = max(high, digits[index].place), min(low, digits[index].place)
    memset(output, c"0", high - low + 2)
    output[high + 1] = c"."
    for index in range(n):
        if digits[index].value:
            output[high - digits[index].place + (digits[index].place < 0)] += digits[index].value
    return high - low + 1 + (low < 0)


def value_of(str text not None):
    """Returns the number in plain digits, or None if the text is not one number."""
    cdef char output[MAX_VALUE_BYTES]
    return output[:write_value(text, 0, len(text), output)].decode() or None
