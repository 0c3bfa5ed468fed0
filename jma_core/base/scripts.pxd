# The scripts of characters. kana.py has the same definitions for Python.

from libc.stdint cimport uint32_t

from .strings cimport Str, next_char


cdef inline bint is_kanji(uint32_t code) noexcept nogil:
    return (
        0x4E00 <= code <= 0x9FFF or 0x3005 <= code <= 0x3007 or 0x3400 <= code <= 0x4DBF
        or 0xF900 <= code <= 0xFAFF or 0x20000 <= code <= 0x323AF
    )


cdef inline bint is_hiragana(uint32_t code) noexcept nogil:
    return 0x3041 <= code <= 0x3096


cdef inline bint is_katakana(uint32_t code) noexcept nogil:
    return 0x30A1 <= code <= 0x30FA


cdef inline uint32_t katakana_of(uint32_t code) noexcept nogil:
    return code + 0x60 if is_hiragana(code) or code == 0x309D or code == 0x309E else code


cdef inline uint32_t hiragana_of(uint32_t code) noexcept nogil:
    return code - 0x60 if katakana_of(code - 0x60) != code - 0x60 else code


cdef inline bint has_kanji(Str text) noexcept nogil:
    cdef Py_ssize_t at = 0
    while at < text.size:
        if is_kanji(next_char(text, &at)):
            return True
    return False


cdef inline bint is_kana(Str text) noexcept nogil:
    """Kana, and after the first also ー."""
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < text.size:
        code = next_char(text, &at)
        if not (is_hiragana(code) or is_katakana(code) or code == 0x30FC and at > 3):
            return False
    return text.size > 0
