"""Learns each verb's frames: the paper's maximum-entropy model, against a reference."""

import itertools
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from ...subcat.frames import (
    FRAME_CASES,
    SLOT_SHIFT,
    Examples,
    ModelKind,
    common_frames,
    firing_matrix,
)
from ...subcat.parameters import FEATURE_UNIT, N_EXAMPLE_NOUNS, PARTICLE_MASK, as_bytes, class_table
from ...subcat.traits import WORD_MARK
from .dataset import Dataset
from .sampling import Sampler
from .select import select
from .telling import Candidate, Slot, telling_features

_MIN_VERB_COUNT = 2
_MIN_WORD_COUNT, _MIN_CLASS_COUNT, _MIN_JOINT_COUNT = 2, 2, 3
_MIN_JOINT_DRAWS = 4  # fewer samples say too little of how often a frame comes by chance
_MIN_GAIN = 1.0
# One sight of a noun with a verb says much about that noun, and little about its class.
_CLASS_VARIANCE, _WORD_VARIANCE = 0.5, 6.0
_MIN_DRAWS, _DRAWS_AN_EXAMPLE = 500, 4

# Its slots, weight, count, and the commonest nouns of each class that is not one word.
_Feature = tuple[list[int], float, float, list[list[int]]]


def train_features(
    data: Dataset, sampler: Sampler, kind: ModelKind, alpha: float, advance: Callable[[int], None]
) -> dict[str, Any]:
    """Returns the part of a model's content that holds the features."""
    names = sorted({name for noun in data.nouns for name in noun.classes})
    ids = {name: index for index, name in enumerate(names)}
    classes = class_table([[ids[name] for name in noun.classes] for noun in data.nouns])
    is_word = np.array([name.startswith(WORD_MARK) for name in names])
    n_features = np.zeros(len(data.verbs), np.uint32)
    n_telling = np.zeros_like(n_features)
    features = []
    for verb, count in enumerate(data.verb_counts.tolist()):
        if count >= _MIN_VERB_COUNT:
            chosen, n_telling[verb] = _features_of(
                data, verb, sampler, classes, names, is_word, kind, alpha
            )
            n_features[verb] = len(chosen)
            features += chosen
        advance(count)

    slots = np.array([feature[0] for feature in features], np.int32).reshape(-1, FRAME_CASES)
    content: dict[str, Any] = {
        "n_features": n_features,
        "n_telling": n_telling,
        "feature_weights": as_bytes(np.array([feature[1] for feature in features]), FEATURE_UNIT),
        "feature_counts": np.array([feature[2] for feature in features], np.uint32),
        "feature_nouns": np.array([row for feature in features for row in feature[3]], np.int32),
    }
    if kind == ModelKind.INDEPENDENT_FRAME:
        # Independence is tested on every class, with the counts of the training examples.
        content["examples"] = _stored_examples(data, n_features > 0)
    else:
        filled = slots >= 0
        used, renumbered = np.unique(slots[filled] >> SLOT_SHIFT, return_inverse=True)
        slots[filled] = renumbered << SLOT_SHIFT | slots[filled] & PARTICLE_MASK
        names = [names[index] for index in used]
    return content | {"classes": names, "feature_slots": slots.T}


def _stored_examples(data: Dataset, verbs: np.ndarray) -> dict[str, np.ndarray]:
    kept = verbs[data.verb_ids]
    cases = data.for_cases(kept)
    return {
        "n_examples": (np.diff(data.verb_offsets) * verbs).astype(np.uint32),
        "n_cases": np.diff(data.offsets)[kept].astype(np.uint8),
        "weights": data.counts[kept].astype(np.uint32),
        "particles": data.particles[cases].astype(np.uint8),
        "nouns": data.noun_ids[cases].astype(np.min_scalar_type(len(data.nouns))),
    }


