"""Matches a reading to its kanji by the readings that each is known to have."""

from libc.stdint cimport uint32_t, uint64_t

from .arena cimport Arena
from .scripts cimport is_kanji, katakana_of
from .strings cimport Str, next_char
from .table cimport Table

from pathlib import Path

PATH = Path(__file__).parent / "data" / "kanji-readings.txt"

cdef bytes _lines = None
cdef Table _line_of_kanji = None


cdef int _load() except -1:
    global _lines, _line_of_kanji
    cdef bytes lines = PATH.read_bytes()
    cdef Str text = Str(lines, len(lines))
    cdef Table table = Table()
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < text.size:
        code = next_char(text, &at)
        table.put(code, at)
        while next_char(text, &at) != c'\n':
            pass
    if _lines is None:
        _lines, _line_of_kanji = lines, table
    return 0


cdef bint to_katakana_chars(Str text, Chars* chars) noexcept nogil:
    """Returns False if the text is too long."""
    cdef Py_ssize_t at = 0
    chars.size = 0
    while at < text.size:
        if chars.size == MAX_FITTED_CHARS:
            return False
        chars.codes[chars.size] = katakana_of(next_char(text, &at))
        chars.size += 1
    return True


cdef bint _may_start_as(uint32_t own, uint32_t found) noexcept:
    """A compound may voice its second part: カ to ガ, ハ to バ or パ, and チ to ヂ or ジ."""
    if found == own + 1:
        return <Py_UCS4>own in "カキクケコサシスセソタチツテトハヒフヘホ"
    if found == own + 2:
        return <Py_UCS4>own in "ハヒフヘホ"
    if found == ord("ジ") or found == ord("ズ"):
        return own == found or own == (ord("チ") if found == ord("ジ") else ord("ツ"))
    return own == found


cdef uint64_t _ends_of_kanji(
    uint32_t kanji, uint32_t next_kana, const Chars* reading, int start
) noexcept:
    cdef Str text = Str(_lines, len(_lines))
    cdef Py_ssize_t at = _line_of_kanji.get(kanji)
    cdef uint64_t ends = 0
    cdef uint32_t code, found = 0
    cdef int end
    cdef bint fits, has_okurigana, is_last
    while at >= 0 and text.data[at] == c' ':
        has_okurigana = text.data[at + 1] == c'+'
        at += 1 + has_okurigana
        end, fits = start, True
        while <unsigned char>text.data[at] > c' ':
            code = next_char(text, &at)
            is_last = <unsigned char>text.data[at] <= c' '
            found = reading.codes[end] if end < reading.size else 0
            if end == start:
                fits = _may_start_as(code, found)
            elif code != found:
                fits = fits and is_last and found == ord("ッ") and <Py_UCS4>code in "ウキクチツリ"
            end += 1
        # 飼 is カイ in 飼主, but not in 飼い主.
        if fits and not (has_okurigana and found == next_kana):
            ends |= 1ULL << end
    return ends


cdef uint64_t known_ends(
    const Chars* spelling, int first, int stop, const Chars* reading, int start
) except? 0:
    """Reads these characters from `start`. Returns a bit for each place where they may end."""
    cdef uint64_t ends = 1ULL << start, starts
    cdef uint32_t code, following
    cdef int index, at
    if _lines is None:
        _load()
    for index in range(first, stop):
        code = spelling.codes[index]
        if code == ord("々") and index:
            code = spelling.codes[index - 1]
        following = spelling.codes[index + 1] if index + 1 < spelling.size else 0
        starts, ends = ends, 0
        for at in range(start, reading.size):
            if not starts >> at & 1:
                continue
            if is_kanji(code):
                ends |= _ends_of_kanji(code, following, reading, at)
            elif code == reading.codes[at] or (
                <Py_UCS4>code in "ヶヵケ" and <Py_UCS4>reading.codes[at] in "カガコ"
            ):
                ends |= 2ULL << at
    return ends


cdef bint is_known_reading(Str spelling, Str reading) except -1:
    cdef Chars written, said
    if not (to_katakana_chars(spelling, &written) and to_katakana_chars(reading, &said)):
        return False
    return known_ends(&written, 0, written.size, &said, 0) >> said.size & 1


def is_known(str spelling not None, str reading not None):
    """Whether the reading is made of the kana and a known reading of each kanji."""
    cdef Arena memory = Arena()
    return is_known_reading(memory.of_python(spelling), memory.of_python(reading))
