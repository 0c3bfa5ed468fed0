"""Finds URLs, e-mail addresses, domains, IP addresses, file names and names with underscores."""

from libc.stdint cimport uint32_t
from libc.string cimport strstr

from .text cimport Text, continues, read

cdef enum:
    _WIDTH_SHIFT = 0xFEE0     # from ASCII to its full-width forms
    _MAX_NAME = 128
    _MAX_EXTENSION = 6
    _MAX_CAPITAL_EXTENSION = 4
    _MAX_ABBREVIATION = 4

# A name often follows these without a space.
cdef const char* _ABBREVIATIONS = " mr mrs ms dr st mt no vs feat ft vol ver etc cf op "


cdef inline char _ascii_at(const Text* text, Py_ssize_t at, uint32_t shift) noexcept nogil:
    """Returns 0 for all but a visible character of the wanted width."""
    if not continues(text, at):
        return 0
    cdef uint32_t character = read(text, at) - shift
    return <char>character if 0x20 < character < 0x7F else 0


cdef inline bint _is_letter(char c) noexcept nogil:
    return c'a' <= c | 32 <= c'z'


cdef inline bint _is_alphanumeric(char c) noexcept nogil:
    return _is_letter(c) or c'0' <= c <= c'9'


cdef Py_ssize_t _url_end(const Text* text, Py_ssize_t at, uint32_t shift) noexcept nogil:
    """Takes what follows "://" or "www.". Leaves out closing punctuation that is not its own."""
    cdef Py_ssize_t depth = 0, end = 0, start = at
    cdef char c = _ascii_at(text, at, shift)
    while c and c not in b'"<>\\^`{|}':
        if c in b"([":
            depth += 1
        elif c in b")]":
            depth -= 1
            if depth < 0:
                break
        at += 1
        if not depth and c not in b".,;:!?'*":
            end = at
        if at - max(start, end) > 255:  # a bracket that never closes must not cost a long scan
            break
        c = _ascii_at(text, at, shift)
    return end


cdef Py_ssize_t _domain_end(const Text* text, Py_ssize_t at, uint32_t shift) noexcept nogil:
    cdef Py_ssize_t end = 0, stop = at + 255
    cdef bint has_dot = False
    cdef char c = _ascii_at(text, at, shift)
    while at < stop and (_is_alphanumeric(c) or c in b".-"):
        at += 1
        has_dot |= c == c'.'
        if has_dot and _is_letter(c):
            end = at
        c = _ascii_at(text, at, shift)
    return end


cdef bint _is_abbreviation(
    const Text* text, Py_ssize_t start, Py_ssize_t end, uint32_t shift
) noexcept nogil:
    cdef char[_MAX_ABBREVIATION + 3] word
    cdef Py_ssize_t at, n = end - start
    if n > _MAX_ABBREVIATION:
        return False
    for at in range(n):
        word[1 + at] = _ascii_at(text, start + at, shift) | 32
    word[0] = word[n + 1] = c' '
    word[n + 2] = 0
    return strstr(_ABBREVIATIONS, word) != NULL


cdef Py_ssize_t _name_end(const Text* text, Py_ssize_t start, uint32_t shift) noexcept nogil:
    """Reads runs of letters and digits with single marks between them, up to the last that fits."""
    cdef Py_ssize_t first, length, at = start, end = 0
    cdef int n_runs = 0, n_small, n_capitals, n_letters = 0, n_numbers = 0
    cdef char c, mark = 0
    cdef bint is_extension, has_hyphen = False
    while at - start < _MAX_NAME:
        first, n_small, n_capitals = at, 0, 0
        while _is_alphanumeric(c := _ascii_at(text, at, shift)):
            n_small += c >= c'a'
            n_capitals += c'A' <= c <= c'Z'
            at += 1
        length = at - first
        if not length:
            break
        n_runs += 1
        n_numbers += not n_small + n_capitals and length <= 3 and mark in b".\0"
        is_extension = (
            mark == c'.' and _is_letter(_ascii_at(text, first, shift))
            # Not the 1. of a list, nor a.m., nor a sentence after a full stop.
            and (n_letters or first - start > 3) and (length > 1 or first - start > 2 * n_runs - 2)
            and (
                length <= _MAX_EXTENSION if not n_capitals
                else not n_small and n_capitals > 2 and length <= _MAX_CAPITAL_EXTENSION
            )
            and not _is_abbreviation(text, start, first - 1, shift)
        )
        n_letters += n_small + n_capitals
        if is_extension and c == c'/' and length > 1:
            return _url_end(text, at, shift)
        if (
            is_extension or n_numbers == n_runs == 4 and c != c'.'
            or mark == c'_' and n_letters and not has_hyphen
        ):
            end = at
        if c not in b"._-":
            break
        mark = c
        has_hyphen |= c == c'-'
        at += 1
    return end


cdef Py_ssize_t address_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """Returns the end of the one that starts here, or 0."""
    cdef uint32_t shift = _WIDTH_SHIFT if read(text, start) > 0x7F else 0
    cdef uint32_t before = read(text, start - 1) if start else 0
    cdef char c = <char>(read(text, start) - shift)
    if 0xFF01 <= before <= 0xFF5E:
        before -= _WIDTH_SHIFT
    if not _is_alphanumeric(c) or before < 0x7F and _is_alphanumeric(<char>before):
        return 0
    cdef Py_ssize_t end = 0, at = start + 1
    cdef bint has_mark = False, is_www = c | 32 == c'w'
    c = _ascii_at(text, at, shift)
    while at - start < 10 and _is_letter(c):
        is_www &= c | 32 == c'w'
        at += 1
        c = _ascii_at(text, at, shift)
    if c == c':' and _ascii_at(text, at + 1, shift) == _ascii_at(text, at + 2, shift) == c'/':
        return _url_end(text, at + 3, shift)
    if is_www and at - start == 3 and c == c'.' and _domain_end(text, at + 1, shift):
        return _url_end(text, at + 1, shift)
    while at - start < 64 and (_is_alphanumeric(c) or c in b"._%+-"):
        has_mark |= c in b"._"
        at += 1
        c = _ascii_at(text, at, shift)
    if c == c'@':
        end = _domain_end(text, at + 1, shift)
    return _name_end(text, start, shift) if has_mark and not end else end
