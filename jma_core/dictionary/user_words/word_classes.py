"""Finds the ids for a part of speech from the dictionary's own words, so it needs no id files."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ...lattice.entry import split_csv
from ..system import SystemDictionary

# The values of the feature columns that decide a word's ids. None is a value that is not known.
Key = tuple[str | None, ...]
# A small dictionary may give many tags the same ids, so all its words are read.
_MAX_WORDS_READ_IN_FULL = 5000


class WordClass(NamedTuple):
    key: Key
    left_id: int
    right_id: int
    n_words: int
    typical_entry: int  # The lexicon's id of a word of middling cost.


class WordClasses:
    """`usual_values` are preferred for a column that a key leaves open."""

    def __init__(
        self, dictionary: SystemDictionary, id_columns: Sequence[int], usual_values: Collection[str]
    ) -> None:
        self.id_columns = id_columns
        self._usual_values = usual_values
        words, unknown = dictionary.words, dictionary.unknown
        classes = [
            WordClass(self._full_key(words.feature(index)), *words.word(index)[:2], count, index)
            for index, count in _typical_words(dictionary)
        ]
        classes += [
            WordClass(self._full_key(unknown.feature(k)), *unknown.word(k)[:2], 0, len(words) + k)
            for k in range(len(unknown))
        ]
        # Commonest first: a class that a few words have to themselves is no place for a new one.
        self.all = sorted(classes, key=lambda word_class: -word_class.n_words)
        self._branches: dict[Key, dict[str | None, list[WordClass]]] = {}

    def _full_key(self, feature: str) -> Key:
        return tuple([value or "*" for value in self.key_of(split_csv(feature))])

    def key_of(self, fields: Sequence[str]) -> Key:
        count = len(fields)
        return tuple([(fields[at] or None) if at < count else None for at in self.id_columns])

    def nearest(self, key: Key) -> list[WordClass]:
        """Returns the classes of the key, or else of the likeliest key that is near it."""
        classes = self.all
        prefix: Key = ()
        for depth, value in enumerate(key):
            branches = self._branches.get(prefix)
            if branches is None:
                branches = {}
                for word_class in classes:
                    branches.setdefault(word_class.key[depth], []).append(word_class)
                self._branches[prefix] = branches
            if value not in branches:
                usual = (choice for choice in branches if choice in self._usual_values)
                value = next(usual, classes[0].key[depth])
            classes = branches[value]
            prefix += (value,)
        return classes


def _typical_words(dictionary: SystemDictionary) -> list[tuple[int, int]]:
    """Returns the word of median cost, and the number of words, for each pair of ids."""
    tokens = dictionary.words.tokens
    pairs = tokens["left_id"].astype(np.uint64) << 16 | tokens["right_id"]
    costs = (tokens["cost"].astype(np.int64) + 32768).astype(np.uint64) >> 8
    ordered = np.sort(pairs << 32 | costs << 24 | np.arange(len(tokens), dtype=np.uint64))
    pairs = ordered >> 32
    starts = np.flatnonzero(np.append(True, pairs[1:] != pairs[:-1]))[: len(tokens)]
    counts = np.diff(starts, append=len(tokens))
    if len(tokens) > _MAX_WORDS_READ_IN_FULL:
        ordered = ordered[starts + counts // 2]
    else:
        counts = np.repeat(counts, counts)
    return list(zip((ordered & 0xFFFFFF).tolist(), counts.tolist(), strict=True))
