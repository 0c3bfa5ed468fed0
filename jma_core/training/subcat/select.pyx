"""Selects one verb's features greedily by gain, and fits their weights.

The events that the verb could have had are stood for by weighted samples. Weights have a Gaussian
prior, and are fitted one at a time by Newton's method, a form of sequential iterative scaling.
"""

from heapq import heapify, heappop, heappush

cimport cython
from libc.math cimport exp, fabs, log
from libc.stdint cimport int32_t

import numpy as np

cdef enum:
    MAX_ROUNDS = 4
    MAX_SWEEPS = 12
    MAX_NEWTON_STEPS = 20


@cython.final
cdef class _Selection:
    cdef const Py_ssize_t[::1] offsets
    cdef const int32_t[::1] rows
    cdef const double[::1] counts
    cdef const double[::1] variances
    cdef double[::1] masses
    cdef double[::1] weights
    cdef double total_mass, n_examples
    cdef double mass, step       # of the feature last passed to `gain`

    cdef double gain(self, Py_ssize_t feature) noexcept:
        """The most that the penalised log-likelihood can rise by a step of this weight alone."""
        cdef Py_ssize_t at
        cdef double mass = 0
        for at in range(self.offsets[feature], self.offsets[feature + 1]):
            mass += self.masses[self.rows[at]]
        cdef double share = min(mass / self.total_mass, 1), weight = self.weights[feature]
        cdef double count = self.counts[feature], variance = self.variances[feature]
        cdef double step = 0, change, moved
        for _ in range(MAX_NEWTON_STEPS):
            moved = share * exp(step)
            moved /= 1 - share + moved
            change = (count - self.n_examples * moved - (weight + step) / variance) / (
                self.n_examples * moved * (1 - moved) + 1 / variance
            )
            step += max(-1.0, min(1.0, change))
            if fabs(change) < 0.02:
                break
        self.mass, self.step = mass, step
        return (
            count * step - self.n_examples * log(1 - share + share * exp(step))
            - step * (2 * weight + step) / (2 * variance)
        )

    cdef void take_step(self, Py_ssize_t feature) noexcept:
        cdef double factor = exp(self.step)
        cdef Py_ssize_t at
        for at in range(self.offsets[feature], self.offsets[feature + 1]):
            self.masses[self.rows[at]] *= factor
        self.total_mass += self.mass * (factor - 1)
        self.weights[feature] += self.step

    cdef refit(self, list features):
        cdef double gained, gain
        cdef Py_ssize_t feature
        for _ in range(MAX_SWEEPS):
            gained = 0
            for feature in features:
                gain = self.gain(feature)
                if gain > 0:
                    self.take_step(feature)
                    gained += gain
            if gained < 0.02 * len(features):
                break


def select(
    offsets, rows, masses, counts, variances, candidates, double n_examples, double min_gain
):
    """Returns the chosen features in order, and every feature's weight.

    Feature k is 1 for the samples rows[offsets[k]:offsets[k + 1]], and for counts[k] examples.
    """
    cdef _Selection selection = _Selection()
    selection.offsets, selection.rows, selection.counts = offsets, rows, counts
    selection.masses = np.array(masses, np.float64)
    selection.weights = np.zeros(len(counts))
    selection.total_mass = np.sum(masses)
    selection.n_examples, selection.variances = n_examples, variances
    cdef list chosen = [], queue
    cdef Py_ssize_t feature
    cdef double gain
    for _ in range(MAX_ROUNDS):
        queue = []
        for feature in candidates:
            if selection.weights[feature] == 0:
                gain = selection.gain(feature)
                if gain >= min_gain:
                    queue.append((-gain, feature))
        if not queue:
            break
        heapify(queue)
        # Gains seldom rise as features are added, so only the leader's is worked out afresh.
        while queue:
            feature = heappop(queue)[1]
            gain = selection.gain(feature)
            if gain < min_gain:
                continue
            if queue and gain < -queue[0][0]:
                heappush(queue, (-gain, feature))
            else:
                selection.take_step(feature)
                chosen.append(feature)
        selection.refit(chosen)
    return chosen, np.asarray(selection.weights)
