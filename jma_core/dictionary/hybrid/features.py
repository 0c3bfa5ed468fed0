"""The model's features, as 64-bit keys. Training and folding both get them from here.

A key's top byte is its template's place in TEMPLATES, so stored models fix that order.
"""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...lattice.clusters import character_types, key_arrays
from ..source import N_LENGTHS

Keys = np.ndarray
N_TYPES = 16
ROLES = BEGIN, SINGLE, INSIDE, END = range(4)
GRAM_BITS = 21
EDGE_GRAM = 1
COST_UNIT = 1000  # the dictionary's costs are features, in these units

# A word's template names attributes of Words; a pair's, one of Ids on each side.
WORD_TEMPLATES = (
    "kind", "kind tag", "kind length script", "kind tag length script", "kind left_id",
    "kind length script cost_band", "kind tag cost_band", "goshu length script", "goshu tag",
    "spelling", "spelling tag", "spelling left_id", "tag first", "tag last",
)  # fmt: skip
# Version 2 added these, so they come last in TEMPLATES.
FREQUENCY_TEMPLATES = (
    "tag frequency", "length script frequency", "kind frequency", "frequency cost_band",
)  # fmt: skip
PAIR_TEMPLATES = (
    "pos pos", "tag tag", "form tag", "form form", "goshu goshu", "tag_goshu tag_goshu",
    "word pos", "pos word", "word tag", "form word", "word word",
)  # fmt: skip
# For each n, where the n-grams that a cell's features see end, from that cell. The search
# (lattice/ngrams.pyx and .pxd) makes the same sums.
BOUNDARY_TEMPLATES = {1: (1, 0, -1, -2), 2: (1, 0, -1), 3: (1, 0, -1)}
ROLE_TEMPLATES = {1: (0, 0, 0, 0), 2: (1, 1, 0, 0), 3: (1, 1, 1, 1)}
# Parts of the types of the two cells before, the cell itself and the next, four bits each.
TYPE_MASKS = (0x00F0, 0x0FF0, 0x00FF, 0xFFF0, 0x0FFF, 0xFFFF)

TEMPLATES = (
    "word cost", "pair cost", "tag role", "tag role type", "boundary types", "role types",
    *(f"{place} {n}-gram" for place in ("boundary", "role") for n in (1, 2, 3)),
    *(f"word: {template}" for template in WORD_TEMPLATES),
    *(f"pair: {template}" for template in PAIR_TEMPLATES),
    *(f"word: {template}" for template in FREQUENCY_TEMPLATES),
)  # fmt: skip
CLASS_BITS = 28
_N_ORIGINS, _UNKNOWN_KIND = 16, 3  # no origin gives the kind 3
_TEMPLATE_SHIFT = np.uint64(56)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def mix(*parts: Any) -> Keys:
    hashed = np.zeros(np.broadcast_shapes(*map(np.shape, parts)), np.uint64)
    for part in parts:
        hashed = (hashed ^ np.asarray(part).astype(np.uint64)) * _MIXER + np.uint64(1)
        hashed ^= hashed >> np.uint64(29)
    return hashed


def name_hashes(names: Iterable[object]) -> Keys:
    return np.array([zlib.crc32(str(name).encode()) for name in names], np.uint64)


def template_key(template: str) -> np.uint64:
    return np.uint64(TEMPLATES.index(template)) << _TEMPLATE_SHIFT


def templates_of(keys: Keys) -> np.ndarray:
    return (keys >> _TEMPLATE_SHIFT).astype(np.intp)


def is_multiplier(keys: Keys) -> np.ndarray:
    """Whether each feature's value is one of the dictionary's costs, not 1."""
    return templates_of(keys) <= TEMPLATES.index("pair cost")


def feature_keys(template: str, *parts: Any) -> Keys:
    return template_key(template) | mix(*parts) >> np.uint64(8)


def describe_spellings(surfaces: list[str]) -> dict[str, np.ndarray]:
    """Returns the attributes of Words that a spelling alone decides."""
    cells, offsets = key_arrays(surfaces, True)
    lengths = np.diff(offsets)
    places = np.arange(len(cells)) - np.repeat(offsets[:-1], lengths)
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(mix(cells, places))])
    padded = np.append(cells, np.uint32(0))
    first, last = padded[offsets[:-1]], padded[offsets[1:] - 1]
    types = np.frombuffer(character_types(), np.uint8)
    return {
        "spelling": np.diff(sums[offsets]),
        "length": lengths.clip(max=N_LENGTHS),
        "script": types[first.clip(max=0xFFFF)] * N_TYPES + types[last.clip(max=0xFFFF)],
        "first": first,
        "last": last,
    }


@dataclass
class Words:
    """Attributes by entry. `kind` is 0 for sys.dic, 1 + an added word's origin, or a category."""

    kind: np.ndarray
    tag: np.ndarray
    goshu: np.ndarray
    left_id: np.ndarray
    cost: np.ndarray
    cost_band: np.ndarray
    frequency: np.ndarray  # the supplement's band
    spelling: np.ndarray
    length: np.ndarray
    script: np.ndarray
    first: np.ndarray
    last: np.ndarray

    def select(self, entries: np.ndarray) -> "Words":
        return Words(**{name: values[entries] for name, values in vars(self).items()})


def word_features(words: Words) -> Iterator[tuple[Keys, Any]]:
    """Yields each template's keys and values."""
    kinds = np.where(words.kind < _N_ORIGINS, words.kind, _UNKNOWN_KIND)
    yield feature_keys("word cost", kinds), words.cost / COST_UNIT
    for template in WORD_TEMPLATES + FREQUENCY_TEMPLATES:
        parts = [getattr(words, name) for name in template.split()]
        yield feature_keys(f"word: {template}", *parts), 1


# The classes of each connection id on one side, by attribute.
Ids = dict[str, np.ndarray]
PAIR_COST_KEY = template_key("pair cost")


def pair_features(rights: Ids, lefts: Ids, right: np.ndarray, left: np.ndarray) -> Iterator[Keys]:
    """These keys hold the two classes unmixed, so that folding need not try every pair."""
    for template in PAIR_TEMPLATES:
        before, after = template.split()
        classes = rights[before][right] << np.uint64(CLASS_BITS) | lefts[after][left]
        yield template_key(f"pair: {template}") | classes


def ngram_keys(place: str, n: int, slot: int, ngrams: np.ndarray) -> Keys:
    """`slot` is an index in the template's tuple, and so a role where `place` is "role"."""
    return feature_keys(f"{place} {n}-gram", slot, ngrams)


def type_keys(role: int | None, types: np.ndarray) -> list[Keys]:
    """Takes None for the boundary before the cell."""
    template = "boundary types" if role is None else "role types"
    return [feature_keys(template, role or 0, mask, types & mask) for mask in TYPE_MASKS]


def tag_role_keys(tags: Keys, roles: np.ndarray, types: np.ndarray) -> list[Keys]:
    return [
        feature_keys("tag role", tags, roles),
        feature_keys("tag role type", tags, roles, types),
    ]
