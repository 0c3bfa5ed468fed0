"""The one scorer: precision, recall and F over sets of spans."""

import itertools
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Set
from dataclasses import dataclass
from typing import NamedTuple, Protocol


@dataclass
class PRF:
    """Counts that add up over sentences. The ratios run from 0 to 1, and are 0 with no items."""

    n_correct: int = 0
    n_predicted: int = 0
    n_gold: int = 0

    def add(self, predicted: Set[Hashable], gold: Set[Hashable]) -> None:
        self.n_correct += len(predicted & gold)
        self.n_predicted += len(predicted)
        self.n_gold += len(gold)

    @property
    def precision(self) -> float:
        return self.n_correct / self.n_predicted if self.n_predicted else 0.0

    @property
    def recall(self) -> float:
        return self.n_correct / self.n_gold if self.n_gold else 0.0

    @property
    def f(self) -> float:
        return 2 * self.n_correct / (self.n_predicted + self.n_gold) if self.n_correct else 0.0


def spans_of(pieces: Iterable[str]) -> set[tuple[int, int]]:
    """The character spans of pieces that lie end to end."""
    return set(itertools.pairwise(itertools.accumulate(map(len, pieces), initial=0)))


class Labelled(Protocol):
    """A corpus's Word, or a Morpheme."""

    @property
    def surface(self) -> str: ...
    @property
    def tag(self) -> str | None: ...
    @property
    def pos(self) -> str | None: ...


class Mistake(NamedTuple):
    gold: str
    predicted: str


# Keyed by end offset and surface, so that a word which swallows a space is wrong.
_Spans = dict[tuple[int, str], Labelled]


class WordScorer:
    """Scores words, tags, Universal POS and unknown words, and counts each kind of mistake.

    Offsets leave white space out, so the two sides may differ in what lies between words.
    `is_known` says whether the dictionary has a spelling.
    """

    def __init__(self, is_known: Callable[[str], bool] | None = None) -> None:
        self.words = PRF()
        self.tags = PRF()
        self.pos = PRF()
        self.unknown = PRF()
        self.n_sentences = 0
        self.word_mistakes: Counter[Mistake] = Counter()
        self.tag_mistakes: Counter[Mistake] = Counter()
        self.pos_mistakes: Counter[Mistake] = Counter()
        self._is_known = is_known

    def add(self, predicted_words: Iterable[Labelled], gold_words: Iterable[Labelled]) -> None:
        """Both sides spell the same text."""
        predicted, gold = _by_span(predicted_words), _by_span(gold_words)
        self.n_sentences += 1
        self.words.add(predicted.keys(), gold.keys())
        self._count_word_mistakes(predicted, gold)
        _score_label("tag", predicted, gold, self.tags, self.tag_mistakes)
        _score_label("pos", predicted, gold, self.pos, self.pos_mistakes)
        if is_known := self._is_known:
            self.unknown.add(
                {span for span, word in predicted.items() if not is_known(word.surface)},
                {span for span, word in gold.items() if not is_known(word.surface)},
            )

    def _count_word_mistakes(self, predicted: _Spans, gold: _Spans) -> None:
        """A mistake is a stretch between two boundaries that both sides have."""
        if predicted.keys() == gold.keys():
            return
        shared_ends = {end for end, _ in predicted} & {end for end, _ in gold}
        stretches = zip(_cut(gold, shared_ends), _cut(predicted, shared_ends), strict=True)
        self.word_mistakes.update(
            Mistake("|".join(wanted), "|".join(found))
            for wanted, found in stretches
            if wanted != found
        )


def _by_span(words: Iterable[Labelled]) -> _Spans:
    spans = {}
    end = 0
    for word in words:
        if length := len("".join(word.surface.split())):
            end += length
            spans[end, word.surface] = word
    return spans


def _cut(spans: _Spans, ends: set[int]) -> list[list[str]]:
    stretches: list[list[str]] = [[]]
    for end, surface in spans:
        stretches[-1].append(surface)
        if end in ends:
            stretches.append([])
    return stretches[:-1]


def _score_label(
    name: str, predicted: _Spans, gold: _Spans, score: PRF, mistakes: Counter[Mistake]
) -> None:
    """A sentence counts only if both sides have the label."""
    found = {span: getattr(word, name) for span, word in predicted.items()}
    wanted = {span: getattr(word, name) for span, word in gold.items()}
    if any(found.values()) and any(wanted.values()):
        score.add(found.items(), wanted.items())
        mistakes.update(
            Mistake(f"{gold[span].surface}/{label}", f"{gold[span].surface}/{found[span]}")
            for span, label in wanted.items()
            if found.get(span, label) != label
        )
