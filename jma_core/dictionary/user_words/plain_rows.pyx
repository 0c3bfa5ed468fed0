"""Quick paths for the rows that need no cleaning, which are nearly all those of a large file.

Each returns None where it is in doubt, and the parsers of lines.py and listing.py take over.
"""

from .listing import MAX_SURFACE_CHARACTERS, Listing

cdef enum:
    _NO_NUMBER = 1 << 20
    _ODD_NUMBER = _NO_NUMBER + 1

cdef object _new_tuple = tuple.__new__
cdef Py_ssize_t _MAX_SURFACE_CHARACTERS = MAX_SURFACE_CHARACTERS


cdef inline bint _is_blank(Py_UCS4 character) noexcept:
    return character <= 0x20 or character.isspace() or character in "\x7f\u200b\ufeff"


cdef inline bint _is_plain(Py_UCS4 character) noexcept:
    if 0x30A0 <= character < 0xD800:
        return True
    return not (
        _is_blank(character) or character in ',;"，\u3099\u309a' or 0xD800 <= character < 0xE000
    )


cdef Py_ssize_t _count_plain(str text) noexcept:
    cdef Py_ssize_t at = 0
    while at < len(text) and _is_plain(text[at]):
        at += 1
    return at


cdef bint _is_katakana(str text) noexcept:
    cdef Py_UCS4 character
    for character in text:
        if not (0x30A1 <= character <= 0x30FA or character == "ー"):
            return False
    return True


cdef int _read_number(str line, Py_ssize_t* at) noexcept:
    """Reads from one comma to the next."""
    cdef Py_ssize_t first = at[0] + 1, stop
    cdef bint is_negative = first < len(line) and line[first] == "-"
    cdef int size = 0
    stop = first = first + is_negative
    while stop < min(len(line), first + 5) and "0" <= line[stop] <= "9":
        size = 10 * size + <int>line[stop] - 48
        stop += 1
    if stop == len(line) or line[stop] != "," or is_negative and stop == first:
        return _ODD_NUMBER
    at[0] = stop
    return _NO_NUMBER if stop == first else -size if is_negative else size


cdef bint _is_tidy_feature(str line, Py_ssize_t start) noexcept:
    """It has no padding around a field, and no open quote."""
    cdef Py_ssize_t at
    cdef Py_UCS4 character, before = ","
    cdef bint is_quoted = False
    if start == len(line) or line[start] in ',"':
        return False
    for at in range(start, len(line)):
        character = line[at]
        if character == '"':
            is_quoted = not is_quoted
        elif character == ",":
            if _is_blank(before):
                return False
        elif character < 0x20 or character in "\u3099\u309a":
            return False
        elif before == "," and _is_blank(character):
            return False
        before = character
    return not (is_quoted or before == "," or _is_blank(before))


cdef object _word(number, surface, pos, reading, lemma):
    return _new_tuple(
        Listing, (number, surface, "", None, None, None, pos, reading, lemma, "", "", "", "")
    )


def plain_line(number, str line not None, dict pos_of_names not None):
    """Reads a word, a MeCab row, or a word whose names are a key of `pos_of_names`.

    Names are read differently after a Latin word, so a key is (names, is_after_latin).
    """
    cdef Py_ssize_t size = _count_plain(line), at = size
    cdef int left, right, cost
    if not 0 < size <= _MAX_SURFACE_CHARACTERS or line[0] == "#":
        return None
    if size == len(line):
        return _word(number, line, "", "", "")
    if line[size] == ",":
        left = _read_number(line, &at)
        right = _read_number(line, &at)
        cost = _read_number(line, &at)
        if (
            _ODD_NUMBER in (left, right, cost)
            or not (cost == _NO_NUMBER or -32768 <= cost <= 32767)
            or not _is_tidy_feature(line, at + 1)
        ):
            return None
        has_ids = 0 <= left < _NO_NUMBER and 0 <= right < _NO_NUMBER
        return _new_tuple(Listing, (
            number, line[:size], line[at + 1:], left if has_ids else None,
            right if has_ids else None, None if cost == _NO_NUMBER else cost,
            "", "", "", "", "", "", "",
        ))
    pos = pos_of_names.get((line[size:], is_latin(line[size - 1])))
    if pos is None:
        return None
    return _word(number, line[:size], pos, "", "")


cpdef bint is_latin(Py_UCS4 character) noexcept:
    return "!" <= character <= "~" or "À" <= character <= "ɏ" or "！" <= character <= "～"


def plain_values(
    number, str surface not None, str pos not None, str reading not None, str lemma not None
):
    """Reads the four usual cells of a table's row."""
    cdef Py_UCS4 character
    if (
        not 0 < len(surface) <= _MAX_SURFACE_CHARACTERS or _count_plain(surface) < len(surface)
        or _count_plain(lemma) < len(lemma) or lemma == "*" or pos == "*"
    ):
        return None
    for character in pos:
        if _is_blank(character):
            return None
    if not _is_katakana(reading):
        reading = "".join([
            <Py_UCS4>(<int>character + 0x60) if "ぁ" <= character <= "ゖ" else character
            for character in reading
        ])
        if not _is_katakana(reading):
            return None
    return _word(number, surface, pos, reading, lemma)


def katakana_length(str word not None):
    """Returns the length of a word that is all katakana, and otherwise 0."""
    return len(word) if _is_katakana(word) else 0
