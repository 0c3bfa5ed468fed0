"""Trains the chunker on the analyzer's own paths through a corpus in long units."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...base.errors import JmaError
from ...stages.units.chunker import LABELS, N_TAG_CHOICES
from ...stages.units.model import UnitsModel
from ..corpora import Sentence
from ..crf import Lattices, sparse_rows, train
from .labels import (
    BUNSETSU,
    CONTENT,
    FUNCTION,
    Unit,
    label_tokens,
    may_follow,
    units_of,
    without_particles,
)

if TYPE_CHECKING:
    from ...engine.engine import Engine

_N_LABELS = len(LABELS)
_N_CONTEXTS = 2
_MIN_SETTLED_COUNT = 12
_MIN_CHOICE_COUNT = 2
_MIN_CHOICE_SHARE = 0.01
_MIN_WEIGHT = 0.2
_MIN_KEY_COUNT = 2
_TAG_L2 = 0.5
_SENTENCES_A_CASUAL_ONE = 4


class _Examples:
    """Rows of keys, each with its answer and weight."""

    def __init__(self) -> None:
        self.keys: list[np.ndarray] = []
        self.answers: list[int] = []
        self.weights: list[float] = []

    def add(self, keys: list[list[int]], answers: list[int], weight: float) -> None:
        if keys:
            self.keys.append(np.array(keys, np.uint32))
            self.answers += answers
            self.weights += [weight] * len(answers)

    def arrays(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return np.concatenate(self.keys), np.array(self.answers), np.array(self.weights)


def train_units_model(
    engines: Sequence[Engine], sentences: Iterable[Sentence], l2: float = 0.3, max_passes: int = 40
) -> UnitsModel:
    """Learns from each engine's paths. One that never saw the corpus shows realistic errors."""
    profile = engines[0].dictionary.profile
    tags = sorted(profile.pos_codes)
    numbers = {tag: number for number, tag in enumerate(tags, 1)}
    model = UnitsModel(
        profile.name, tags, False, np.zeros(0, np.uint32), np.zeros((0, _N_LABELS), np.uint8),
        [[0] * _N_LABELS] * _N_LABELS,
    )  # fmt: skip
    chunker, labelled, tagged, n_units = model.chunker(), _Examples(), _Examples(), 0
    for text, units in _texts(sentences):
        paths = {}
        for engine in engines:
            tokens = engine.tokens(text)
            morphemes = tokens.morphemes()
            paths[tuple((m.start, m.tag) for m in morphemes)] = tokens, morphemes
        for tokens, morphemes in paths.values():
            words = chunker.describe_tokens(tokens)
            keys = [words.label_features(index) for index in range(len(morphemes))]
            labelled.add(keys, label_tokens(morphemes, units), 1 / len(paths))
            firsts = {morpheme.start: index for index, morpheme in enumerate(morphemes)}
            stops = {morpheme.end: index for index, morpheme in enumerate(morphemes, 1)}
            found = [u for u in units if u.start in firsts and u.end in stops and u.tag in numbers]
            keys = [
                words.tag_features(firsts[u.start], stops[u.end], u.label == FUNCTION)
                for u in found
            ]
            tagged.add(keys, [numbers[unit.tag] for unit in found], 1 / len(paths))
        n_units += len(units)
    if not {FUNCTION, BUNSETSU} <= set(labelled.answers):
        raise JmaError("There is nothing to learn: the corpus needs long units with UniDic's tags.")

    settled, weights, model.transitions = _fit_labels(labelled, l2, max_passes)
    exact, weighed = [settled], [weights]
    # Another dictionary shares only a few tags with the corpus.
    model.has_long_units = sum(tagged.weights) > 0.8 * n_units
    if model.has_long_units:
        choices, tag_weights = _fit_tags(tagged, max_passes)
        exact, weighed = [choices, settled], [weights, tag_weights]
    all_keys, rows = map(np.concatenate, zip(*exact, *weighed, strict=True))
    ranks = [np.zeros(len(t[0])) for t in exact] + [np.linspace(0, 1, len(t[0])) for t in weighed]
    order = np.argsort(np.concatenate(ranks), kind="stable")
    model.keys, model.rows = all_keys[order], rows[order]
    return model


