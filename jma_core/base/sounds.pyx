"""The sound changes that kana spell. A reading that cannot change comes back as it is."""

from libc.stdint cimport uint8_t, uint32_t

from .arena cimport Arena
from .literals cimport utf8
from .scripts cimport hiragana_of, is_hiragana, katakana_of
from .strings cimport (
    Str, cut, find, first_char, has_char, last_char, lit, next_char, put_char, to_python,
    without_last,
)

VOWEL_OF = {
    kana: row[0]
    for row in (
        "アカガサザタダナハバパマヤラワァャヮ",
        "イキギシジチヂニヒビピミリヰィ",
        "ウクグスズツヅヌフブプムユルヴゥュ",
        "エケゲセゼテデネヘベペメレヱェ",
        "オコゴソゾトドノホボポモヨロヲォョ",
    )
    for kana in row
}
LENGTHENERS = {"ア": "ア", "イ": "イ", "ウ": "ウ", "エ": "エイ", "オ": "オウ"}
SAME_SOUNDS = str.maketrans("ヲヅヂヰヱ", "オズジイエ")

cdef enum:
    FIRST_KANA = 0x30A0
    N_KANA = 0x60

cdef uint32_t _SOUNDS[N_KANA]
cdef uint8_t _LENGTHENS[N_KANA][N_KANA]
for _at in range(N_KANA):
    _SOUNDS[_at] = SAME_SOUNDS.get(FIRST_KANA + _at, FIRST_KANA + _at)
    for _vowel in LENGTHENERS.get(VOWEL_OF.get(chr(FIRST_KANA + _at)), ""):
        _LENGTHENS[_at][ord(_vowel) - FIRST_KANA] = True


cdef Str in_katakana(Arena arena, Str text) except *:
    cdef Str changed = arena.keep(text)
    cdef Py_ssize_t at = 0
    while at < text.size:
        put_char(<char*>changed.data + at, katakana_of(first_char(cut(text, at, text.size))))
        next_char(text, &at)
    return changed


cdef Str in_hiragana(Arena arena, Str text) except *:
    cdef Str changed = arena.keep(text)
    cdef Py_ssize_t at = 0
    while at < text.size:
        put_char(<char*>changed.data + at, hiragana_of(first_char(cut(text, at, text.size))))
        next_char(text, &at)
    return changed


cdef Str _with_onset(Arena arena, Str reading, Str changing, int step) except *:
    cdef uint32_t onset = first_char(reading)
    if onset and has_char(changing, onset):
        reading = arena.keep(reading)
        put_char(<char*>reading.data, onset + step)
    return reading


cdef Str with_voicing(Arena arena, Str reading) except *:
    """カイシャ gives ガイシャ."""
    return _with_onset(arena, reading, utf8("カキクケコサシスセソタチツテトハヒフヘホ"), 1)


cdef Str with_half_voicing(Arena arena, Str reading) except *:
    """ホン gives ポン."""
    return _with_onset(arena, reading, utf8("ハヒフヘホ"), 2)


cdef Str with_gemination(Arena arena, Str reading) except *:
    """ガク gives ガッ."""
    cdef Str stem = without_last(reading, 1)
    if stem.size and has_char(utf8("キクチツ"), last_char(reading)):
        return arena.concat(stem, utf8("ッ"))
    return reading


cdef Str with_long_vowels(Arena arena, Str reading) except *:
    """Spells the long vowels of one morpheme with ー: トウキョウ gives トーキョー."""
    cdef Str said = arena.keep(reading)
    cdef Py_ssize_t at = 0
    cdef uint32_t kana, before = 0
    while at < reading.size:
        kana = next_char(reading, &at) - FIRST_KANA
        if kana >= N_KANA:
            before = 0
            continue
        kana = _SOUNDS[kana] - FIRST_KANA
        if _LENGTHENS[before][kana] and not has_char(
            utf8("ァィゥェォャュョ"), first_char(cut(reading, at, reading.size))
        ):
            kana = 0x30FC - FIRST_KANA
        put_char(<char*>said.data + at - 3, FIRST_KANA + kana)
        before = kana
    return said


cdef Str replaced(Arena arena, Str text, Str old, Str new) except *:
    cdef Str done = lit("")
    cdef Py_ssize_t at = find(text, old)
    if at < 0:
        return text
    while at >= 0:
        done = arena.concat(arena.concat(done, cut(text, 0, at)), new)
        text = cut(text, at + old.size, text.size)
        at = find(text, old)
    return arena.concat(done, text)


cdef str _applied(Str (*change)(Arena, Str) except *, str reading):
    cdef Arena arena = Arena.__new__(Arena)
    return to_python(change(arena, arena.of_python(reading)))


def voiced(str reading not None):
    return _applied(with_voicing, reading)


def half_voiced(str reading not None):
    return _applied(with_half_voicing, reading)


def geminated(str reading not None):
    return _applied(with_gemination, reading)


def pronounce(str reading not None):
    return _applied(with_long_vowels, reading)


def to_katakana(str text not None):
    return _applied(in_katakana, text)


def to_hiragana(str text not None):
    return _applied(in_hiragana, text)


cdef Str narrowed(Arena arena, Str text) except *:
    """Returns the NFKC form of everyday characters, or None if the text has others."""
    cdef char* start = <char*>arena.alloc(text.size)
    cdef char* stop = start
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < text.size:
        code = next_char(text, &at)
        if 0xFF01 <= code <= 0xFF5E:
            code -= 0xFEE0
        elif not (
            code < 0x80 or 0x4E00 <= code <= 0x9FFF or is_hiragana(code) or 0x30A1 <= code <= 0x30FE
            or 0x3001 <= code <= 0x3003 or code == 0x3005 or 0x3008 <= code <= 0x3011
        ):
            return Str(NULL, 0)
        stop = put_char(stop, code)
    return Str(start, stop - start)
