"""Adds entries for words that no dictionary can list: kaomoji, and verbs of any katakana stem."""

import re

import numpy as np

from ..lattice.entry import split_csv
from ..lattice.variants import STEM_MARK
from .source import Source
from .system import SystemDictionary

_KAOMOJI_CODE = "S-AE"


def add_open_classes(source: Source, dictionary: SystemDictionary) -> None:
    """Comes after any model, whose costs it follows. The new entries are the last."""
    profile, words = dictionary.profile, dictionary.words
    for tag, code in profile.pos_codes.items():
        if code == _KAOMOJI_CODE:
            symbol = source.unknown_entries[-2][0]
            levels = tag.split("-")
            feature = ",".join(levels + ["*"] * (profile.tag_columns - len(levels)))
            ids = source.left[symbol], source.right[symbol]
            source.unknown_entries[-2] = [_add_entry(source, None, feature, *ids, 0)]

    columns = [profile.columns.get(name, 0) for name in ("inflection_type", "inflection_form")]
    for stem, base_ending, pattern, extra_cost in profile.table("katakana-stems.tsv"):
        is_form = re.compile(f"{stem}(?:{pattern})").fullmatch
        for surface in [each for each in source.surfaces if each.startswith(stem)]:
            for index in words.lookup(surface) if is_form(surface) else ():
                entry = profile.entry(words.feature(index))
                if entry.lemma != stem + base_ending or not entry.inflection_form:
                    continue
                fields = split_csv(entry.feature)[: max(columns) + 1]
                left, right = words.word(index)[:2]
                usual_cost = np.median(source.cost[: len(words)][words.tokens["left_id"] == left])
                key = STEM_MARK + surface.removeprefix(stem)
                cost = int(usual_cost) + int(extra_cost)
                _add_entry(source, key, ",".join(fields), left, right, cost)
                source.base_endings.append(base_ending)


def _add_entry(
    source: Source, surface: str | None, feature: str, left: int, right: int, cost: int
) -> int:
    key = -1 if surface is None else len(source.surfaces)
    source.surfaces += [] if surface is None else [surface]
    source.model_features.append(feature)
    for name, value in ("key_of_entry", key), ("left", left), ("right", right), ("cost", cost):
        setattr(source, name, np.append(getattr(source, name), np.int32(value)))
    if source.space_penalties is not None:
        source.space_penalties = np.append(source.space_penalties, np.int16(0))
    return len(source.cost) - 1
