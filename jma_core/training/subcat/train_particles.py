"""Fits p(set of particles | verb): a log-linear model in which verbs share their traits."""

import itertools
from dataclasses import dataclass

import numpy as np

from ...base.errors import import_extra
from ...subcat.grammar import CASE_PARTICLES, N_PARTICLES
from ...subcat.particle_sets import members, set_features
from .dataset import Dataset

_N_COMMON_SETS = 250
_MAX_PASSES = 50
_VERB_L2, _TRAIT_L2, _SOURCE_L2, _SET_L2 = 2.0, 5.0, 8.0, 1.0
_IMPOSSIBLE = -60.0


@dataclass
class ParticleModel:
    listed: np.ndarray  # sets of particles
    set_weights: np.ndarray  # [source, set feature]
    listed_scores: np.ndarray  # [source, listed set]
    trait_weights: np.ndarray  # [trait, particle], for source 0
    verb_weights: np.ndarray  # [source, verb, particle]

    def probabilities(self, source: int, verb: int, has: np.ndarray) -> np.ndarray:
        """`has` is members(listed)."""
        odds = np.exp(self.listed_scores[source] + has @ self.verb_weights[source, verb])
        return odds / odds.sum()


def _listed_sets(data: Dataset) -> np.ndarray:
    sets, index = np.unique(data.particle_sets, return_inverse=True)
    shares = data.counts / np.bincount(data.sources, data.counts)[data.sources]
    common = sets[np.argsort(-np.bincount(index, shares), kind="stable")[:_N_COMMON_SETS]]
    pairs = [1 << a | 1 << b for a, b in itertools.combinations(range(len(CASE_PARTICLES)), 2)]
    # Little data has no large sets, and the model must be shown some to learn that they are rare.
    usual = 1 << np.argsort(-np.bincount(data.particles, minlength=N_PARTICLES), kind="stable")[:4]
    large = [usual.sum(), *(usual.sum() - usual)]
    return np.unique([0, *(1 << np.arange(N_PARTICLES)), *pairs, *large, *common])


def train_particles(
    data: Dataset, trait_names: list[str], verb_traits: list[list[int]]
) -> ParticleModel:
    """With no traits, every verb gets the same distribution."""
    sparse = import_extra("scipy.sparse", "train")
    optimize = import_extra("scipy.optimize", "train")
    listed = _listed_sets(data)
    features, has = set_features(listed), members(listed).astype(np.float32)
    n_verbs, n_traits = len(data.verbs), len(trait_names)

    # A row is one verb in one source. It has the verb's traits, and a correction of its own.
    kept = np.isin(data.particle_sets, listed)
    row_keys, rows = np.unique(
        (data.sources * n_verbs + data.verb_ids)[kept]
        if n_traits
        else data.sources[kept] * n_verbs,
        return_inverse=True,
    )
    row_sources, row_verbs = np.divmod(row_keys, n_verbs)
    weights = data.counts[kept]
    columns = np.searchsorted(listed, data.particle_sets[kept])
    seen = sparse.csr_matrix((weights, (rows, columns)), (len(row_keys), len(listed)), np.float32)
    sizes = np.cumsum([0, *map(len, verb_traits)])
    flat = np.fromiter(itertools.chain.from_iterable(verb_traits), np.int32)
    traits = sparse.csr_matrix((np.ones(len(flat), np.float32), flat, sizes), (n_verbs, n_traits))
    own = sparse.identity(len(row_keys), np.float32) * bool(n_traits)
    design = sparse.hstack([traits[row_verbs], own], "csr", np.float32)
    by_source = (row_sources == np.arange(data.n_sources)[:, None]).astype(np.float32)

    totals = np.asarray(seen.sum(axis=1)).ravel()
    seen_particles, seen_sets = seen @ has, (seen.T @ by_source.T).T
    # Mining keeps no verb without a case, so its rows say nothing of the empty set.
    fixed = np.zeros_like(seen_sets)
    fixed[1:, 0] = np.where(seen_sets[1:, 0] > 0, 0, _IMPOSSIBLE)
    l2 = [_VERB_L2 if name.startswith("verb ") else _TRAIT_L2 for name in trait_names]
    penalties = np.array(l2 + [_SOURCE_L2] * len(row_keys), np.float32)[:, None]
    # L-BFGS runs on weights divided by these, which evens out common and rare traits.
    rates = seen_particles.sum(axis=0) / max(1, totals.sum()) + 1e-4
    trait_scales = ((design.T @ totals)[:, None] * rates * (1 - rates) / 2 + penalties) ** -0.5
    set_scales = (seen_sets @ features / 2 + _SET_L2) ** -0.5

    def unpack(point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        traits, sets = np.split(point.astype(np.float32), [trait_scales.size])
        return (
            traits.reshape(trait_scales.shape) * trait_scales,
            sets.reshape(set_scales.shape) * set_scales,
        )

    def loss_and_gradient(point: np.ndarray) -> tuple[float, np.ndarray]:
        trait_weights, set_weights = unpack(point)
        row_weights, set_scores = design @ trait_weights, set_weights @ features.T + fixed
        expected = row_weights @ has.T
        expected += set_scores[row_sources]
        np.exp(np.clip(expected, _IMPOSSIBLE, -_IMPOSSIBLE, out=expected), out=expected)
        sums = expected.sum(axis=1)
        expected *= (totals / sums)[:, None]
        terms = (
            totals * np.log(sums),
            -row_weights * seen_particles,
            -set_scores * seen_sets,
            penalties * trait_weights**2 / 2,
            _SET_L2 * set_weights**2 / 2,
        )
        of_traits = design.T @ (expected @ has - seen_particles) + penalties * trait_weights
        of_sets = (by_source @ expected - seen_sets) @ features + _SET_L2 * set_weights
        gradient = np.r_[(of_traits * trait_scales).ravel(), (of_sets * set_scales).ravel()]
        return sum(term.sum(dtype=np.float64) for term in terms), gradient.astype(np.float64)

    start = np.zeros(trait_scales.size + set_scales.size)
    options = {"maxfun": _MAX_PASSES, "maxcor": 4}
    best = optimize.minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options=options)
    all_weights, set_weights = unpack(best.x)
    trait_weights, corrections = all_weights[:n_traits], all_weights[n_traits:]
    verb_weights = np.repeat((traits @ trait_weights)[None], data.n_sources, axis=0)
    verb_weights[row_sources, row_verbs] += corrections
    trait_ids = {name: index for index, name in enumerate(trait_names)}
    for verb, correction in zip(row_verbs[row_sources == 0], corrections, strict=False):
        if (trait := trait_ids.get(data.verbs[verb].traits[0])) is not None:
            trait_weights[trait] += correction
    scores = set_weights @ features.T + fixed
    return ParticleModel(listed, set_weights, scores, trait_weights, verb_weights)
