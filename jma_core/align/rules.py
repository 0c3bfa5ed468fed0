"""The tag-sequence rules: how often a sequence of source tags matched one of English tags.

A sequence is packed six bits a tag, first tag highest. A rule's key holds both sequences.
"""

from dataclasses import dataclass

import numpy as np

from .corpus import Corpus
from .key_index import KeyIndex
from .phrase_search import LONGEST_PHRASE
from .words import Side, TagSet

_TAG_BITS = 6
_SEQUENCE_BITS = LONGEST_PHRASE * _TAG_BITS


def split_rule_keys(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return keys >> np.uint64(_SEQUENCE_BITS), keys & np.uint64((1 << _SEQUENCE_BITS) - 1)


def rule_keys(corpus: Corpus, matches: np.ndarray) -> np.ndarray:
    """The rule of each match, a row of (start, end, English start, English end)."""
    keys = np.zeros(len(matches), np.uint64)
    for side, (starts, ends) in ((corpus.source, matches.T[:2]), (corpus.english, matches.T[2:])):
        for back in range(LONGEST_PHRASE, 0, -1):
            tags = side.tag_ids[np.maximum(ends - back, starts)] * (ends - back >= starts)
            keys = keys << np.uint64(_TAG_BITS) | tags
    return keys


def sequence_tags(sequence: int, tag_set: TagSet) -> tuple[str, ...]:
    tags = []
    while sequence:
        sequence, number = divmod(sequence, 1 << _TAG_BITS)
        tags.append(tag_set.names[number - 1])
    return tuple(reversed(tags))


class SequenceCounts:
    """How often each sequence of tags occurs in one side, as a phrase or not."""

    def __init__(self, side: Side) -> None:
        self.n_words = len(side.tag_ids)
        self._index = KeyIndex()
        self._counts = np.zeros(0, np.int64)
        room = np.repeat(side.offsets[1:], side.lengths()) - np.arange(self.n_words)
        sequences = np.zeros(self.n_words, np.uint64)
        for n in range(LONGEST_PHRASE):
            tags = side.tag_ids[n:]
            sequences = sequences[: len(tags)] << np.uint64(_TAG_BITS) | tags
            counts = np.bincount(self._index.add_all(sequences[room[: len(tags)] > n]))
            self._counts = np.concatenate([self._counts, counts[len(self._counts) :]])

    def __getitem__(self, sequences: np.ndarray) -> np.ndarray:
        return self._counts[self._index.find_all(sequences)]


@dataclass(frozen=True)
class RuleCounts:
    """The rules that matched more often than by chance, and not just once."""

    keys: np.ndarray
    counts: np.ndarray
    by_chance: np.ndarray  # the count if each source sequence took any English phrase at all

    @classmethod
    def none(cls) -> "RuleCounts":
        return cls(np.zeros(0, np.uint64), np.zeros(0, np.float32), np.zeros(0, np.float32))

    @classmethod
    def of(
        cls, keys: np.ndarray, weights: np.ndarray, source: SequenceCounts, english: SequenceCounts
    ) -> "RuleCounts":
        index = KeyIndex()
        counts = np.bincount(index.add_all(keys), weights)
        source_sequences, english_sequences = split_rule_keys(index.keys())
        by_chance = source[source_sequences] * english[english_sequences] / english.n_words
        kept = np.flatnonzero(counts > by_chance + 1)
        kept = kept[np.argsort(index.keys()[kept])]
        return cls(
            index.keys()[kept], counts[kept].astype(np.float32), by_chance[kept].astype(np.float32)
        )

    def ratios(self) -> np.ndarray:
        """Rules only reward: a penalty would tear 백악관, one noun, from White House, two.

        The square root allows for the word models, which have heard the tags once already.
        """
        return np.sqrt(self.counts / (self.by_chance + 1))
