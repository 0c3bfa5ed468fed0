"""How likely each set of particles is, before the verb is known. A set is a bit mask."""

import numpy as np

from .grammar import N_PARTICLES

_MAX_SIZE = 4
_FIRST, _SECOND = np.triu_indices(N_PARTICLES, 1)
_UNLISTED = -2.0

N_SET_FEATURES = N_PARTICLES + len(_FIRST) + _MAX_SIZE + 1


def members(sets: np.ndarray) -> np.ndarray:
    """A row of booleans for each set."""
    return (sets[:, None] >> np.arange(N_PARTICLES) & 1).astype(bool)


def set_features(sets: np.ndarray) -> np.ndarray:
    """Each particle, each pair of them, and the size."""
    has = members(sets)
    size = np.minimum(has.sum(axis=1), _MAX_SIZE)[:, None] == np.arange(_MAX_SIZE + 1)
    return np.hstack([has, has[:, _FIRST] & has[:, _SECOND], size]).astype(np.float32)


class ParticleSets:
    """The listed sets hold nearly all the probability."""

    def __init__(self, listed: np.ndarray, weights: np.ndarray) -> None:
        self.listed = listed.astype(np.uint32)
        self._weights = weights.astype(np.float32)
        self.listed_scores = set_features(self.listed) @ self._weights

    def version_1_score(self, particles: int) -> float:
        """The score of a set that is not listed, which version 1 left out of its normalisers."""
        score = float(set_features(np.array([particles]))[0] @ self._weights)
        return score + _UNLISTED * (1 + max(0, particles.bit_count() - _MAX_SIZE))
