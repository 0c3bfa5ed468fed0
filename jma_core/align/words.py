"""Words as the aligner sees them, and one language's half of a corpus as flat arrays."""

import collections
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

MAX_TOKENS = 200
N_TAGS = 64  # six bits, so that two tag sequences fit one integer. 0 stands for no word


class SentenceWord(NamedTuple):
    tokens: tuple[str, ...]  # several, where a stem and its ending were given apart
    key: str  # what the model counts
    lemma: str  # what a glossary shows
    tag: str
    reading: str = ""
    after_space: bool = False

    @property
    def text(self) -> str:
        return "".join(self.tokens)


@dataclass(frozen=True)
class TagSet:
    """Saved models number tags by their place in `names`, so add new ones at the end only."""

    names: tuple[str, ...]
    content: frozenset[str]  # words that a glossary lists
    nominal: frozenset[str] = frozenset()  # the parts of a compound noun
    # Words that have no translation of their own, each with the tags that it can follow.
    followers: Mapping[str, frozenset[str]] = field(default_factory=dict)

    def number(self, tag: str) -> int:
        return self.names.index(tag) + 1

    def mask(self, tags: Iterable[str]) -> np.ndarray:
        """Says for each tag's number whether it is one of `tags`, which may mix languages."""
        mask = np.zeros(N_TAGS, bool)
        mask[[self.number(tag) for tag in tags if tag in self.names]] = True
        return mask


def tag_group(names: str) -> frozenset[str]:
    return frozenset(names.split())


class Vocabulary:
    """Numbers the distinct words, and their keys. The keys of a saved model keep their numbers."""

    def __init__(self, tag_set: TagSet, keys: Sequence[str] = ()) -> None:
        self.tag_set = tag_set
        self.words: list[SentenceWord] = []
        self.key_numbers = {key: number for number, key in enumerate(keys)}
        self._word_numbers: dict[SentenceWord, int] = {}

    def number(self, word: SentenceWord) -> int:
        number = self._word_numbers.setdefault(word, len(self.words))
        if number == len(self.words):
            self.words.append(word)
            self.key_numbers.setdefault(word.key, len(self.key_numbers))
        return number

    def side(self, word_ids: Sequence[int], offsets: Sequence[int]) -> "Side":
        ids = np.array(word_ids, np.int32)
        key_ids = np.array([self.key_numbers[word.key] for word in self.words], np.int32)
        tag_ids = np.array([self.tag_set.number(word.tag) for word in self.words], np.uint8)
        return Side(self, ids, key_ids[ids], tag_ids[ids], np.array(offsets, np.int64))


@dataclass(frozen=True)
class Side:
    """Sentence k is `offsets[k]:offsets[k + 1]` of the three arrays of ids."""

    vocabulary: Vocabulary
    word_ids: np.ndarray
    key_ids: np.ndarray
    tag_ids: np.ndarray
    offsets: np.ndarray

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def tag_set(self) -> TagSet:
        return self.vocabulary.tag_set

    def lengths(self) -> np.ndarray:
        return np.diff(self.offsets)

    def longest(self) -> int:
        return int(self.lengths().max(initial=0))

    def sentence_ids(self) -> np.ndarray:
        """The sentence of each word."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.lengths())

    def word(self, place: int) -> SentenceWord:
        return self.vocabulary.words[self.word_ids[place]]

    def commonest(self, spans: Iterable[Sequence[int]]) -> list[SentenceWord]:
        """The words that most of the (start, end) hold."""
        forms = collections.Counter(tuple(self.words(start, end)) for start, end in spans)
        return list(forms.most_common(1)[0][0])

    def words(self, start: int, end: int) -> list[SentenceWord]:
        words = self.vocabulary.words
        return [words[number] for number in self.word_ids[start:end].tolist()]

    def sentence(self, index: int) -> list[SentenceWord]:
        return self.words(self.offsets[index], self.offsets[index + 1])

    def has_tag(self, tags: Iterable[str]) -> np.ndarray:
        return self.tag_set.mask(tags)[self.tag_ids]

    def passes(self, test: Callable[[SentenceWord], bool]) -> np.ndarray:
        return np.array([test(word) for word in self.vocabulary.words], bool)[self.word_ids]

    def part(self, first: int, last: int) -> "Side":
        """A view of sentences `first` to `last - 1`."""
        offsets = self.offsets[first : last + 1]
        span = slice(offsets[0], offsets[-1])
        return Side(
            self.vocabulary,
            self.word_ids[span],
            self.key_ids[span],
            self.tag_ids[span],
            offsets - offsets[0],
        )
