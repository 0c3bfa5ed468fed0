"""Compiles the tables of spelling variants for the search. respellings.tsv has their format."""

import functools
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
_MAX_SETS = 256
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
            sum(_PLACES[place] for place in places.split() if place != _NONE),
        )
        keys = [ord(first)] if len(first) == 1 else np.flatnonzero(bitmaps[number_of(first)])
        if len(first) > 1:
            keys = [*keys, *(code for code in map(ord, first) if code >= _N_CHARACTERS)]
        rows += [(key, *rule) for key in keys]
    rows.sort(key=lambda row: (row[0] % _N_CHARACTERS, row[2][0] == ord(STEM_MARK)))
    rules = np.array(rows, np.dtype(RULE_FIELDS, align=True))
    firsts = np.searchsorted(rules["key"] % _N_CHARACTERS, np.arange(_N_CHARACTERS + 1))
    gates = _gates(rules, firsts, bitmaps)
    return {
        "respelling_rules": rules,
        "first_respelling_rules": np.append(firsts, gates).astype(np.uint16),
        "character_sets": _packed(bitmaps),
    }


def _gates(rules: np.ndarray, firsts: np.ndarray, bitmaps: list[np.ndarray]) -> np.ndarray:
    """Gives each character the sets of all that its rules allow before it and after it.

    The search then passes most characters without a look at their rules. New sets are appended.
    """
    numbers = {bitmap.tobytes(): number for number, bitmap in enumerate(bitmaps)}

    @functools.cache
    def union(members: frozenset[int]) -> int:
        bitmap = np.zeros(_N_CHARACTERS, bool)
        for member in members:
            bitmap |= bitmaps[member]
        number = numbers.setdefault(bitmap.tobytes(), len(bitmaps))
        if number == len(bitmaps):
            bitmaps.append(bitmap)
        return number

    gates = np.full(_N_CHARACTERS, union(frozenset()))
    seconds = np.where(rules["following"], rules["following"], rules["after"])[:, 0]
    for key in np.flatnonzero(np.diff(firsts)):
        own = slice(firsts[key], firsts[key + 1])
        before = frozenset(rules["before"][own, 0])
        after = frozenset([*seconds[own], *filter(None, rules["repeated"][own])])
        gates[key] = union(before) << 8 | union(after)
    is_stem = rules["usual"][:, 0] == ord(STEM_MARK)
    gates[ord(STEM_MARK)] = union(frozenset(rules["after"][is_stem, 0]))
    return gates


def _packed(bitmaps: list[np.ndarray]) -> np.ndarray:
    """Returns each character's row, and then the rows, which have a bit for each set."""
    bits = np.packbits(bitmaps, axis=0, bitorder="little").T
    bits = np.pad(bits, [(0, 0), (0, _MAX_SETS // 8 - bits.shape[1])]).copy()
    rows, row_numbers = np.unique(bits.view(f"V{_MAX_SETS // 8}").ravel(), return_inverse=True)
    if len(rows) > 256:
        raise ValueError("The respellings tell over 256 kinds of character apart.")
    return np.append(row_numbers.astype(np.uint8), rows.view(np.uint8))


def usual_kanji() -> dict[str, str]:
    """Maps old kanji to modern ones. Those that Shift JIS lacks, such as 剝, are not yet usual."""
    return {
        variant: usual
        for usual, variants in _read_table("kanji-variants.tsv")
        for variant in variants
        if usual.encode("shift_jis", "ignore")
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
