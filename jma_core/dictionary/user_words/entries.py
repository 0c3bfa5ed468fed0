"""Writes a user word's feature in the dictionary's own columns, when the word is first met."""

import re
import string

from ...base.kana import is_kana, pronounce, to_hiragana, to_katakana
from ...lattice.entry import Entry
from ..profile import load_profile
from ..rows import join_csv
from .grammar import Grammar
from .listing import Listing, listing_of_row
from .resolving import is_in_ipa_layout
from .shapes import Shape

_ENTRY_VALUES = ("lemma", "norm", "reading", "pronunciation", "lemma_reading")


def make_entry(surface: str, shape: Shape, listing: Listing, grammar: Grammar) -> Entry:
    profile = grammar.profile
    if shape.fields is None or (listing.feature and not is_in_ipa_layout(listing, grammar)):
        return profile.entry(listing.feature, is_user=True)
    if listing.feature:
        listing = listing_of_row(listing, load_profile("ipadic"))
    values = _values(surface, shape, listing)
    fields = [*shape.fields, *["*"] * (profile.n_columns - len(shape.fields))]
    for name, column in profile.columns.items():
        if values.get(name):
            fields[column] = values[name]
    for key, template in grammar.settings.items():
        if key.startswith("column-"):
            names = [name for _, name, _, _ in string.Formatter().parse(template) if name]
            is_known = all(values[name] for name in names)
            fields[int(key.removeprefix("column-"))] = (
                template.format(**values) if is_known else "*"
            )
    # Not every dictionary has a column for every value.
    given = {name: values[name] for name in _ENTRY_VALUES if values[name]}
    return profile.entry(join_csv(fields), is_user=True).replace(**given)


def _values(surface: str, shape: Shape, listing: Listing) -> dict[str, str]:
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
            pronunciation = stem_sound + re.sub(
                "(?<=[オコゴソトノボモヨロョ])ウ$", "ー", ending.reading
            )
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


def _own_reading(surface: str) -> str:
    return to_katakana(surface) if is_kana(surface) else ""
