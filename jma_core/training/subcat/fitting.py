"""Turns counted examples into a model's content."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...base.progress import progress
from ...subcat.grammar import N_PARTICLES
from ...subcat.model import FORMAT_VERSION
from ...subcat.parameters import KINDS, TRAIT_UNIT, VECTOR_UNIT, Parameters, as_bytes, noun_priors
from ...subcat.thesaurus import Thesaurus
from ...subcat.traits import describe_noun
from .clustering import refine
from .dataset import Dataset, Example, common_traits
from .normalising import log_norms
from .sampling import Sampler
from .train_features import train_features
from .train_particles import train_particles
from .train_vectors import N_PASSES, Vectors, train_vectors

_MIN_TRAIT_COUNT = 2
# Features and vectors each learn the whole preference for nouns, so their scores are blended.
# The scales were chosen on held-out sentences.
_VECTOR_SCALE = 0.7
_FEATURE_SCALES = {
    "partial-frame": 0.25,
    "one-frame": 0.2,
    "independent-case": 0.25,
    "independent-frame": 0.2,
}
# How far a verb's weight for a particle, its vectors and its features move the attacher's scores.
_GAIN_SCALES = (0.15, 0.45, 0.5)
_TREEBANK_NOUN_WEIGHT = 5
_MIN_NOUN_COUNT = 2
_N_TYPICAL = 512


class Fitting:
    """What the four models share is learnt once, and `content` adds one model's features."""

    def __init__(
        self,
        sources: Sequence[Mapping[Example, int]],
        thesaurus: Thesaurus,
        *,
        smoothing: bool,
        cluster: bool,
    ) -> None:
        with progress("Learning the back-off", N_PASSES + 2) as advance:
            self._data = data = Dataset.of(sources, thesaurus)
            advance()
            traits = [verb.traits for verb in data.verbs]
            names, trait_ids = common_traits(traits, data.verb_counts, _MIN_TRAIT_COUNT)
            vectors = train_vectors(data, names, advance) if smoothing or cluster else None
            if vectors is not None and cluster:
                thesaurus = refine(thesaurus, data, vectors.whole_nouns)
                data.nouns = [describe_noun(thesaurus, noun.name) for noun in data.nouns]
            if vectors is None or not smoothing:
                names, trait_ids, vectors = [], [[] for _ in traits], Vectors.none(0)
            self._particle_model = particle_model = train_particles(data, names, trait_ids)
            advance()
        self._smoothing = smoothing
        source_weights = [_TREEBANK_NOUN_WEIGHT if data.n_sources > 1 else 1] + [1] * (
            data.n_sources - 1
        )
        counts = data.noun_counts(source_weights)
        # Nouns seen once share a last row, which also stands for those never seen.
        is_kept = data.noun_counts([1] * data.n_sources).sum(axis=1) >= _MIN_NOUN_COUNT
        self._noun_rows = np.where(is_kept, np.cumsum(is_kept) - 1, -1)
        stored_counts = np.vstack([counts[is_kept], counts[~is_kept].sum(axis=0)])
        priors = noun_priors(stored_counts)
        priors[-1] /= max(np.count_nonzero(~is_kept), 1)
        self._shared = {
            "format_version": FORMAT_VERSION,
            "thesaurus": thesaurus._content(),
            "nouns": [noun.name for noun in itertools.compress(data.nouns, is_kept)],
            "noun_counts": stored_counts.T.astype(np.uint32),
            "n_rare_nouns": np.count_nonzero(~is_kept),
            "gain_scales": np.array(_GAIN_SCALES, np.float32),
            "verbs": [verb.name for verb in data.verbs],
            "verb_counts": data.verb_counts.astype(np.uint32),
            "particle_sets": particle_model.listed.astype(np.uint32),
            "set_weights": particle_model.set_weights[0].astype(np.float32),
            "verb_traits": names,
            "trait_weights": as_bytes(particle_model.trait_weights, TRAIT_UNIT),
            "noun_traits": vectors.noun_traits,
            "noun_vectors": as_bytes(vectors.noun_vectors, VECTOR_UNIT),
            "has_slot_vector": vectors.has_slot_vector,
            "slot_vectors": as_bytes(vectors.slot_vectors * _VECTOR_SCALE, VECTOR_UNIT),
            "typical_nouns": as_bytes(
                _typical(vectors.whole_nouns, priors[self._noun_rows]), VECTOR_UNIT
            ),
        }

    def content(self, kind: str, alpha: float) -> dict[str, Any]:
        data = self._data
        sampler = Sampler(data, self._particle_model)
        with progress("Selecting features", int(data.verb_counts.sum())) as advance:
            features = train_features(data, sampler, KINDS[kind], alpha, advance)
        self._renumber_nouns(features)
        no_norms = np.zeros(len(data.verbs), np.float32)
        content = self._shared | features | {"kind": kind, "alpha": alpha, "log_norms": no_norms}
        scale = _FEATURE_SCALES[kind]
        content["feature_scale"] = scale if self._smoothing else 1.0
        return content | {"log_norms": log_norms(Parameters(content), data, self._noun_rows)}

    def _renumber_nouns(self, features: dict[str, Any]) -> None:
        """From the data's numbers to the model's, in which the rare nouns in use come last."""
        shown, examples = features["feature_nouns"], features.get("examples")
        used = np.unique(examples["nouns"] if examples else shown[shown >= 0])
        rare = used[self._noun_rows[used] < 0]
        numbers = np.append(self._noun_rows, -1).astype(np.int32)
        numbers[rare] = self._noun_rows.max() + 1 + np.arange(len(rare))
        features["rare_nouns"] = [self._data.nouns[noun].name for noun in rare.tolist()]
        features["feature_nouns"] = numbers[shown]
        if examples:
            examples["nouns"] = numbers[examples["nouns"]].astype(examples["nouns"].dtype)


def _typical(vectors: np.ndarray, priors: np.ndarray) -> np.ndarray:
    """For each particle, nouns as common as its prior says. A slot is normalised over them."""
    if not len(vectors):
        return np.zeros((N_PARTICLES, 0, vectors.shape[1]))
    steps = (np.arange(_N_TYPICAL) + 0.5) / _N_TYPICAL
    totals = np.cumsum(priors, axis=0).T
    return np.array([vectors[np.searchsorted(row, steps * row[-1])] for row in totals])
