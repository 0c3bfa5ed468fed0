"""Sums a verb's scores over all the cases that it could have.

Whole examples drawn at random give too rough a sum, because the errors of their nouns multiply.
So each particle's nouns are summed first, nearly exactly, and only the effect of the frames that
join several cases is left to sampling.
"""

import functools

import numpy as np

from ...base.progress import progress
from ...subcat.grammar import N_PARTICLES
from ...subcat.parameters import Parameters
from ...subcat.particle_sets import members
from ...subcat.scorer import Scorer
from .dataset import Dataset

# The nouns to score for a verb with at least so many examples. With few verbs, each gets more.
_SIZES = ((1000, 200_000), (50, 30_000), (0, 6000))
_NOUNS_IN_ALL = 2_000_000
_NOUNS_A_DRAW, _DRAWS_AN_EXAMPLE = 10, 8


def log_norms(parameters: Parameters, data: Dataset, noun_rows: np.ndarray) -> np.ndarray:
    """`noun_rows` gives each noun of the data its row of priors. The model has no norms yet."""
    summer = _Summer(parameters, data, noun_rows)
    verbs = np.flatnonzero(parameters.content["n_features"]).tolist()
    norms = np.zeros(len(data.verbs), np.float32)
    with progress("Normalising", len(verbs)) as advance:
        for verb in verbs:
            n_nouns = next(size for least, size in _SIZES if data.verb_counts[verb] >= least)
            norms[verb] = np.log(summer.excess(verb, max(n_nouns, _NOUNS_IN_ALL // len(verbs))))
            advance()
    return norms


class _Summer:
    """A cell is a particle and a noun, numbered particle * len(nouns) + noun."""

    def __init__(self, parameters: Parameters, data: Dataset, noun_rows: np.ndarray) -> None:
        self._data = data
        self._scorer = Scorer(parameters)
        self._nouns = [self._scorer.noun(noun.name) for noun in data.nouns]
        self._priors = np.exp(parameters.log_priors[noun_rows].T, dtype=np.float64)
        listed = parameters.particle_sets.listed
        self._has = members(listed)
        self._lone_sets = np.searchsorted(listed, 1 << np.arange(N_PARTICLES))
        self._is_joint = self._has.sum(axis=1) > 1
        self._is_own = np.zeros(self._priors.size, bool)
        self._random = np.random.default_rng(0)
        self._shared_cells = functools.cache(self._pick_cells)

    def _pick_cells(self, size: int) -> tuple[np.ndarray, np.ndarray]:
        """The common cells and a sample of the rest, and how many cells each stands for."""
        shares = np.sqrt(np.bincount(self._data.particles, minlength=N_PARTICLES) + 1)
        chances = np.minimum(self._priors * (size * shares / shares.sum())[:, None], 1).ravel()
        is_picked = np.diff(np.floor(np.cumsum(chances) + 0.5), prepend=0) > 0
        cells = np.flatnonzero(is_picked | (chances == 1))
        return cells, 1 / chances[cells]

    def _cells_of(self, verb: int, size: int) -> tuple[np.ndarray, np.ndarray]:
        """A verb's own nouns hold much of its probability, so none is left to chance."""
        data = self._data
        cases = slice(*data.offsets[data.verb_offsets[verb : verb + 2]])
        own = np.unique(data.particles[cases] * len(self._nouns) + data.noun_ids[cases])
        cells, weights = self._shared_cells(size)
        self._is_own[own] = True
        weights = weights * ~self._is_own[cells]
        self._is_own[own] = False
        places = np.searchsorted(cells, own)
        return np.insert(cells, places, own), np.insert(weights, places, 1)

    def excess(self, verb: int, size: int) -> float:
        """The sum of the verb's scores on the listed sets, over the share that is theirs."""
        name = self._data.verbs[verb].name
        cells, weights = self._cells_of(verb, size)
        particles, nouns = np.divmod(cells, len(self._nouns))
        nouns = nouns.astype(np.int32)
        set_scores = self._scorer.set_log_probs(name)
        alone = self._scorer.log_probs(
            name, np.arange(len(cells) + 1), particles, nouns, self._nouns
        )
        alone -= set_scores[self._lone_sets][particles]
        masses = np.exp(alone) * weights
        sums = np.bincount(particles, masses, N_PARTICLES)
        set_masses = np.exp(set_scores + self._has @ np.log(sums))

        n_draws = size // _NOUNS_A_DRAW + _DRAWS_AN_EXAMPLE * self._data.verb_counts[verb]
        joint = np.cumsum(set_masses * self._is_joint)
        sets = np.searchsorted(joint, (np.arange(n_draws) + 0.5) / n_draws * joint[-1])
        owners, drawn_particles = np.nonzero(self._has[sets])
        # Each particle's masses add up to 1 here, so its cells lie between it and the next.
        drawn = np.searchsorted(
            np.cumsum(masses / sums[particles]),
            drawn_particles + self._random.uniform(1e-9, 1 - 1e-9, len(owners)),
        )
        offsets = np.searchsorted(owners, np.arange(n_draws + 1))
        together = self._scorer.log_probs(
            name, offsets, particles[drawn], nouns[drawn], self._nouns
        )
        apart = set_scores[sets] + np.bincount(owners, alone[drawn])
        total = set_masses[~self._is_joint].sum() + joint[-1] * np.exp(together - apart).mean()
        return total / np.exp(set_scores).sum()
