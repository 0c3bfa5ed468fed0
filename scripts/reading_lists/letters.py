"""Trains the model that spells a word in kana: a trigram model over pairs of letters and kana.

After Bisani and Ney, "Joint-sequence models for grapheme-to-phoneme conversion".
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

_SYLLABLE = re.compile("[^ァィゥェォャュョーッ][ァィゥェォャュョ]?ー?ッ?")
# How many letters may go with how many syllables: x is クス, and ough is オー.
_SHAPES = ((1, 1), (2, 1), (3, 1), (4, 1), (5, 1), (1, 2), (2, 2))
_TWO_SYLLABLES = 0.02
_N_ROUNDS = 6
_LEAST_COUNT = 2
_DISCOUNT = 0.8
_COST_UNIT = 256
_EDGE = 0  # the unit before and after a word
Unit = tuple[str, str]


def train(readings: dict[str, str]) -> dict[str, Any]:
    """Returns the units, and each n-gram's key, cost and cost of backing off."""
    aligned = _aligned(readings)
    counts = Counter(unit for word in aligned for unit in word)
    units = sorted(unit for unit, count in counts.items() if count >= _LEAST_COUNT)
    ids = {unit: index for index, unit in enumerate(units, 1)}
    words = [[ids[u] for u in word] for word in aligned if all(u in ids for u in word)]
    costs, backoffs = _kneser_ney(words)
    grams = sorted(costs.keys() | backoffs.keys())
    return {
        "units": "".join(f"{letters}\t{kana}\n" for letters, kana in units),
        "ngrams": np.array([(0xFFFF, 0xFFFF, *gram)[-3:] for gram in grams], np.uint16).T.copy(),
        "costs": np.array([costs.get(gram, 0) for gram in grams], np.uint16),
        "backoffs": np.array([backoffs.get(gram, 0) for gram in grams], np.uint16),
    }


def _aligned(readings: dict[str, str]) -> list[list[Unit]]:
    """Cuts each word and its kana alike, by expectation maximisation over words of one size."""
    ids: dict[Unit, int] = {}
    by_size = defaultdict(list)
    for word, reading in readings.items():
        syllables = _SYLLABLE.findall(reading)
        if "".join(syllables) == reading:
            by_size[len(word), len(syllables)].append((word, syllables))
    groups = []
    for (n, m), words in by_size.items():
        edges = [
            (i, j, i + a, j + b)
            for i in range(n) for j in range(m) for a, b in _SHAPES
            if i + a <= n and j + b <= m and abs(i / n - j / m) < 0.45
        ]  # fmt: skip
        units = [
            [ids.setdefault((word[i:k], "".join(kana[j:end])), len(ids)) for word, kana in words]
            for i, j, k, end in edges
        ]
        groups.append((n, m, edges, np.array(units, np.int32)))
    probabilities = np.full(len(ids), 0.01)
    for _ in range(_N_ROUNDS):
        expected = [_posteriors(probabilities, *group) for group in groups]
        counts = np.bincount(
            np.concatenate([group[3].ravel() for group in groups]),
            np.concatenate([weights.ravel() for weights in expected]),
        )
        probabilities = counts / counts.sum()
    names = list(ids)
    return [
        [names[unit] for unit in path]
        for group in groups
        for path in _best_paths(probabilities, *group)
    ]


def _weights(
    probabilities: np.ndarray, edges: Sequence[tuple[int, ...]], units: np.ndarray
) -> np.ndarray:
    is_double = np.array([end - j == 2 for _, j, _, end in edges])
    return probabilities[units] * np.where(is_double, _TWO_SYLLABLES, 1.0)[:, None]


def _posteriors(
    probabilities: np.ndarray, n: int, m: int, edges: Sequence[tuple[int, ...]], units: np.ndarray
) -> np.ndarray:
    weights = _weights(probabilities, edges, units)
    forward, backward = np.zeros((2, n + 1, m + 1, units.shape[1]))
    forward[0, 0] = backward[n, m] = 1
    for (i, j, k, end), weight in zip(edges, weights, strict=True):
        forward[k, end] += forward[i, j] * weight
    for (i, j, k, end), weight in zip(edges[::-1], weights[::-1], strict=True):
        backward[i, j] += backward[k, end] * weight
    i, j, k, end = np.array(edges).T
    return forward[i, j] * weights * backward[k, end] / np.maximum(forward[n, m], 1e-300)


def _best_paths(
    probabilities: np.ndarray, n: int, m: int, edges: Sequence[tuple[int, ...]], units: np.ndarray
) -> list[list[int]]:
    best = np.zeros((n + 1, m + 1, units.shape[1]))
    last_edges = np.zeros(best.shape, int)
    best[0, 0] = 1
    for edge, weight in enumerate(_weights(probabilities, edges, units)):
        i, j, k, end = edges[edge]
        last_edges[k, end, best[i, j] * weight > best[k, end]] = edge
        best[k, end] = np.maximum(best[k, end], best[i, j] * weight)
    paths = []
    for word in np.flatnonzero(best[n, m]):
        path, i, j = [], n, m
        while i:
            path.append(int(units[last_edges[i, j, word], word]))
            i, j = edges[last_edges[i, j, word]][:2]
        paths.append(path[::-1])
    return paths


def _kneser_ney(
    words: list[list[int]],
) -> tuple[dict[tuple[int, ...], int], dict[tuple[int, ...], int]]:
    padded = ([_EDGE, _EDGE, *word, _EDGE] for word in words)
    orders = [Counter(tuple(w[at : at + 3]) for w in padded for at in range(len(w) - 2))]
    for _ in range(2):
        orders.append(Counter(gram[1:] for gram in orders[-1]))
    n_bigrams = orders[2].total()
    probabilities = {gram: count / n_bigrams for gram, count in orders[2].items()}
    backoffs: dict[tuple[int, ...], float] = {}
    for counts in orders[1::-1]:
        totals: Counter[tuple[int, ...]] = Counter()
        for gram, count in counts.items():
            totals[gram[:-1]] += count
        for history, n_kinds in Counter(gram[:-1] for gram in counts).items():
            backoffs[history] = _DISCOUNT * n_kinds / totals[history]
        for gram, count in counts.items():
            shorter = backoffs[gram[:-1]] * probabilities[gram[1:]]
            probabilities[gram] = (count - _DISCOUNT) / totals[gram[:-1]] + shorter

    def as_costs(values: dict[tuple[int, ...], float]) -> dict[tuple[int, ...], int]:
        return {gram: round(-math.log(value) * _COST_UNIT) for gram, value in values.items()}

    return as_costs(probabilities), as_costs(backoffs)
