"""Trains the model of Universal POS on the analyzer's own paths through a labelled corpus."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..base.errors import JmaError, import_extra
from ..lattice.entry import Entry
from ..lattice.tokens import UNIVERSAL_POS, Tokens
from ..stages.universal_pos import make_tagger
from ..stages.universal_pos.model import PosModel, word_key
from ..stages.universal_pos.tagger import N_CHOICES, N_FEATURES
from .corpora import Sentence
from .crf import Lattices, train

if TYPE_CHECKING:
    from .. import Analyzer

_MIN_CHOICE_COUNT = 4  # how often a tag must have a POS for the model to consider it
_MIN_SETTLED_COUNT = 100
_MIN_WEIGHT = 0.03


class _Example(NamedTuple):
    tokens: Tokens
    position: int
    entry: Entry
    pos: str
    has_gold_tag: bool


def train_pos_model(
    analyzers: Sequence["Analyzer"], sentences: Iterable[Sentence], l2: float = 0.5
) -> PosModel:
    """Learns from each analyzer's paths. One that never saw the corpus shows realistic errors."""
    examples = [
        example
        for sentence in sentences
        for analyzer in analyzers
        for example in _examples(analyzer.engine.tokens(sentence.text), sentence)
    ]
    model = _choices_of(examples, len(analyzers))
    open_examples = [
        example
        for example in examples
        if len(possible := model.choices.get(example.entry.tag, ())) > 1
        and example.pos in possible
        and word_key(example.entry) not in model.settled
    ]
    if not open_examples:
        raise JmaError(
            "There is nothing to learn: the corpus needs the dictionary's tags, and a tag "
            "that has more than one Universal POS."
        )
    tagger = make_tagger(analyzers[0].engine.dictionary.profile, model)
    keys = np.array(
        [tagger.features(example.tokens, example.position) for example in open_examples], np.uint32
    )
    choices = [model.choices[example.entry.tag] for example in open_examples]
    gold = [
        options.index(example.pos) for options, example in zip(choices, open_examples, strict=True)
    ]
    model.keys, model.weights = _fit(
        keys, np.array(list(map(len, choices))), np.array(gold), l2 * len(analyzers)
    )
    return model


def _examples(tokens: Tokens, sentence: Sentence) -> Iterable[_Example]:
    words = {(word.start, word.end): word for word in sentence.words}
    for position in range(len(tokens)):
        start, end, entry = tokens[position]
        word = words.get((start, end))
        if word is not None and word.pos is not None and word.pos in UNIVERSAL_POS:
            yield _Example(tokens, position, entry, word.pos, word.tag in (None, entry.tag))


def _choices_of(examples: list[_Example], n_copies: int) -> PosModel:
    """Counts only right tags, so that a token's POS never contradicts its tag."""
    by_tag: dict[str, Counter[str]] = defaultdict(Counter)
    by_word: dict[str, Counter[str]] = defaultdict(Counter)
    for example in examples:
        if example.has_gold_tag:
            by_tag[example.entry.tag][example.pos] += 1
            by_word[word_key(example.entry)][example.pos] += 1
    choices = {
        tag: [pos for pos, n in counts.most_common(N_CHOICES) if n >= _MIN_CHOICE_COUNT * n_copies]
        for tag, counts in sorted(by_tag.items())
    }
    settled = {
        key: next(iter(counts))
        for key, counts in sorted(by_word.items())
        if len(counts) == 1
        and counts.total() >= _MIN_SETTLED_COUNT * n_copies
        and not key.endswith(" ")  # stands for every unknown word of a tag
    }
    return PosModel(choices, settled, np.zeros(0, np.uint32), np.zeros((0, N_CHOICES), np.int8))


def _fit(
    keys: np.ndarray, n_choices: np.ndarray, gold: np.ndarray, l2: float
) -> tuple[np.ndarray, np.ndarray]:
    """Each example is a lattice of one slot, with a node for each choice."""
    sparse = import_extra("scipy.sparse", "train")
    distinct, numbers = np.unique(keys, return_inverse=True)
    offsets = np.concatenate([[0], np.cumsum(n_choices)])
    n_nodes = int(offsets[-1])
    example = np.repeat(np.arange(len(gold)), n_choices)
    choice = np.arange(n_nodes) - offsets[example]
    columns = numbers.reshape(keys.shape)[example] * N_CHOICES + choice[:, None]
    used, columns = np.unique(columns, return_inverse=True)
    features = sparse.csr_matrix(
        (np.ones(columns.size), columns.ravel(), np.arange(n_nodes + 1) * N_FEATURES),
        shape=(n_nodes, len(used)),
    )
    lattices = Lattices(
        node_offsets=offsets,
        start=np.zeros(n_nodes, int),
        end=np.ones(n_nodes, int),
        groups=np.arange(n_nodes),
        features=features,
        allowed=choice == gold[example],
    )
    weights = np.zeros((len(distinct), N_CHOICES))
    weights.flat[used] = train(lattices, l2=l2, max_passes=60, description="Universal POS").weights
    kept = np.abs(weights).max(axis=1) >= _MIN_WEIGHT
    scale = 127 / max(np.abs(weights).max(), _MIN_WEIGHT)
    return distinct[kept], np.round(weights[kept] * scale).astype(np.int8)
