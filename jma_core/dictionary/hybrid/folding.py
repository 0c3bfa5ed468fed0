"""Folds a model's weights into word costs, the matrix and n-gram rows, once, for the cache."""

import numpy as np

from ...lattice.clusters import TYPE_NAMES
from ...lattice.ngrams import hash_rows
from ..source import N_LENGTHS, Source
from ..system import SystemDictionary
from . import features
from .extension import Description, extend
from .features import CLASS_BITS, END, GRAM_BITS, INSIDE, N_TYPES, ROLES, Words
from .model import TEMPERATURE, HybridModel

_RUN_ON_COST = 12000
_LATIN = ("lower case", "upper case")
_JAPANESE = ("kanji", "kanji numeral", "hiragana", "katakana", "long mark", "small kana")
# Character nodes have no length limit, so an unknown word could swallow a particle or an unlikely
# phrase. A real word seldom changes script in these ways, at a character with these roles.
_RUN_ONS = [
    (_LATIN, _JAPANESE, (INSIDE, END)),
    (_JAPANESE, _LATIN, (INSIDE, END)),
    (("hiragana",), ("katakana",), (INSIDE, END)),
    (("hiragana",), ("kanji",), (INSIDE,)),
    (("katakana", "long mark", "small kana"), ("hiragana",), (INSIDE,)),
]


def fold(model: HybridModel, source: Source, dictionary: SystemDictionary) -> Description:
    described = extend(source, dictionary, model.inventory)
    if len(model.keys):
        unknown = np.arange(source.first_unknown_entry, source.first_added_entry)
        words = described.words.select(np.repeat(unknown, N_LENGTHS))
        words.length = np.tile(np.arange(1, N_LENGTHS + 1), len(unknown))
        source.unknown_costs = _word_costs(model, words).reshape(-1, N_LENGTHS)
        source.cost = _word_costs(model, described.words)
        source.cost[unknown] = source.unknown_costs[:, 1]
        _correct_matrix(model, source.matrix, described)
    source.model_arrays = _ngram_arrays(model) | _tag_arrays(model, described)
    source.temperature = TEMPERATURE
    return described


def _word_costs(model: HybridModel, words: Words) -> np.ndarray:
    costs = words.cost.astype(np.float64)
    for keys, values in features.word_features(words):
        costs += model.costs_of(keys) * values
    return costs.round().astype(np.int32)


def _correct_matrix(model: HybridModel, matrix: np.ndarray, described: Description) -> None:
    scale = 1 + model.costs_of(np.array([features.PAIR_COST_KEY]))[0] / features.COST_UNIT
    templates = features.templates_of(model.keys)
    # For each attribute of the previous word, what each next id adds to each of its classes.
    by_attribute: dict[str, tuple[np.ndarray, np.ndarray]] = {}
    for template in features.PAIR_TEMPLATES:
        before, after = template.split()
        befores, class_of_right = np.unique(described.rights[before], return_inverse=True)
        afters, class_of_left = np.unique(described.lefts[after], return_inverse=True)
        is_ours = templates == features.TEMPLATES.index(f"pair: {template}")
        keys, mask = model.keys[is_ours], np.uint64((1 << CLASS_BITS) - 1)
        rows = _places(afters, keys & mask)
        columns = _places(befores, keys >> np.uint64(CLASS_BITS) & mask)
        table = np.zeros((len(afters) + 1, len(befores) + 1), np.int16)
        table[rows, columns] = model.costs[is_ours]
        added = table[class_of_left]
        if before in by_attribute:
            added += by_attribute[before][0]
        by_attribute[before] = added, class_of_right
    for left, row in enumerate(matrix):
        costs = row * np.float32(scale)
        for added, class_of_right in by_attribute.values():
            costs += added[left].take(class_of_right)
        row[:] = costs.round().clip(-0x8000, 0x7FFF)


def _places(values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Gives len(values) for one that is missing."""
    places = np.searchsorted(values, wanted).clip(max=len(values) - 1)
    return np.where(values[places] == wanted, places, len(values))


def _gram_rows(model: HybridModel, n: int, ngrams: np.ndarray) -> np.ndarray:
    rows = np.zeros((len(ngrams), 8), np.int16)
    for slot in range(len(features.BOUNDARY_TEMPLATES[n])):
        rows[:, slot] = model.costs_of(features.ngram_keys("boundary", n, slot, ngrams))
    for role in ROLES:
        rows[:, 4 + role] = model.costs_of(features.ngram_keys("role", n, role, ngrams))
    return rows


def _is_in(types: np.ndarray, names: tuple[str, ...]) -> np.ndarray:
    return np.isin(types % N_TYPES, [TYPE_NAMES.index(name) for name in names])


def _ngram_arrays(model: HybridModel) -> dict[str, np.ndarray]:
    every_value = np.arange(0x10000)
    type_rows = np.zeros((len(every_value), 8), np.int16)
    for column, role in (0, None), *((4 + role, role) for role in ROLES):
        costs = sum(map(model.costs_of, features.type_keys(role, every_value)))
        for before, after, roles in _RUN_ONS:
            if role in roles:
                costs += _RUN_ON_COST * (
                    _is_in(every_value >> 8, before) & _is_in(every_value >> 4, after)
                )
        type_rows[:, column] = np.clip(costs, -0x8000, 0x7FFF)
    unigram_rows = _gram_rows(model, 1, every_value)
    has_row = unigram_rows.any(1)
    # The first row after the types' is blank, for the characters with no feature.
    places = len(type_rows) + np.cumsum(has_row) * has_row
    bigrams, trigrams = np.split(model.ngrams, [np.searchsorted(model.ngrams, 1 << 2 * GRAM_BITS)])
    rows, displacements = hash_rows(
        model.ngrams,
        np.concatenate([_gram_rows(model, 2, bigrams), _gram_rows(model, 3, trigrams)]),
    )
    return {
        "type_rows": np.concatenate([type_rows, np.zeros((1, 8), np.int16), unigram_rows[has_row]]),
        "unigram_rows": places.astype(np.int32),
        "ngram_rows": rows,
        "displacements": displacements,
    }


def _tag_arrays(model: HybridModel, described: Description) -> dict[str, np.ndarray]:
    tags, types, roles = np.meshgrid(described.tags, range(N_TYPES), ROLES, indexing="ij")
    costs = sum(
        map(model.costs_of, features.tag_role_keys(tags.ravel(), roles.ravel(), types.ravel()))
    )
    tags_of_type = [
        sum((tag.types >> kind & 1) << index for index, tag in enumerate(model.inventory.tags))
        for kind in range(N_TYPES)
    ]
    return {
        "role_costs": np.append(costs, 0).astype(np.int32),
        "tags_of_type": np.array(tags_of_type, np.uint16),
    }
