"""Writes a user word's feature in the dictionary's own columns, when the word is first met."""

cimport cython
from libc.stdint cimport int32_t

import re

from ...base.kana import is_kana, pronounce, to_hiragana, to_katakana
from ...lattice.entry import split_csv
from ..profile import load_profile
from ..rows import join_csv
from .listing import Listing

# Most user dictionaries were written for IPA's nine columns, some with notes after them.
IPA_LENGTHS = range(9, 13)
_IPA_LEMMA_COLUMN = 6
_ENTRY_VALUES = ("lemma", "norm", "reading", "pronunciation", "lemma_reading")
cdef object _lengthen_final_o = re.compile("(?<=[オコゴソトノボモヨロョ])ウ$").sub


@cython.final
cdef class EntryReader:
    """`known_entries` has the system entry that a word keeps, or -1."""

    cdef list _surfaces, _shapes, _listings
    cdef const int32_t[:] _known_entries
    cdef object _system, _grammar

    def __cinit__(self, words, known_entries, system, grammar):
        self._surfaces, self._shapes, self._listings = words.surfaces, words.shapes, words.listings
        self._known_entries, self._system, self._grammar = known_entries, system, grammar

    def __call__(self, Py_ssize_t index):
        if self._known_entries[index] >= 0:
            return self._system[self._known_entries[index]].replace(is_user=True)
        return make_entry(
            self._surfaces[index], self._shapes[index], self._listings[index], self._grammar
        )


cpdef make_entry(str surface, shape, listing, grammar):
    profile = grammar.profile
    if shape.fields is None or (listing.feature and not is_in_ipa_layout(listing, grammar)):
        return profile.entry(listing.feature, is_user=True)
    if listing.feature:
        listing = listing_of_row(listing, load_profile("ipadic"))
    cdef dict values = _values(surface, shape, listing)
    cdef list fields = [*shape.fields, *["*"] * (profile.n_columns - len(shape.fields))]
    for name, column in profile.columns.items():
        if values.get(name):
            fields[column] = values[name]
    for column, template, names in grammar.column_templates:
        is_known = all([values[name] for name in names])
        fields[column] = template.format_map(values) if is_known else "*"
    cdef str feature = ",".join(fields)
    if '"' in feature or feature.count(",") >= len(fields):
        feature = join_csv(fields)
    # Not every dictionary has a column for every value.
    given = {name: values[name] for name in _ENTRY_VALUES if values[name]}
    return profile.entry(feature, is_user=True).replace(**given)


cpdef listing_of_row(row, profile):
    """Restates a MeCab row as values, which any dictionary can use."""
    entry = profile.entry(row.feature, is_user=True)
    return tuple.__new__(Listing, (
        row.line, row.surface, "", row.left_id, row.right_id, row.cost, entry.tag,
        entry.reading or "", entry.lemma or "", entry.pronunciation or "",
        entry.inflection_type or "", "", "",
    ))


cpdef bint has_ipa_length(list fields, grammar) except -1:
    has_other_layout = grammar.profile.n_columns not in IPA_LENGTHS and not grammar.is_raw
    return has_other_layout and len(fields) in IPA_LENGTHS


cpdef bint is_in_ipa_layout(row, grammar) except -1:
    """A short UniDic row may have as many columns, but it has its spelling in another."""
    fields = split_csv(row.feature)
    if not has_ipa_length(fields, grammar):
        return False
    column = grammar.profile.columns.get("surface")
    return (
        column is None or fields[column] != row.surface or fields[_IPA_LEMMA_COLUMN] == row.surface
    )


cdef dict _values(str surface, shape, listing):
    lemma = listing.lemma or listing.surface
    reading = base_reading = listing.reading or _own_reading(listing.surface)
    pronunciation = base_pronunciation = listing.pronunciation or pronounce(reading)
    if shape.paradigm and shape.form:
        base, ending = shape.paradigm.ending, shape.form.ending
        has_ending = listing.surface.endswith(base.spelling)
        if not has_ending and not listing.lemma:
            lemma += base.spelling
        if reading.endswith(base.reading) or (reading and not has_ending):
            stem = reading[: -len(base.reading)] if has_ending else reading
            stem_sound = listing.pronunciation[: len(stem)] or pronounce(stem)
            reading, base_reading = stem + ending.reading, stem + base.reading
            pronunciation = stem_sound + _lengthen_final_o("ー", ending.reading)
            base_pronunciation = stem_sound + base.reading
        elif surface != listing.surface:
            reading = pronunciation = ""
    if listing.lemma not in ("", listing.surface) and is_kana(lemma):
        base_reading = to_katakana(lemma)
        base_pronunciation = pronounce(base_reading)
    return {
        "surface": surface,
        "lemma": lemma,
        "norm": listing.norm or lemma,
        "reading": reading,
        "pronunciation": pronunciation,
        "lemma_reading": base_reading,
        "lemma_pronunciation": base_pronunciation,
        "reading_or_surface": reading or surface,
        "reading_in_hiragana": to_hiragana(reading),
        "lemma_reading_in_hiragana": to_hiragana(base_reading),
    }


cdef str _own_reading(str surface):
    return to_katakana(surface) if is_kana(surface) else ""
