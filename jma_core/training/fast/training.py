"""Mines patterns, and learns their votes."""

from collections.abc import Callable

import numpy as np

from ...dictionary.fast import features
from ...dictionary.fast.features import N_CHARACTERS, Strings
from ...dictionary.fast.model import MAX_VOTE, FastModel
from ...dictionary.lexicon import Lexicon
from .descent import N_ROWS, Descent
from .examples import Examples

_MIN_COUNT = 3
_RATES = (0.3, 0.2)
_RATES_AFTER_PRUNING = (0.2, 0.1)
_MIN_WEIGHT = 0.3
_VOTES_IN_A_LOGIT = 16
_SEED = 0
N_PASSES = len(_RATES + _RATES_AFTER_PRUNING)


def train_fast_model(
    lexicon: Lexicon, examples: Examples, advance: Callable[[], None] = lambda: None
) -> FastModel:
    counts = np.bincount(examples.characters, minlength=N_CHARACTERS)
    commonest = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    labels = features.number_characters(commonest)
    spellings, keys = features.describe_words(lexicon)
    groups = Strings(commonest, np.ones(len(commonest), int)), *_ngrams(examples), spellings
    trie, group_states = features.build_states(labels, *groups)
    states = np.zeros((len(trie), 2 + N_ROWS), np.int32)
    states[:, :2] = trie
    descent = _descent(states, labels, examples)

    # Rows of weights: a blank one, the classes', and one for each pattern that is common enough.
    classes, class_rows = np.unique(keys, return_inverse=True)
    states[group_states[-1], 3 : 3 + keys.shape[1]] = 1 + class_rows.reshape(keys.shape)
    strings = Strings(*map(np.concatenate, zip(*groups, strict=True)))
    string_states = np.concatenate(group_states)
    occurrences = np.zeros(len(states), np.int32)
    descent.count(occurrences)
    is_common = np.zeros(len(string_states), bool)
    is_common[np.unique(string_states, return_index=True)[1]] = True
    is_common &= occurrences[string_states] >= _MIN_COUNT
    patterns, pattern_states = strings.select(is_common), string_states[is_common]
    first_pattern = 1 + len(classes)
    states[pattern_states, 2] = first_pattern + np.arange(len(pattern_states))
    rows = np.zeros((first_pattern + len(pattern_states), 8), np.float32)
    type_rows = np.zeros((0x10000, 8), np.float32)

    random = np.random.default_rng(_SEED)

    def learn(rates: tuple[float, ...]) -> None:
        for rate in rates:
            descent.learn(random.permutation(len(examples.starts) - 1), rows, type_rows, rate)
            advance()

    learn(_RATES)
    is_kept = abs(rows[first_pattern:, :4]).max(1) >= _MIN_WEIGHT
    states[pattern_states[~is_kept], 2] = 0
    learn(_RATES_AFTER_PRUNING)

    class_votes = _votes(rows[1:first_pattern, :4])
    has_votes = class_votes.any(1)
    return FastModel(
        lexicon.dictionary.name,
        lexicon.dictionary.matrix_fingerprint,
        commonest,
        patterns.select(is_kept),
        _votes(rows[first_pattern:, :4][is_kept]),
        classes[has_votes],
        class_votes[has_votes],
        _votes(type_rows[:, 0] + type_rows[np.arange(0x10000) & 0xFF0, 1]),
    )


def _ngrams(examples: Examples) -> list[Strings]:
    """Returns the common strings of two cells, and of three."""
    keys, found = examples.characters.astype(np.uint64), []
    for length in 2, 3:
        keys = keys[:-1] << np.uint64(16) | examples.characters[length - 1 :]
        distinct, counts = np.unique(keys, return_counts=True)
        common = distinct[counts >= _MIN_COUNT].astype(">u8").view(">u2").reshape(-1, 4)
        characters = common[:, 4 - length :].astype(np.uint16).ravel()
        found.append(Strings(characters, np.full(len(common), length)))
    return found


def _descent(states: np.ndarray, labels: np.ndarray, examples: Examples) -> Descent:
    types = np.pad(features.cell_types()[examples.characters], (2, 1)).astype(np.uint16)
    contexts = types[:-3] << 12 | types[1:-2] << 8 | types[2:-1] << 4 | types[3:]
    targets = examples.is_cut.astype(np.int8)
    targets[features.fixed_boundaries()[contexts] != 0] = -1
    return Descent(states, labels[examples.characters], contexts, targets, examples.starts)


def _votes(weights: np.ndarray) -> np.ndarray:
    return (weights * _VOTES_IN_A_LOGIT).round().clip(-MAX_VOTE, MAX_VOTE).astype(np.int16)
