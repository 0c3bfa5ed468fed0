"""Turns counted examples into a model's content."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...base.progress import progress
from ...subcat.parameters import KINDS, TRAIT_UNIT, VECTOR_UNIT, Parameters, as_bytes
from ...subcat.scorer import Scorer
from ...subcat.thesaurus import Thesaurus
from ...subcat.traits import describe_noun
from .clustering import refine
from .dataset import Dataset, Example, common_traits
from .sampling import Sampler
from .train_features import train_features
from .train_particles import train_particles
from .train_vectors import N_PASSES, Vectors, train_vectors

_MIN_TRAIT_COUNT = 2
# Features and vectors each learn the whole preference for nouns, so their scores are blended.
# The scales were chosen on held-out sentences.
_VECTOR_SCALE = 0.65
_FEATURE_SCALES = {
    "partial-frame": 0.35,
    "one-frame": 0.2,
    "independent-case": 0.35,
    "independent-frame": 0.2,
}
_TREEBANK_NOUN_WEIGHT = 5
_NORMALISING_DRAWS = 400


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
        source_weights = [_TREEBANK_NOUN_WEIGHT, 1] if data.n_sources > 1 else [1]
        self._shared = {
            "thesaurus": thesaurus._content(),
            "nouns": [noun.name for noun in data.nouns],
            "noun_counts": data.noun_counts(source_weights).astype(np.uint32),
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
            "typical_nouns": as_bytes(vectors.typical_nouns, VECTOR_UNIT),
        }

    def content(self, kind: str, alpha: float) -> dict[str, Any]:
        data = self._data
        sampler = Sampler(data, self._particle_model)
        with progress("Selecting features", int(data.verb_counts.sum())) as advance:
            features = train_features(data, sampler, KINDS[kind], alpha, advance)
        log_norms = np.zeros(len(data.verbs), np.float32)
        content = self._shared | features | {"kind": kind, "alpha": alpha, "log_norms": log_norms}
        scale = _FEATURE_SCALES[kind]
        content["feature_scale"] = scale if self._smoothing else 1.0
        return content | {"log_norms": self._log_norms(content, sampler)}

    def _log_norms(self, content: dict[str, Any], sampler: Sampler) -> np.ndarray:
        data = self._data
        scorer = Scorer(Parameters(content))
        nouns = [scorer.noun(noun.name) for noun in data.nouns]
        log_norms = np.zeros(len(data.verbs), np.float32)
        verbs = np.flatnonzero(content["n_features"]).tolist()
        with progress("Normalising", len(verbs)) as advance:
            for verb in verbs:
                examples = slice(*data.verb_offsets[verb : verb + 2])
                size = _NORMALISING_DRAWS + int(data.verb_counts[verb])
                sample = sampler.draw(verb, 0, examples, size)
                log_probs = scorer.log_probs(
                    data.verbs[verb].name, sample.offsets, sample.particles, sample.noun_ids, nouns
                )
                log_norms[verb] = np.log(np.exp(log_probs - sample.log_drawn).mean())
                advance()
        return log_norms
