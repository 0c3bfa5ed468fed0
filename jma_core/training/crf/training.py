"""Fits a CRF's weights with SciPy's L-BFGS."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...base.errors import JmaError, import_extra
from ...base.progress import progress
from .lattices import Lattices

# L-BFGS runs on weights scaled by the loss's curvature, which evens out common and rare features.
# The curvature falls quickly at first, so it is measured again after this many passes.
_RESCALE_AFTER = (8, 24)
_PATIENCE = 5
_FIRST_STEP = 0.07  # of the diagonal Newton step, which overshoots where features come together


@dataclass(frozen=True)
class Trained:
    weights: np.ndarray
    loss: float  # with the penalties
    n_passes: int
    converged: bool


def train(
    lattices: Lattices,
    *,
    l2: ArrayLike = 1.0,
    l1: ArrayLike = 0.0,
    start: ArrayLike | None = None,
    centre: ArrayLike = 0.0,
    max_passes: int = 100,
    tolerance: float = 1e-3,
    least_marginal: float = 0.0,
    threads: int = 1,
    description: str = "Training",
    on_step: Callable[[int, float, np.ndarray], object] | None = None,
) -> Trained:
    """Minimises the lattices' loss + Σ l2 / 2 × (w - centre)² + Σ l1 × |w - centre|.

    `l2`, `l1`, `centre` and `start` (by default the centre) are one number, or one a feature.
    An infinite l2 holds a weight at its centre. Training stops after `max_passes`, or once
    five steps together lower the loss by less than `tolerance` of it.
    Nodes less likely than `least_marginal` are left out, anew at each restart, once the weights
    have moved from the centre.
    `on_step(n_passes, loss, weights)` is called after each step.
    """
    if not np.delete(lattices.sentence_weights, lattices.unfit).any():
        raise JmaError("There is nothing to train on: no sentence has a path that fits its labels.")
    l2s, l1s, centres, weights = (
        np.broadcast_to(np.asarray(values, float), lattices.n_features).copy()
        for values in (l2, l1, centre, centre if start is None else start)
    )
    if not ((l2s >= 0).all() and (l1s >= 0).all()):
        raise JmaError("The L1 and L2 strengths must be 0 or more.")
    with progress(description, max_passes) as advance:
        search = _Search(lattices, l2s, l1s, centres, weights, threads)

        def report() -> None:
            advance(0, f"loss {search.loss:.1f}")
            if on_step is not None:
                on_step(search.n_passes, search.loss, search.weights)

        # A restart forgets L-BFGS's history, which does not pay just before the end.
        for stop in [*(n for n in _RESCALE_AFTER if 1.5 * n < max_passes), max_passes]:
            while not search.converged and search.n_passes < stop:
                if least_marginal and (search.weights != centres).any():
                    lattices.prune(search.weights, least_marginal, threads)
                    search.loss = np.inf  # it was that of other nodes
                search.run(stop, tolerance, advance, report)
    lattices.prune(search.weights, 0)
    return Trained(search.weights, search.loss, search.n_passes, search.converged)


class _Stop(Exception):
    """Leaves the optimiser, even in the middle of a line search."""


@dataclass
class _Search:
    lattices: Lattices
    l2: np.ndarray
    l1: np.ndarray
    centre: np.ndarray
    weights: np.ndarray  # the best so far
    threads: int
    loss: float = np.inf
    n_passes: int = 0
    converged: bool = False

    def run(
        self, stop: int, tolerance: float, on_pass: Callable[[], None], on_step: Callable[[], None]
    ) -> None:
        optimize = import_extra("scipy.optimize", "train")
        self.weights = np.where(np.isinf(self.l2), self.centre, self.weights)
        curvature = self.lattices.curvature(self.weights, self.threads)
        known = [self.lattices.loss_and_gradient(self.weights, self.threads)]
        movable = (curvature > 0) & np.isfinite(self.l2)
        # L1 holds most weights at their centre. Leaving those out makes a step many times cheaper.
        resting = movable & self._held_by_l1(known[0][1], 0.7)
        free = np.flatnonzero(movable & ~resting)
        l2, l1, offset = self.l2[free], self.l1[free], (self.weights - self.centre)[free]
        scale = (curvature[free] + np.maximum(l2 + l1, 1e-2)) ** -0.5
        # The optimiser's first step has length 1. Make that a cautious Newton step.
        slope = np.maximum(np.abs(known[0][1][free] + l2 * offset) - l1, 0) * scale
        scale *= max(_FIRST_STEP * float(np.sqrt((slope * slope).sum())), 1)
        # Under L1 a weight is a positive part less a negative part, so that the loss is smooth.
        is_split = bool(l1.any())
        losses: list[float] = []

        def evaluate(point: np.ndarray) -> tuple[float, np.ndarray]:
            if self.n_passes >= stop:
                raise _Stop
            offset = scale * (point[: len(free)] - point[len(free) :] if is_split else point)
            weights = self.centre.copy()
            weights[free] += offset
            loss, gradient = (
                known.pop() if known else self.lattices.loss_and_gradient(weights, self.threads)
            )
            pull = l2 * offset
            loss += float((pull * offset).sum()) / 2
            gradient = scale * (gradient[free] + pull)
            if is_split:
                slope = l1 * scale
                loss += float((point.reshape(2, -1) * slope).sum())
                gradient = np.concatenate([slope + gradient, slope - gradient])
            if loss < self.loss:
                self.loss, self.weights = loss, weights
            self.n_passes += 1
            on_pass()
            return loss, gradient

        def finish_step(_point: np.ndarray) -> None:
            on_step()
            losses.append(self.loss)
            if (
                len(losses) > _PATIENCE
                and losses[-1 - _PATIENCE] - self.loss < tolerance * self.loss
            ):
                self.converged = True
                raise _Stop

        point = offset / scale
        if is_split:
            point = np.maximum(np.concatenate([point, -point]), 0)
        try:
            if len(free):
                optimize.minimize(
                    evaluate,
                    point,
                    jac=True,
                    method="L-BFGS-B",
                    bounds=optimize.Bounds(0, np.inf) if is_split else None,
                    callback=finish_step,
                    options={"maxcor": 6, "ftol": 0, "gtol": 1e-8, "maxiter": stop},
                )
            else:
                evaluate(point)
            self.converged = True
        except _Stop:
            pass
        if self.converged and resting.any() and losses[:1] > [self.loss * (1 + tolerance)]:
            gradient = self.lattices.loss_and_gradient(self.weights, self.threads)[1]
            self.converged = bool(self._held_by_l1(gradient, 1.0)[resting].all())

    def _held_by_l1(self, gradient: np.ndarray, share: float) -> np.ndarray:
        """Whether each weight is at its centre, with a slope below that share of its L1."""
        return (self.weights == self.centre) & (np.abs(gradient) < share * self.l1)