def _features_of(
    data: Dataset,
    verb: int,
    sampler: Sampler,
    classes: np.ndarray,
    names: list[str],
    is_word: np.ndarray,
    kind: ModelKind,
    alpha: float,
) -> tuple[list[_Feature], int]:
    """The telling features, then the rest in order of selection; and how many tell."""
    first, stop = data.verb_offsets[verb : verb + 2]
    cases = slice(data.offsets[first], data.offsets[stop])
    offsets, weights = data.offsets[first : stop + 1] - cases.start, data.counts[first:stop]
    # No sample stands for a set of particles that is not listed, so its frames would run away.
    weights = weights * sampler.is_listed[first:stop]
    own = Examples(offsets, data.particles[cases], data.noun_ids[cases], weights, classes)
    counts = own.counts(1 if kind == ModelKind.INDEPENDENT_CASE else FRAME_CASES)
    frames, slots = common_frames(counts, _MIN_JOINT_COUNT)
    own_offsets, own_rows = firing_matrix(kind, alpha, frames, counts, own)
    seen = np.diff(np.concatenate([[0.0], np.cumsum(weights[own_rows])])[own_offsets])
    is_joint = slots[:, 1] >= 0
    lone_words = is_word[slots[:, 0] >> SLOT_SHIFT] & ~is_joint
    needed = np.select(
        [lone_words, is_joint], [_MIN_WORD_COUNT, _MIN_JOINT_COUNT], _MIN_CLASS_COUNT
    )
    candidates = np.flatnonzero(seen >= needed)
    variances = np.where(lone_words, _WORD_VARIANCE, _CLASS_VARIANCE)
    if not len(candidates):
        return [], 0

    samples, masses = _draw(data, verb, sampler, classes)
    sample_offsets, sample_rows = firing_matrix(kind, alpha, frames, counts, samples)
    n_draws = np.diff(sample_offsets)[candidates]
    candidates = candidates[n_draws >= np.where(is_joint[candidates], _MIN_JOINT_DRAWS, 1)]
    chosen, fitted = select(
        sample_offsets, sample_rows, masses, seen, variances, candidates.tolist(), weights.sum(),
        _MIN_GAIN,
    )  # fmt: skip

    pairs = list(zip(data.particles[cases].tolist(), data.noun_ids[cases].tolist(), strict=True))
    nouns_of = [dict(pairs[start:end]) for start, end in itertools.pairwise(offsets.tolist())]
    features, described = [], []
    for frame in chosen:
        rows = own_rows[own_offsets[frame] : own_offsets[frame + 1]]
        examples = dict(zip(rows.tolist(), weights[rows].tolist(), strict=True))
        expected = masses[sample_rows[sample_offsets[frame] : sample_offsets[frame + 1]]].sum()
        candidate, shown = Candidate({}, fitted[frame], examples, seen[frame], expected), []
        for slot in slots[frame][slots[frame] >= 0].tolist():
            particle = slot & PARTICLE_MASK
            found: Counter[int] = Counter()
            for row, weight in examples.items():
                found[nouns_of[row][particle]] += weight
            commonest = [noun for noun, _ in found.most_common(N_EXAMPLE_NOUNS)]
            candidate.slots[particle] = Slot(
                names[slot >> SLOT_SHIFT],
                [data.nouns[noun] for noun in commonest],
                found[commonest[0]] / seen[frame],
            )
            if not is_word[slot >> SLOT_SHIFT]:
                shown.append(commonest + [-1] * (N_EXAMPLE_NOUNS - len(commonest)))
        features.append((slots[frame].tolist(), fitted[frame], seen[frame], shown))
        described.append(candidate)
    telling = telling_features(described, weights.sum())
    order = dict.fromkeys([*telling, *range(len(features))])
    return [features[index] for index in order], len(telling)


def _draw(
    data: Dataset, verb: int, sampler: Sampler, classes: np.ndarray
) -> tuple[Examples, np.ndarray]:
    """Samples of the reference, in which each source has its share of the verb's examples."""
    first, stop = data.verb_offsets[verb : verb + 2]
    bounds = first + np.searchsorted(data.sources[first:stop], np.arange(data.n_sources + 1))
    total = data.verb_counts[verb]
    sizes, particles, nouns, masses = [np.zeros(1, np.intp)], [], [], []
    for source, (start, end) in enumerate(itertools.pairwise(bounds.tolist())):
        if count := int(data.counts[start:end] @ sampler.is_listed[start:end]):
            size = int(_MIN_DRAWS * (count / total) ** 0.5) + _DRAWS_AN_EXAMPLE * count
            sample = sampler.draw(verb, source, slice(start, end), size)
            mass = np.exp(sample.log_reference - sample.log_drawn)
            masses.append(mass * (count / mass.sum()))
            sizes.append(np.diff(sample.offsets))
            particles.append(sample.particles)
            nouns.append(sample.noun_ids)
    mass = np.concatenate(masses)
    offsets = np.cumsum(np.concatenate(sizes))
    return Examples(offsets, np.concatenate(particles), np.concatenate(nouns), mass, classes), mass
