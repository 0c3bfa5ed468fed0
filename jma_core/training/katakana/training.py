"""Trains the splitter."""

import random
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import JmaError, JmaWarning, check_choice
from ...base.progress import progress
from ...stages.katakana.decoder import PRESPLITS
from ...stages.katakana.spelling import MAX_PIECE_CHARS, MAX_RUN_CHARS, NEVER_FIRST
from ..crf import train
from .compiling import compile_model
from .evidence import English, Evidence
from .examples import Examples
from .lists import Expression

# Second-hand splits mostly serve as evidence about words. A sample of them is trained on too.
_EXTRA_WEIGHT = 0.15
_MAX_EXTRA_EXAMPLES = 4000
_CHAIN_WEIGHT = 0.3
_COMPOUNDS_A_CHAIN = 8


class Training(NamedTuple):
    content: dict[str, Any]
    n_examples: int
    n_features: int
    n_features_kept: int


def train_splitter(
    expressions: Sequence[Expression],
    extras: Sequence[Sequence[Expression]] = (),
    word_lists: Sequence[Mapping[str, float]] = (),
    english_lists: Sequence[Mapping[str, float]] = (),
    *,
    dictionary_feature: str = "fewest",
    whole_pieces: bool = True,
    l1: float = 0.2,
    max_passes: int = 50,
) -> Training:
    """`expressions` are trusted, and `extras` are lists of second-hand splits."""
    check_choice("dictionary feature", dictionary_feature, PRESPLITS)
    splits = [list(filter(_is_reachable, items)) for items in (expressions, *extras)]
    if not splits[0]:
        raise JmaError(f"There is nothing to train on. {_LIMITS}")
    if n_left_out := len(expressions) - len(splits[0]):
        warnings.warn(f"Expressions left out: {n_left_out}. {_LIMITS}", JmaWarning, stacklevel=2)

    chosen = [([item], 0, 1.0) for item in splits[0]]
    chosen += [(chain, 0, _CHAIN_WEIGHT) for chain in _chains(splits[0])]
    seen = {item.text for item in splits[0]}
    for source, items in enumerate(splits[1:], 1):
        fresh = list({item.text: item for item in items if item.text not in seen}.values())
        seen.update(item.text for item in fresh)
        sample = fresh[:: 1 + len(fresh) // _MAX_EXTRA_EXAMPLES]
        chosen += [([item], source, _EXTRA_WEIGHT) for item in sample]

    english = English(english_lists if whole_pieces else ())
    examples = Examples(Evidence(splits, word_lists), english, dictionary_feature, whole_pieces)
    with progress("Finding features", len(chosen)) as advance:
        for items, source, _ in chosen:
            examples.add(items, source)
            advance()
    lattices = examples.lattices([weight for _, _, weight in chosen])

    # N-grams and single words are many and rare, so they are held back harder than the rest.
    kinds = np.array([name[0] for name in examples.index.numbers])
    is_ngram = np.concatenate([np.tile(examples.kana_features >= 0, 3), np.zeros(len(kinds), bool)])
    is_rare = is_ngram | np.append(np.zeros(len(is_ngram) - len(kinds), bool), kinds == "word")
    l2 = np.where(is_ngram, 4.0, 1.0) if whole_pieces else 0.3
    weights = train(lattices, l2=l2, l1=l1 * is_rare, max_passes=max_passes).weights
    content = compile_model(examples, weights)
    return Training(content, len(splits[0]), len(weights), int(np.count_nonzero(weights)))


def _chains(expressions: Sequence[Expression]) -> list[list[Expression]]:
    """Some compounds joined in twos. Lists hold few runs of four words or more, which product
    names often are, and a model that sees none learns that a run has no middle.
    """
    compounds = sorted({item for item in expressions if len(item.pieces) > 1})
    random.Random(0).shuffle(compounds)
    return [compounds[at : at + 2] for at in range(0, len(compounds) - 1, _COMPOUNDS_A_CHAIN)]


_LIMITS = (
    f"An expression has at most {MAX_RUN_CHARS} kana. A piece has at most {MAX_PIECE_CHARS}, "
    "and does not start with a small kana, ー or ン."
)


def _is_reachable(expression: Expression) -> bool:
    return len(expression.text) <= MAX_RUN_CHARS and all(
        len(piece) <= MAX_PIECE_CHARS and piece[0] not in NEVER_FIRST for piece in expression.pieces
    )