def _texts(sentences: Iterable[Sentence]) -> Iterator[tuple[str, list[Unit]]]:
    """Joins sentences in twos, so that the model sees what follows a full stop."""
    text, units = "", []
    for number, sentence in enumerate(sentences, 1):
        own_text, own_units = sentence.text, units_of(sentence)
        if number % _SENTENCES_A_CASUAL_ONE == 0:
            own_text, own_units = without_particles(own_text, own_units)
        is_second, shift = bool(text), len(text)
        text += own_text
        units += [u._replace(start=u.start + shift, end=u.end + shift) for u in own_units]
        if units and (is_second or not text.endswith(tuple("。!?！？"))):
            yield text, units
            text, units = "", []
    if units:
        yield text, units


_Table = tuple[np.ndarray, np.ndarray]


def _fit_labels(
    examples: _Examples, l2: float, max_passes: int
) -> tuple[_Table, _Table, list[list[int | None]]]:
    """Returns the settled contexts, the features' weights and the transitions."""
    keys, gold, weights = examples.arrays()
    firsts = np.cumsum([0, *map(len, examples.keys)])
    is_open = np.ones(len(gold), bool)
    is_open[firsts[:-1]] = False

    contexts, numbers = np.unique(keys[is_open, :_N_CONTEXTS], return_inverse=True)
    numbers = numbers.reshape(-1, _N_CONTEXTS)
    counts = np.zeros((len(contexts), _N_LABELS))
    np.add.at(counts, (numbers, gold[is_open, None]), weights[is_open, None])
    is_settled = ((counts > 0).sum(axis=1) == 1) & (counts.sum(axis=1) >= _MIN_SETTLED_COUNT)
    # These may follow any label, so that two settled words never contradict each other.
    is_settled &= np.isin(counts.argmax(axis=1), (BUNSETSU, CONTENT, FUNCTION))
    settled = np.zeros((is_settled.sum(), _N_LABELS), np.uint8)
    settled[:, 0] = counts[is_settled].argmax(axis=1) + 1
    is_open[is_open] = ~is_settled[numbers].any(axis=1)

    n_nodes = np.where(is_open, _N_LABELS, 1)
    word, label = _nodes(n_nodes)
    label = np.where(is_open[word], label, gold[word])
    features = _Features(keys[is_open, _N_CONTEXTS:], gold[is_open])
    slot = word - np.repeat(firsts[:-1], np.diff(firsts))[word]

    def pair_features(before: np.ndarray, after: np.ndarray) -> tuple[list[float], Any]:
        fixed = [0.0 if may_follow(*pair) else -np.inf for pair in zip(before, after, strict=True)]
        columns = features.n_columns + before * _N_LABELS + after
        return fixed, sparse_rows(np.arange(len(columns) + 1), columns)

    lattices = Lattices(
        node_offsets=np.append(0, np.cumsum(n_nodes))[firsts],
        start=slot,
        end=slot + 1,
        groups=np.where(is_open[word], np.cumsum(is_open[word]) - 1, -1),
        features=features.rows(*_nodes(n_nodes[is_open])),
        left_class=label,
        right_class=label,
        pair_features=pair_features,
        allowed=label == gold[word],
        sentence_weights=weights[firsts[:-1]],
        bos_class=FUNCTION,
        eos_class=BUNSETSU,
    )
    fitted = train(lattices, l2=l2, max_passes=max_passes, description="Units").weights
    table, scale = features.table(fitted)
    pairs = np.zeros(_N_LABELS**2)
    pairs[: len(fitted) - features.n_columns] = fitted[features.n_columns :]
    transitions = [
        [round(score * scale) if may_follow(a, b) else None for b, score in enumerate(row)]
        for a, row in enumerate(pairs.reshape(_N_LABELS, -1).tolist())
    ]
    return (contexts[is_settled], settled), table, transitions


