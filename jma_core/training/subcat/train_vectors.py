"""Learns vectors whose product says how well a noun suits a verb's case.

They carry what is known of similar verbs and nouns over to pairs that no feature covers. A word's
vector is the sum of its traits', so unseen words have one too.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...base.errors import import_extra
from ...subcat.fit_vectors import N_RIVALS, VECTOR_WIDTH, Sums, fit_pass
from ...subcat.grammar import N_PARTICLES
from .dataset import Dataset, common_traits

N_PASSES = 5
_RATE, _DECAY, _START_SQUARE, _START_SPREAD = 0.05, 0.1, 0.1, 0.05
_MIN_SLOT_COUNT, _MIN_NOUN_COUNT = 8, 4
_TREEBANK_REPEATS = 3


@dataclass
class Vectors:
    noun_traits: list[str]
    noun_vectors: np.ndarray  # [noun trait]
    has_slot_vector: np.ndarray  # [verb trait, particle]; the last column is for any particle
    slot_vectors: np.ndarray
    whole_nouns: np.ndarray  # [noun]

    @classmethod
    def none(cls, n_verb_traits: int) -> "Vectors":
        empty = np.zeros((0, VECTOR_WIDTH), np.float32)
        has_vector = np.zeros((n_verb_traits, N_PARTICLES + 1), bool)
        return cls([], empty, has_vector, empty, empty)


def _flat(rows: list[list[int]]) -> tuple[np.ndarray, np.ndarray]:
    offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return offsets, np.fromiter(itertools.chain.from_iterable(rows), np.int32)


def _sums(offsets: np.ndarray, parts: np.ndarray, vectors: np.ndarray) -> Sums:
    return Sums(offsets, parts, vectors, np.full(len(vectors), _START_SQUARE, np.float32))


def train_vectors(
    data: Dataset, verb_trait_names: list[str], advance: Callable[[], None]
) -> Vectors:
    sparse = import_extra("scipy.sparse", "train")
    random = np.random.default_rng(0)
    repeats = data.counts * np.where(
        data.sources, 1, _TREEBANK_REPEATS if data.n_sources > 1 else 1
    )
    cases = np.repeat(np.arange(len(data.particles)), data.for_cases(repeats))
    particles, nouns = data.particles[cases], data.noun_ids[cases]
    sources = data.for_cases(data.sources)[cases]
    slot_keys, slots = np.unique(
        data.for_cases(data.verb_ids)[cases] * N_PARTICLES + particles, return_inverse=True
    )

    noun_counts = np.bincount(nouns, minlength=len(data.nouns))
    noun_traits, rows = common_traits([n.traits for n in data.nouns], noun_counts, _MIN_NOUN_COUNT)
    noun_offsets, noun_parts = _flat(rows)
    noun_vectors = random.normal(0, _START_SPREAD, (len(noun_traits), VECTOR_WIDTH))
    noun_vectors = noun_vectors.astype(np.float32)
    has_vector, slot_offsets, slot_parts = _slot_parts(data, verb_trait_names, slot_keys, slots)
    slot_vectors = np.zeros((int(has_vector.sum()), VECTOR_WIDTH), np.float32)

    # A noun's rivals have the same particle and source, so that the vectors learn neither.
    groups = sources * N_PARTICLES + particles
    pool = nouns[np.argsort(groups, kind="stable")].astype(np.int32)
    sizes = np.bincount(groups, minlength=N_PARTICLES)
    starts = np.cumsum(sizes) - sizes
    slot_sums = _sums(slot_offsets, slot_parts, slot_vectors)
    noun_sums = _sums(noun_offsets, noun_parts, noun_vectors)
    for _ in range(N_PASSES):
        order = random.permutation(len(cases))
        trials = np.empty((len(cases), 2 + N_RIVALS), np.int32)
        trials[:, 0], trials[:, 1] = slots[order], nouns[order]
        first, size = starts[groups[order]], sizes[groups[order]]
        for rival in range(N_RIVALS):
            trials[:, 2 + rival] = pool[first + (random.random(len(cases)) * size).astype(np.int64)]
        fit_pass(slot_sums, noun_sums, trials, _RATE, _DECAY)
        advance()

    parts = (np.ones(len(noun_parts), np.float32), noun_parts, noun_offsets)
    whole_nouns = sparse.csr_matrix(parts, (len(data.nouns), len(noun_traits))) @ noun_vectors
    return Vectors(noun_traits, noun_vectors, has_vector, slot_vectors, whole_nouns)


def _slot_parts(
    data: Dataset, trait_names: list[str], slot_keys: np.ndarray, slots: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which (trait, particle) have a vector, and the rows that each slot adds up."""
    width = N_PARTICLES + 1
    ids = {name: index * width for index, name in enumerate(trait_names)}
    shared = [[ids[name] for name in verb.traits if name in ids] for verb in data.verbs]
    rows = []
    for key in slot_keys.tolist():
        verb, particle = divmod(key, N_PARTICLES)
        rows.append([cell + particle for cell in shared[verb]])
        if (base := ids.get(data.verbs[verb].traits[1])) is not None:
            rows[-1].append(base + N_PARTICLES)
    offsets, cells = _flat(rows)
    counts = np.repeat(np.bincount(slots), np.diff(offsets))
    has_vector = np.bincount(cells, counts, len(trait_names) * width) >= _MIN_SLOT_COUNT
    kept = has_vector[cells]
    parts = (np.cumsum(has_vector) - 1)[cells[kept]].astype(np.int32)
    return has_vector.reshape(-1, width), np.r_[0, np.cumsum(kept)][offsets], parts
