"""Hides the entries that would keep a word in old kanji from being found as its modern spelling."""

import re

import numpy as np

from ..lattice.entry import Entry
from .respellings import usual_kanji
from .source import Source
from .system import SystemDictionary


def hide_old_spellings(source: Source, dictionary: SystemDictionary) -> None:
    """ipadic and Juman list such words as 經濟 with no sign of 経済, and often with no reading."""
    profile, words = dictionary.profile, dictionary.words
    usual = usual_kanji()
    has_variant = re.compile(f"[{''.join(usual)}]").search
    table = str.maketrans(usual)
    is_old = np.array([*map(bool, map(has_variant, source.surfaces)), False])
    first_model_entry = len(words) + len(dictionary.unknown)
    for index in np.flatnonzero(is_old[source.key_of_entry]).tolist():
        modern = words.lookup(source.surfaces[source.key_of_entry[index]].translate(table))
        if not modern:
            continue
        old = profile.entry(
            words.feature(index)
            if index < len(words)
            else source.model_features[index - first_model_entry]
        )
        if old.reading and (old.pos == "PROPN" or not has_variant(old.norm or "")):
            continue
        if any(_is_same_word(old, profile.entry(words.feature(each))) for each in modern):
            source.key_of_entry[index] = -1


def _is_same_word(old: Entry, modern: Entry) -> bool:
    return (
        (old.tag, old.inflection_form) == (modern.tag, modern.inflection_form)
        and modern.reading is not None
        and old.reading in (None, modern.reading)
        and old.norm != modern.norm
    )
