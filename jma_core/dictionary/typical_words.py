"""A typical word for each connection id and each tag, since packages ship no id files."""

import functools

import numpy as np

from ..lattice.entry import Entry
from .system import SystemDictionary


@functools.lru_cache(maxsize=8)
def typical_words(dictionary: SystemDictionary, side: str) -> dict[int, tuple[int, Entry]]:
    """Maps each "left_id" or "right_id" to an entry id and its entry, the commonest id first."""
    n_words = len(dictionary.words)
    ids = np.concatenate([dictionary.words.tokens[side], dictionary.unknown.tokens[side]])
    used, firsts, counts = np.unique(ids, return_index=True, return_counts=True)
    typical = {}
    for at in np.argsort(-counts, kind="stable"):
        first = int(firsts[at])
        file = dictionary.words if first < n_words else dictionary.unknown
        feature = file.feature(first if first < n_words else first - n_words)
        typical[int(used[at])] = first, dictionary.profile.entry(feature, first >= n_words)
    return typical
