"""Reads an entry's values from its feature string, as a profile's settings say."""

cimport cython

from ..base.scripts cimport is_katakana
from ..lattice.entry cimport Entry

import re
import unicodedata

from ..base.kana import to_katakana
from ..lattice.entry import split_csv

_VALUES = (
    "lemma", "norm", "reading", "pronunciation", "lemma_reading", "goshu",
    "inflection_type", "inflection_form", "accent",
)
cdef object _is_kana_with_marks = re.compile(r"(?=.*[ァ-ヺー])(?:[ァ-ヾ]|\W)+").fullmatch
cdef object _is_latin = re.compile("[ -~！-～　・’−‐À-ɏ]+").fullmatch


@cython.final
cdef class FeatureReader:
    """`layouts` gives each value's column, by the number of columns. `tag_of(levels)` gives a
    tag, its code and its Universal POS.
    """

    cdef dict _layouts
    cdef list _usual_layout, _patterns, _conditions
    cdef object _tag_of
    cdef Py_ssize_t _tag_columns
    cdef bint _is_japanese

    def __cinit__(self, dict settings, dict layouts, int n_columns, tag_of):
        self._layouts = {
            count: [columns.get(value, -1) for value in _VALUES]
            for count, columns in layouts.items()
        }
        self._usual_layout = self._layouts[n_columns]
        self._patterns = [
            (_VALUES.index(value), re.compile(pattern).search)
            for value, pattern in settings.get("patterns", {}).items()
        ]
        self._conditions = [
            (_VALUES.index(value), column, wanted)
            for value, (column, wanted) in settings.get("only_if", {}).items()
        ]
        self._tag_of, self._tag_columns = tag_of, settings["tag_columns"]
        self._is_japanese = settings.get("language", "ja") == "ja"

    def __call__(
        self, str feature not None, bint is_unknown=False, bint is_user=False, str spelling=None
    ):
        """`spelling` is the one that the entry is listed under, if that is known."""
        cdef list fields = split_csv(feature)
        cdef Entry entry = Entry.__new__(Entry)
        cdef str accent
        entry.id, entry.feature, entry.is_unknown, entry.is_user = -1, feature, is_unknown, is_user
        entry.tag, entry.pos_code, entry.pos = self._tag_of(tuple(fields[:self._tag_columns]))
        (
            entry.lemma, entry.norm, entry.reading, entry.pronunciation, entry.lemma_reading,
            entry.goshu, entry.inflection_type, entry.inflection_form, accent,
        ) = self._values(fields)
        if accent is not None:
            accent = accent.partition(",")[0]  # the first is the usual one
            entry.accent = int(accent) if accent.isdecimal() and len(accent) < 3 else None
        if self._is_japanese:
            entry.reading = _as_katakana(entry.reading)
            entry.pronunciation = _as_katakana(entry.pronunciation)
            entry.lemma_reading = _as_katakana(entry.lemma_reading)
        if entry.lemma is not None and entry.inflection_form is None and _has_latin(entry.lemma):
            if entry.pos == "PROPN" or _is_latin(entry.lemma):
                entry.norm = None
            # A text may write the word narrow or wide, so None lets it keep its own spelling.
            if not is_user and (spelling is None or _plain(spelling) == _plain(entry.lemma)):
                entry.lemma = None
            elif entry.norm is None:
                entry.norm = entry.lemma
        elif entry.pos == "PROPN" or entry.norm is None:
            entry.norm = entry.lemma
        return entry

    cdef list _values(self, list fields):
        """Returns each of _VALUES, or None where it is lacking."""
        cdef Py_ssize_t at, index, count = len(fields)
        cdef list values = []
        cdef str text
        for at in <list>self._layouts.get(count, self._usual_layout):
            text = fields[at] if 0 <= at < count else ""
            values.append(text if text and text != "*" else None)
        for index, at, wanted in self._conditions:
            if at >= count or fields[at] != wanted:
                values[index] = None
        for index, search in self._patterns:
            if values[index] is not None:
                match = search(values[index])
                values[index] = match[1] if match is not None else None
        return values


cdef str _plain(str text):
    return unicodedata.normalize("NFKC", text)


cdef bint _has_latin(str text) noexcept:
    cdef Py_UCS4 code
    for code in text:
        if "!" <= code <= "~" or "！" <= code <= "～":
            return True
    return False


cdef str _as_katakana(str reading):
    """Some dictionaries write hiragana, and some repeat the spelling where they know no reading."""
    cdef Py_UCS4 code
    cdef bint is_plain = reading is None or len(reading) > 0 and is_katakana(reading[0])
    for code in reading or "":
        is_plain &= "ァ" <= code <= "ヾ"
    if is_plain:
        return reading
    reading = to_katakana(reading)
    return reading if _is_kana_with_marks(reading) else None
