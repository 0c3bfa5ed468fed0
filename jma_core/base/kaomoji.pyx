"""Recognises kaomoji by their parts, for the tokenizer and the sentence splitter alike."""

import unicodedata
from pathlib import Path

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint8_t, uint16_t, uint32_t

cdef enum:
    _EYE = 1
    _PLAIN_EYE = 2
    _MOUTH = 4
    _NOSE = 8
    _INSIDE = 16
    _LEFT_ARM = 32
    _RIGHT_ARM = 64
    _CHEEK = 128
    _WIDTH_SHIFT = 0xFEE0     # from ASCII to its full-width forms
    _MAX_ARM = 2
    _MAX_EYE_DISTANCE = 4

cdef uint8_t[0x10000] _parts


cdef _read_parts():
    cdef Py_ssize_t character
    flags = {
        "eye": _EYE | _INSIDE, "plain eye": _PLAIN_EYE | _INSIDE, "mouth": _MOUTH | _INSIDE,
        "nose": _NOSE | _INSIDE, "inside": _INSIDE, "left arm": _LEFT_ARM, "right arm": _RIGHT_ARM,
        "cheek": _CHEEK,
    }
    for line in (Path(__file__).parent / "data/kaomoji.tsv").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            name, characters = line.split("\t")
            for character in map(ord, characters.replace(" ", "")):
                _parts[character] |= flags[name]
    for character in range(0xFF61, 0xFFA0):
        _parts[character] |= _parts[ord(unicodedata.normalize("NFKC", chr(character)))]


_read_parts()


cdef struct Stretch:
    const void* data
    int kind
    Py_ssize_t stop


cdef inline uint32_t _narrow(uint32_t character) noexcept nogil:
    return character - _WIDTH_SHIFT if 0xFF01 <= character <= 0xFF5E else character


cdef inline uint32_t _read(const Stretch* text, Py_ssize_t at) noexcept nogil:
    """Returns 0 outside the text."""
    if not 0 <= at < text.stop:
        return 0
    if text.kind == 2:
        return _narrow((<const uint16_t*>text.data)[at])
    if text.kind == 1:
        return (<const uint8_t*>text.data)[at]
    return _narrow((<const uint32_t*>text.data)[at])


cdef inline uint8_t _part(uint32_t character) noexcept nogil:
    return _parts[character] if character < 0x10000 else 0


cdef inline bint _is_alphanumeric(uint32_t c) noexcept nogil:
    return c'a' <= c | 32 <= c'z' or c'0' <= c <= c'9'


cdef inline bint _is_katakana(uint32_t c) noexcept nogil:
    return 0x30A1 <= c <= 0x30FA or c == 0x30FC or 0xFF66 <= c <= 0xFF9D


cdef inline bint _is_japanese(uint32_t c) noexcept nogil:
    return (
        _is_katakana(c) or 0x3041 <= c <= 0x3096 or 0x3400 <= c <= 0x9FFF or 0xF900 <= c <= 0xFAFF
        or c >= 0x20000
    )


cdef inline bint _is_word_character(uint32_t c) noexcept nogil:
    """Also of Greek, Cyrillic and Hangul, whose words come in brackets too."""
    return _is_alphanumeric(c) or _is_japanese(c) or 0x386 <= c < 0x530 or 0xAC00 <= c <= 0xD7A3


cdef inline bint _are_twins(uint32_t one, uint32_t other) noexcept nogil:
    """Mirrored eyes, such as > and <, are neighbours in Unicode. The two accents are not."""
    return one - other + 2 <= 4 or one + other == c'`' + 0xB4


cdef bint _is_face(const uint32_t* parts, Py_ssize_t n) noexcept nogil:
    """Takes what stands between the brackets, without spaces."""
    cdef Py_ssize_t left, right, n_letters = 0, n_alike = 0
    cdef uint8_t both, between
    for left in range(n):
        n_letters += _is_word_character(parts[left]) and parts[left] != c'l'  # lll is gloom
        n_alike += parts[left] == parts[0]
    if n_alike == n:  # (^^), but not (・・・) or (**)
        return n == 2 and not n_letters and (_part(parts[0]) & _EYE or parts[0] in (c'_', c'.'))
    if n_letters > 3:
        return False
    for left in range(n - 1):
        between = 0
        for right in range(left + 1, min(left + _MAX_EYE_DISTANCE + 1, n)):
            both = _part(parts[left]) & _part(parts[right])
            if (
                between & _MOUTH and (n_letters < n or both & _PLAIN_EYE) and parts[left] != c','
                or both & _EYE and _are_twins(parts[left], parts[right]) and (
                    n_letters < n or parts[left] == c'T'
                )
                or both & _PLAIN_EYE and parts[left] == parts[right] and (
                    between & _NOSE and right == left + 2 and parts[left] != c'0'
                    or parts[left] == c'_'
                )
                or right == left + 2 and parts[left + 1] == c'_' and n_letters <= 1
                or n == 3 and between & _MOUTH and parts[left] == parts[right]
            ):
                return True
            between |= _part(parts[right])
    return n <= 4 and n_letters <= 1 and (parts[0] == c'^' or parts[n - 1] == c'^') and n >= 3


