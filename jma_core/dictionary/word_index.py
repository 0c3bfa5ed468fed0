"""Builds the trie and the word lists that the search reads, for system and user words alike."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..base.errors import JmaError
from ..lattice.clusters import key_arrays
from ..lattice.double_array import build_trie

# connect.h's JmaCandidate
WORD = np.dtype(
    [
        ("left", "<u2"),
        ("right", "<u2"),
        ("cost", "<i4"),
        ("entry", "<i4"),
        ("n_cells", "<u2"),
        ("n_homographs", "<u2"),
    ]
)
_MAX_KEY_CELLS = 8192
_MAX_HOMOGRAPHS = 0xFFFF
N_SPARE_WORDS = 4  # the search copies words four at a time


def make_words(left: Any, right: Any, cost: Any, first_entry: int = 0) -> np.ndarray:
    words = np.zeros(len(cost), WORD)
    words["left"], words["right"], words["cost"] = left, right, cost
    words["entry"] = np.arange(first_entry, first_entry + len(words))
    return words


class Keys:
    """Spellings as look-up characters, with labels that number the characters by frequency."""

    def __init__(self, surfaces: list[str], accurate: bool) -> None:
        cells, self.offsets = key_arrays(surfaces, accurate)
        self.lengths = np.diff(self.offsets)
        if self.lengths.max(initial=0) > _MAX_KEY_CELLS:
            surface = surfaces[self.lengths.argmax()]
            raise JmaError(f"The word {surface[:20]}… has over {_MAX_KEY_CELLS} characters.")
        is_rare = cells >= 0x10000
        self.rare_characters, rare_places = np.unique(cells[is_rare], return_inverse=True)
        self.characters = cells.astype(np.int32)  # a rare one as 0x10000 + its place
        self.characters[is_rare] = 0x10000 + rare_places
        self.counts = np.bincount(self.characters, minlength=0x10000)
        used = np.flatnonzero(self.counts)
        self.codes = np.zeros(len(self.counts), np.int32)
        self.codes[used[np.argsort(-self.counts[used], kind="stable")]] = 1 + np.arange(len(used))


def build_word_index(
    keys: Keys,
    key_of_word: np.ndarray,
    words: np.ndarray,
    find_hopeless: Callable[[np.ndarray, np.ndarray], np.ndarray] | None = None,
) -> tuple[dict[str, np.ndarray], dict[str, int]]:
    """Returns the arrays and the settings of a trie. A word with the key -1 is never found.

    `find_hopeless(words, units)` marks the words that the best-path search may skip.
    """
    rows, key_states = build_trie(keys.codes[keys.characters], keys.offsets)
    states = np.append(key_states, 0)[key_of_word]
    order = np.argsort(states, kind="stable")
    # Word 0 is a blank, so that 0 can mean none.
    states = np.concatenate([[0], states[order]])
    listed = np.zeros(len(states), WORD)
    listed[1:] = words[order]
    listed["n_cells"][1:] = np.append(keys.lengths, 0)[key_of_word[order]]
    units = np.zeros((len(rows), 4), np.int32)
    units[:, :2] = rows
    firsts = _mark_lists(listed, states)
    units[states[firsts], 2] = units[states[firsts], 3] = firsts
    places = np.empty(len(words), np.int32)
    places[order] = np.arange(1, len(listed))

    shorter = listed[:0]
    if find_hopeless is not None:
        is_hopeless = find_hopeless(listed, units)
        has_hopeless = np.zeros(len(units), bool)
        has_hopeless[states[is_hopeless]] = True
        units[has_hopeless, 2] = 0
        kept = np.flatnonzero(has_hopeless[states] & ~is_hopeless)
        shorter = listed[kept]
        firsts = _mark_lists(shorter, states[kept])
        units[states[kept][firsts], 2] = len(listed) + firsts

    most_homographs = np.zeros(_MAX_KEY_CELLS + 1, np.uint16)
    np.maximum.at(most_homographs, listed["n_cells"], listed["n_homographs"])
    arrays = {
        "units": units,
        "words": np.concatenate([listed, shorter, np.zeros(N_SPARE_WORDS, WORD)]),
        "places": places,
        "codes": keys.codes[:0x10000],
        "rare_characters": keys.rare_characters,
        "rare_codes": keys.codes[0x10000:],
    }
    settings = {
        "longest_key": int(keys.lengths.max(initial=0)),
        "max_candidates": int(most_homographs.sum(dtype=np.int64)),
    }
    return arrays, settings


def _mark_lists(words: np.ndarray, states: np.ndarray) -> np.ndarray:
    """Writes each list's length in its first word, and returns where those are."""
    firsts = np.flatnonzero(np.diff(states, prepend=0))
    sizes = np.diff(firsts, append=len(words))
    if sizes.max(initial=0) > _MAX_HOMOGRAPHS:
        raise JmaError(f"Over {_MAX_HOMOGRAPHS} words have the same spelling. Remove some.")
    words["n_homographs"] = 0
    words["n_homographs"][firsts] = sizes
    return firsts
