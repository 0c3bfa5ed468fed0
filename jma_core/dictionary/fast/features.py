"""What fast mode's weights belong to: strings, classes of dictionary words, and character types.

Stored models depend on all of it.
"""

from typing import NamedTuple

import numpy as np

from ...lattice.clusters import TYPE_NAMES, character_types
from ...lattice.double_array import build_trie
from ..lexicon import Lexicon
from ..word_index import WORD

# Surrogates are in no text, so they can stand for cells. In the order of patterns.pxd's labels.
EDGE, BLANK, OPAQUE, RARE_KANJI = STAND_INS = range(0xD800, 0xD804)
MAX_LENGTH = 24
N_CHARACTERS = 0x10000
UNUSED = 0xDFFF
_HANGUL_JAMO = 0x1100
_COST_BAND = 1000
_type = TYPE_NAMES.index


class Strings(NamedTuple):
    """Strings of cells, end to end."""

    characters: np.ndarray
    lengths: np.ndarray

    @property
    def offsets(self) -> np.ndarray:
        return np.concatenate([[0], np.cumsum(self.lengths, dtype=np.int64)])

    def select(self, is_kept: np.ndarray) -> "Strings":
        return Strings(self.characters[np.repeat(is_kept, self.lengths)], self.lengths[is_kept])


def cell_characters(lexicon: Lexicon) -> np.ndarray:
    """Returns what patterns have for each character: itself, or BLANK."""
    infos = np.frombuffer(lexicon.tables.arrays["infos"], np.uint32)[:N_CHARACTERS]
    characters = np.arange(N_CHARACTERS, dtype=np.uint16)
    characters[np.flatnonzero(infos & infos[ord(" ")] & 0x3FFFF)] = BLANK
    return characters


def cell_types() -> np.ndarray:
    types = np.frombuffer(character_types(), np.uint8).copy()
    types[types == _type("blank")] = _type("symbol")
    # Other letters are never parted, but Hangul and the scripts after it may be.
    syllabaries = types[_HANGUL_JAMO:]
    syllabaries[syllabaries == _type("other letter")] = _type("katakana")
    types[STAND_INS] = [_type(name) for name in ("edge", "blank", "opaque", "kanji")]
    return types


def fixed_boundaries() -> np.ndarray:
    """By four types: 1 where a boundary must fall between the middle two, and -1 where none may."""
    before, after = (np.arange(0x10000) >> shift & 15 for shift in (8, 4))

    def are(types: np.ndarray, *names: str) -> np.ndarray:
        return np.isin(types, list(map(_type, names)))

    apart, letters = ("edge", "blank", "opaque"), ("lower case", "upper case")
    is_cut = are(before, *apart) | are(after, *apart)
    is_joined = are(before, *letters) & are(after, *letters)
    is_joined |= are(before, "digit", "other letter") & (before == after)
    return is_cut.astype(np.int8) - is_joined


def number_characters(commonest: np.ndarray) -> np.ndarray:
    """Returns each character's label. Small ones lie together in the cache. No cell has 0."""
    listed = np.concatenate([[UNUSED], STAND_INS, commonest, np.arange(N_CHARACTERS)])
    return np.argsort(np.argsort(np.unique(listed, return_index=True)[1])).astype(np.uint16)


def build_states(labels: np.ndarray, *groups: Strings) -> tuple[np.ndarray, list[np.ndarray]]:
    """Returns a double array's rows, and each group's states. A character's is 1 + its label."""
    singles = np.arange(1, N_CHARACTERS)
    rows, states = build_trie(
        np.concatenate([*(labels[group.characters].clip(1) for group in groups), singles]),
        np.cumsum(np.concatenate([[0], *(group.lengths for group in groups), singles > 0])),
    )
    return rows, np.split(states, np.cumsum([len(group.lengths) for group in groups]))[:-1]


def describe_words(lexicon: Lexicon) -> tuple[Strings, np.ndarray]:
    """Returns the lexicon's spellings, and a row of class keys for each."""
    arrays = lexicon.tables.arrays
    units = np.frombuffer(arrays["units"], np.int32).reshape(-1, 4)
    words = np.frombuffer(arrays["words"], WORD)
    states = np.flatnonzero(units[:, 2])
    states = states[words["n_cells"][units[states, 2]] <= MAX_LENGTH]
    cheapest = _cheapest(words, units[states, 2])
    spellings = _spell(lexicon, units, states, words["n_cells"][units[states, 2]].astype(np.int64))

    types, offsets, length = (
        cell_types()[spellings.characters],
        spellings.offsets,
        spellings.lengths,
    )
    first, last = types[offsets[:-1]], types[offsets[1:] - 1]
    left = np.asarray(lexicon.left_ids)[cheapest["left"]]
    right = np.asarray(lexicon.right_ids)[cheapest["right"]]
    band = cheapest["cost"].clip(-4 * _COST_BAND, 20 * _COST_BAND) // _COST_BAND + 4
    templates = [
        (length.clip(max=10), first, last),
        (length.clip(max=7), first * 16 + last, band),
        (length.clip(max=4), first, left),
        (length.clip(max=4), last, right),
    ]
    keys = [
        np.ravel_multi_index((number, *values), (16, 16, 256, 0x10000))
        for number, values in enumerate(templates)
    ]
    return spellings, np.column_stack(keys).astype(np.uint32)


def _cheapest(words: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    chosen, costs, counts = firsts.copy(), words["cost"], words["n_homographs"][firsts]
    rest = np.arange(len(firsts))
    for step in range(1, counts.max(initial=0)):
        rest = rest[counts[rest] > step]
        cheaper = rest[costs[firsts[rest] + step] < costs[chosen[rest]]]
        chosen[cheaper] = firsts[cheaper] + step
    return words[chosen]


def _spell(lexicon: Lexicon, units: np.ndarray, states: np.ndarray, lengths: np.ndarray) -> Strings:
    """Reads each key backward, from its state to the root."""
    codes, rare_codes, rare_keys = (
        np.frombuffer(lexicon.tables.arrays[name], np.int32)
        for name in ("codes", "rare_codes", "rare_characters")
    )
    of_code = np.zeros(max(codes.max(), rare_codes.max(initial=0)) + 1, np.uint16)
    of_code[codes] = cell_characters(lexicon)
    of_code[rare_codes] = np.where(rare_keys >> 17 == 1, RARE_KANJI, OPAQUE)
    characters, places = np.zeros(lengths.sum(), np.uint16), np.cumsum(lengths)
    while len(states):
        parents, places = units[states, 1], places - 1
        characters[places] = of_code[states - units[parents, 0]]
        states, places = parents[parents > 0], places[parents > 0]
    return Strings(characters, lengths)
