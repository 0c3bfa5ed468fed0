"""Compiles the tables of spelling variants for the search. See docs/spelling.md."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..base.kana import KANJI
from ..lattice.variants import RULE_FIELDS, STEM_MARK, VOICED

_DATA = Path(__file__).parent / "data"
_KANJI_VARIANT_COST = "2000"
_PLACES = {"start": 1, "inside": 2, "end": 4}
_NONE = "-"
_N_CHARACTERS = 0x10000
_find_atoms = re.compile(r"\[(?:\\.|[^]])+]|\\?.").findall
_find_usual = re.compile("<stem>|<[123]゛?>|.").findall


def respelling_arrays() -> dict[str, np.ndarray]:
    """Returns the rules in order of their first character, an index to them, and their sets."""
    plane = "".join(map(chr, range(_N_CHARACTERS)))
    numbers = {_NONE: 0}  # of the sets; the first holds every character
    bitmaps = [np.ones(_N_CHARACTERS, bool)]

    def number_of(atom: str) -> int:
        if atom not in numbers:
            numbers[atom] = len(bitmaps)
            bitmaps.append(np.zeros(_N_CHARACTERS, bool))
            for run in re.finditer(f"{atom}+", plane):
                bitmaps[-1][run.start() : run.end()] = True
        return numbers[atom]

    rows = []
    for before, written, after, usual, places, cost in _read_rules():
        first, *following = _find_atoms(written.removesuffix("*"))
        repeated = number_of(following.pop()) if written.endswith("*") else 0
        rule = (
            int(cost),
            _padded([] if usual == _NONE else [*map(_usual_code, _find_usual(usual))]),
            _padded([*map(number_of, following)]),
            repeated,
            _padded([*map(number_of, reversed(_find_atoms(before)))]),
            _padded([*map(number_of, _find_atoms(after))]),
            sum(_PLACES[place] for place in places.split()),
        )
        keys = [ord(first)] if len(first) == 1 else np.flatnonzero(bitmaps[number_of(first)])
        if len(first) > 1:
            keys = [*keys, *(code for code in map(ord, first) if code >= _N_CHARACTERS)]
        rows += [(key, *rule) for key in keys]
    rows.sort(key=lambda row: row[0] % _N_CHARACTERS)
    rules = np.array(rows, np.dtype(RULE_FIELDS, align=True))
    firsts = np.searchsorted(rules["key"] % _N_CHARACTERS, np.arange(_N_CHARACTERS + 1))
    return {
        "respelling_rules": rules,
        "first_respelling_rules": firsts.astype(np.uint16),
        "character_sets": np.packbits(bitmaps, axis=1, bitorder="little"),
    }


def _read_rules() -> Iterator[list[str]]:
    sets = {"kanji": KANJI}
    for row in _read_table("respellings.tsv"):
        row = [field.format_map(sets) for field in row]
        if len(row) == 2:
            sets[row[0]] = row[1]
        else:
            yield row
    for usual, variants in _read_table("kanji-variants.tsv"):
        for variant in variants:
            yield [_NONE, variant, _NONE, usual, " ".join(_PLACES), _KANJI_VARIANT_COST]


def _read_table(name: str) -> list[list[str]]:
    lines = (_DATA / name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def _usual_code(item: str) -> int:
    if len(item) == 1:
        return ord(item)
    return ord(STEM_MARK) if item == "<stem>" else int(item[1]) + VOICED * ("゛" in item)


def _padded(values: list[int]) -> list[int]:
    return values + [0] * (3 - len(values))
