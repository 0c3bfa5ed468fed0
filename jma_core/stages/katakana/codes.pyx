"""Reads katakana of either width, with its voicing marks composed."""

from libc.stdint cimport uint8_t

import unicodedata

from .spelling import NEVER_FIRST

_FOLDS = dict(zip("ァィゥェォヴヂヅヰヱ", "アイウエオブジズイエ"))
_LONG_VOWELS = {"イ": "エケセテネヘメレゲゼデベペェ", "ウ": "オコソトノホモヨロゴゾドボポョォ"}

cdef uint8_t HALF_WIDTH[0x39]           # from U+FF65
cdef uint8_t VOICED[2][N_CODES]         # with ゛, and with ゜
cdef bint CAN_START[N_CODES]
cdef uint8_t FOLDED[N_CODES][N_CODES]   # by the code before and the code; 0 drops it
cdef uint8_t VU = ord("ヴ") - 0x30A0
cdef uint8_t AFTER_VU[N_CODES]


cdef _fill_tables():
    for at in range(0x39):
        HALF_WIDTH[at] = ord(unicodedata.normalize("NFKC", chr(0xFF65 + at))) - 0x30A0
    for code in range(N_CODES):
        kana = chr(0x30A0 + code)
        CAN_START[code] = kana not in NEVER_FIRST
        for mark in range(2):
            composed = unicodedata.normalize("NFC", kana + chr(0x3099 + mark))
            VOICED[mark][code] = ord(composed[0]) - 0x30A0
        for before in range(N_CODES):
            if kana not in "ーッ" and chr(0x30A0 + before) not in _LONG_VOWELS.get(kana, ""):
                FOLDED[before][code] = ord(_FOLDS.get(kana, kana)) - 0x30A0
    for small, kana in zip("ァィェォ", "バビベボ"):
        AFTER_VU[ord(small) - 0x30A0] = ord(kana) - 0x30A0


_fill_tables()


cdef bint can_start(uint8_t code) noexcept:
    return CAN_START[code]


cdef uint8_t code_of(Py_UCS4 character) noexcept:
    cdef unsigned int point = character
    if 0x30A1 <= point <= 0x30FE:
        return point - 0x30A0
    if 0xFF65 <= point <= 0xFF9D:
        return HALF_WIDTH[point - 0xFF65]
    return 0x23 if 0x31F0 <= point <= 0x31FF else 0     # Ainu's small kana behave like ッ


cdef void fold_codes(const uint8_t* codes, Py_ssize_t n_codes, uint8_t* folded) noexcept:
    """Spells variants alike: ウェイ and ウエー, ヴァ and バ. A dropped kana becomes 0."""
    cdef Py_ssize_t at
    for at in range(n_codes):
        folded[at] = FOLDED[codes[at - 1] if at else 0][codes[at]]
        if at and codes[at - 1] == VU and AFTER_VU[codes[at]]:
            folded[at - 1], folded[at] = AFTER_VU[codes[at]], 0


cdef Py_ssize_t read_codes(
    str text, Py_ssize_t start, Py_ssize_t stop, uint8_t* codes, Py_ssize_t* offsets,
    Py_ssize_t most,
) noexcept:
    """Reads up to `most` kana and dots, each with the marks after it, and returns how many.

    Code k spans the characters offsets[k]:offsets[k + 1].
    """
    cdef Py_ssize_t n = 0, at = start
    cdef unsigned int point
    cdef uint8_t code
    while at < stop:
        point = <Py_UCS4>text[at]
        code = code_of(point)
        if code and n < most:
            codes[n], offsets[n] = code, at
            n += 1
        elif code or n == 0:
            break
        elif 0x3099 <= point <= 0x309C or 0xFF9E <= point <= 0xFF9F:
            codes[n - 1] = VOICED[point in (0x309A, 0x309C, 0xFF9F)][codes[n - 1]]
        elif not (0x300 <= point <= 0x36F or 0xFE00 <= point <= 0xFE0F or point == 0x200D):
            break
        at += 1
    offsets[n] = at
    return n


def encode(str katakana not None):
    """The codes of plain, full-width katakana."""
    return bytes([code_of(character) for character in katakana])


def fold(str katakana not None):
    """A key that spelling variants share."""
    cdef bytes codes = encode(katakana)
    cdef bytearray folded = bytearray(len(codes))
    fold_codes(codes, len(codes), folded)
    return bytes(folded).replace(b"\0", b"")