cdef Py_ssize_t _bracketed_end(const Stretch* text, Py_ssize_t opener) noexcept nogil:
    """Returns the end of the face that the bracket opens, or 0."""
    cdef uint32_t[MAX_KAOMOJI] parts
    cdef Py_ssize_t at, n = 0, cheek_end = 0, n_to_cheek = 0
    cdef uint32_t c
    for at in range(opener + 1, opener + MAX_KAOMOJI - 2 * _MAX_ARM):
        c = _read(text, at)
        if c == c')':
            return at + 1 if n > 1 and _is_face(parts, n) else 0
        if c < 0x20 or c == c'(' or 0xD800 <= c < 0xE000 or c == 0x2028 or c == 0x2029:
            break
        if not _part(c) & _INSIDE and (_is_alphanumeric(c) or _is_japanese(c)):
            break
        if c != c' ' and c != 0x3000 and not 0x300 <= c < 0x370:
            parts[n] = c
            n += 1
        if _part(c) & _CHEEK and n > 2:  # as in (^^;
            cheek_end, n_to_cheek = at + 1, n
    return cheek_end if cheek_end and _is_face(parts, n_to_cheek) else 0


cdef Py_ssize_t _bare_end(const Stretch* text, Py_ssize_t start) noexcept nogil:
    """Returns the end of a face without brackets, such as ^_^, or 0."""
    cdef uint32_t eye = _read(text, start), middle = _read(text, start + 1)
    cdef Py_ssize_t end = start + 3
    if eye == middle == c'^':
        end = start + 2
        if c'^' in (_read(text, start - 1), _read(text, end)):
            return 0
    elif eye == c'>' and middle == c'<' and not 0x20 < _read(text, start + 2) < 0x7F:
        return start + 2
    elif _read(text, start + 2) != (c'<' if eye == c'>' else eye) or not (
        middle == c'_' or eye == c'^' and (middle == c'-' or _part(middle) & (_MOUTH | _NOSE))
    ):
        return 0
    if eye == c'T' and _is_alphanumeric(_read(text, end)):
        return 0
    return end + (_read(text, end) == c';')


cdef inline bint _is_arm_in_word(uint32_t arm, uint32_t outside) noexcept nogil:
    if _is_alphanumeric(arm):
        return _is_alphanumeric(outside)
    if arm == 0x3064 or arm == 0x3063:  # つ and っ
        return _is_japanese(outside)
    return _is_katakana(arm) and _is_katakana(outside) and not _part(outside) & _RIGHT_ARM


cdef bint may_start_kaomoji(uint32_t character) noexcept nogil:
    character = _narrow(character)
    return _part(character) & _LEFT_ARM or character < 0x7F and <char>character in b"(^>T;"


cdef Py_ssize_t kaomoji_length(
    const void* data, int kind, Py_ssize_t start, Py_ssize_t stop
) noexcept nogil:
    """Returns 0 if none starts here. Reads nothing from `stop` on."""
    cdef Stretch text = Stretch(data, kind, stop)
    cdef Py_ssize_t end, face_end, opener = start
    cdef uint32_t first = _read(&text, start)
    if _is_arm_in_word(first, _read(&text, start - 1)):
        return 0
    if first < 0x7F and <char>first in b"^>T;":
        end = _bare_end(&text, start)
        return end - start if end else 0
    while opener < start + _MAX_ARM and _part(_read(&text, opener)) & _LEFT_ARM:
        opener += 1
    end = face_end = _bracketed_end(&text, opener) if _read(&text, opener) == c'(' else 0
    if not end:
        return 0
    while (
        end < face_end + _MAX_ARM and _part(_read(&text, end)) & _RIGHT_ARM
        and not _is_arm_in_word(_read(&text, end), _read(&text, end + 1))
    ):
        end += 1
    return end - start


def kaomoji_end(str text not None, Py_ssize_t start):
    """Returns the end of the kaomoji that starts at this character, or 0."""
    cdef Py_ssize_t n = kaomoji_length(PyUnicode_DATA(text), PyUnicode_KIND(text), start, len(text))
    return start + n if n else 0