def _fit_tags(examples: _Examples, max_passes: int) -> tuple[_Table, _Table]:
    """Returns the tags that each kind of unit may have, and the weights that choose among them."""
    keys, tags, weights = examples.arrays()
    kinds = keys[:, 0].tolist()
    counts: dict[int, Counter[int]] = defaultdict(Counter)
    for kind, tag, weight in zip(kinds, tags.tolist(), weights.tolist(), strict=True):
        counts[kind][tag] += weight
    choices = {
        kind: [
            tag
            for rank, (tag, n) in enumerate(seen.most_common(N_TAG_CHOICES))
            if rank == 0 or n >= max(_MIN_CHOICE_COUNT, _MIN_CHOICE_SHARE * seen.total())
        ]
        for kind, seen in counts.items()
    }
    rows = np.array([(row + [0] * N_TAG_CHOICES)[:N_TAG_CHOICES] for row in choices.values()])
    choice_table = np.array(list(choices), np.uint32), rows.astype(np.uint8)
    options = np.array([[*choices[kind], *[0] * N_TAG_CHOICES][:N_TAG_CHOICES] for kind in kinds])
    is_open = (options[:, 1] > 0) & (options == tags[:, None]).any(axis=1)
    if not is_open.any():
        return choice_table, (choice_table[0][:0], choice_table[1][:0])
    gold = (options == tags[:, None])[is_open].argmax(axis=1)
    n_nodes = (options[is_open] > 0).sum(axis=1)
    unit, choice = _nodes(n_nodes)
    features = _Features(keys[is_open, 1:], gold)
    lattices = Lattices(
        node_offsets=np.append(0, np.cumsum(n_nodes)),
        start=np.zeros(len(unit), int),
        end=np.ones(len(unit), int),
        groups=np.arange(len(unit)),
        features=features.rows(unit, choice),
        allowed=choice == gold[unit],
        sentence_weights=weights[is_open],
    )
    fitted = train(lattices, l2=_TAG_L2, max_passes=max_passes, description="Tags").weights
    return choice_table, features.table(fitted)[0]


def _nodes(n_nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For examples with so many nodes each: every node's example, and its rank there."""
    example = np.repeat(np.arange(len(n_nodes)), n_nodes)
    return example, np.arange(len(example)) - (np.cumsum(n_nodes) - n_nodes)[example]


class _Features:
    """Gives a weight to each pair of a key and an answer that the examples show."""

    def __init__(self, keys: np.ndarray, answers: np.ndarray) -> None:
        self._keys, numbers = np.unique(keys, return_inverse=True)
        self._numbers = numbers.reshape(keys.shape).astype(np.int32)
        self._is_seen = np.zeros((len(self._keys), _N_LABELS), bool)
        self._is_seen[self._numbers, answers[:, None]] = True
        self._counts = np.bincount(numbers.ravel(), minlength=len(self._keys))
        self._is_seen[self._counts < _MIN_KEY_COUNT] = False
        self.n_columns = int(self._is_seen.sum())

    def rows(self, example: np.ndarray, answer: np.ndarray) -> Any:
        columns = np.where(self._is_seen, self._is_seen.cumsum().reshape(-1, _N_LABELS) - 1, -1)
        found = columns.astype(np.int32)[self._numbers[example], answer[:, None]]
        rows = sparse_rows(np.append(0, (found >= 0).sum(axis=1).cumsum()), found[found >= 0])
        rows.resize(len(example), self.n_columns)
        return rows

    def table(self, fitted: np.ndarray) -> tuple[_Table, float]:
        """Returns the keys that matter, with their weights as bytes, and the weights' scale."""
        weights = np.zeros(self._is_seen.shape)
        weights[self._is_seen] = fitted[: self.n_columns]
        sizes = np.ptp(weights, axis=1)
        order = np.argsort(-sizes * np.sqrt(self._counts), kind="stable")
        order = order[sizes[order] >= _MIN_WEIGHT]
        scale = 127 / np.abs(weights).max(initial=_MIN_WEIGHT)
        rows = np.round(weights[order] * scale).astype(np.int8).view(np.uint8)
        return (self._keys[order], rows), scale
