"""Draws the events that stand for all that a verb could have had.

There are too many to sum over. Half the draws follow the reference distribution and half the
verb's own examples, so that every candidate feature is met. Weights undo the difference.
"""

from dataclasses import dataclass

import numpy as np

from ...subcat.grammar import N_PARTICLES
from ...subcat.parameters import noun_priors
from ...subcat.particle_sets import members
from .dataset import Dataset
from .train_particles import ParticleModel

_TABLE_SIZE = 1 << 19
_OWN_SHARE = 0.5
_SOURCE_SHARE = 0.7  # of a source's own nouns in its reference


@dataclass
class Sample:
    offsets: np.ndarray
    particles: np.ndarray
    noun_ids: np.ndarray
    log_reference: np.ndarray
    log_drawn: np.ndarray  # the probability of drawing each event


class Sampler:
    def __init__(self, data: Dataset, particle_model: ParticleModel) -> None:
        self._data = data
        self._particle_model = particle_model
        self.is_listed = np.isin(data.particle_sets, particle_model.listed)  # of each example
        self._has = members(particle_model.listed)
        self._set_sizes = self._has.sum(axis=1)
        self._case_counts = data.for_cases(data.counts)
        self._random = np.random.default_rng(0)
        pooled = noun_priors(data.noun_counts([1] * data.n_sources)).T
        self._priors, self._tables = [], []
        steps = (np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE
        for weights in np.eye(data.n_sources).tolist():
            own = noun_priors(data.noun_counts(weights)).T
            priors = (_SOURCE_SHARE * own + (1 - _SOURCE_SHARE) * pooled).astype(np.float64)
            priors /= priors.sum(axis=1, keepdims=True)
            self._priors.append(np.ascontiguousarray(priors))
            table = [np.searchsorted(np.cumsum(row), steps) for row in priors]
            self._tables.append(np.array(table, np.int32))

    def draw(self, verb: int, source: int, examples: slice, size: int) -> Sample:
        """`examples` are those of the verb that half the draws follow."""
        data, listed, random = self._data, self._particle_model.listed, self._random
        reference = self._particle_model.probabilities(source, verb, self._has)
        own_sets = data.particle_sets[examples]
        places = np.minimum(np.searchsorted(listed, own_sets), len(listed) - 1)
        own = np.bincount(places, data.counts[examples] * (listed[places] == own_sets), len(listed))
        drawn = (1 - _OWN_SHARE) * reference + _OWN_SHARE * own / max(1, own.sum())
        drawn /= drawn.sum()
        steps = (np.arange(size) + random.random()) / size
        sets = np.minimum(np.searchsorted(np.cumsum(drawn), steps), len(listed) - 1)
        owners, particles = np.nonzero(self._has[sets])
        particles = np.ascontiguousarray(particles)

        cases = slice(data.offsets[examples.start], data.offsets[examples.stop])
        n_nouns = len(data.nouns)
        keys = data.particles[cases] * n_nouns + data.noun_ids[cases]
        keys = np.sort(np.repeat(keys, self._case_counts[cases]))
        starts = np.searchsorted(keys, np.arange(N_PARTICLES + 1) * n_nouns)
        n_own = np.diff(starts)[particles]
        own_share = np.where(n_own, _OWN_SHARE, 0)
        # Each particle's draws are evenly spaced, so that chance misses none of the own nouns.
        order = np.argsort(particles + random.random(len(particles)))
        n_draws = np.bincount(particles, minlength=N_PARTICLES)
        ranks = np.empty(len(particles))
        ranks[order] = np.arange(len(particles))
        at = (ranks - (np.cumsum(n_draws) - n_draws - random.random())[particles]) / n_draws[
            particles
        ]
        is_own = at < own_share
        at = np.where(is_own, at / _OWN_SHARE, (at - own_share) / (1 - own_share)).clip(
            0, 1 - 1e-12
        )
        nouns = self._tables[source][particles, (at * _TABLE_SIZE).astype(np.intp)]
        nouns[is_own] = keys[(starts[particles] + at * n_own)[is_own].astype(np.intp)] % n_nouns

        chosen = particles * n_nouns + nouns
        times = np.searchsorted(keys, chosen, "right") - np.searchsorted(keys, chosen)
        priors = self._priors[source].ravel()[chosen]
        mixed = (1 - own_share) * priors + own_share * times / np.maximum(n_own, 1)
        return Sample(
            offsets=np.concatenate([[0], np.cumsum(self._set_sizes[sets])]),
            particles=particles,
            noun_ids=nouns,
            log_reference=np.log(reference[sets]) + np.bincount(owners, np.log(priors), size),
            log_drawn=np.log(drawn[sets]) + np.bincount(owners, np.log(mixed), size),
        )
