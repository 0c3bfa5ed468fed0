import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.training.crf import FeatureIndex, Lattices, graph, sparse_rows, train

N_CLASSES, N_GROUPS, N_FEATURES = 5, 7, 6


class Example:
    """Random lattices with dead ends, forbidden nodes and pairs, and a brute-force scorer."""

    def __init__(self, seed, spread=1.0, n_sentences=4):
        rng = np.random.default_rng(seed)
        self.lengths = rng.integers(0, 6, n_sentences)
        spans = [
            [
                (start, end)
                for start in range(length)
                for end in range(start + 1, min(start + 3, length) + 1)
                for _ in range(rng.integers(0, 4))
            ]
            for length in self.lengths
        ]
        for sentence in spans:
            random.Random(seed).shuffle(sentence)
        self.offsets = np.cumsum([0, *map(len, spans)])
        n = self.offsets[-1]
        self.start, self.end = np.array(sum(spans, []), int).reshape(n, 2).T
        self.left, self.right = rng.integers(0, N_CLASSES, (2, n))
        self.groups = rng.integers(-1, N_GROUPS, (n, 2))
        self.rows = rng.normal(size=(N_GROUPS, N_FEATURES))
        self.pair_rows = rng.normal(size=(N_CLASSES, N_CLASSES, N_FEATURES))
        self.fixed, self.pair_fixed = (
            np.where(rng.random(shape) < 0.1, -np.inf, spread * rng.normal(size=shape))
            for shape in (n, (N_CLASSES, N_CLASSES))
        )
        self.allowed = rng.random(n) < 0.7
        self.sentence_weights = rng.random(n_sentences) + 0.5
        self.weights = rng.normal(size=N_FEATURES)
        self.lattices = Lattices(
            node_offsets=self.offsets,
            start=self.start,
            end=self.end,
            groups=self.groups,
            features=self.rows,
            left_class=self.left,
            right_class=self.right,
            pair_features=lambda r, c: (self.pair_fixed[r, c], self.pair_rows[r, c]),
            fixed=self.fixed,
            allowed=self.allowed,
            lengths=self.lengths,
            sentence_weights=self.sentence_weights,
            bos_class=1,
            eos_class=2,
        )

    def paths(self, sentence, slot=0):
        if slot == self.lengths[sentence]:
            yield []
        for node in range(*self.offsets[sentence : sentence + 2]):
            if self.start[node] == slot:
                yield from ([node, *rest] for rest in self.paths(sentence, self.end[node]))

    def scored_paths(self, sentence):
        """Returns (nodes, score, features) of each possible path."""
        found = []
        for path in self.paths(sentence):
            pairs = [1, *self.right[path]], [*self.left[path], 2]
            groups = self.groups[path].ravel()
            features = self.rows[groups[groups >= 0]].sum(0) + self.pair_rows[pairs].sum(0)
            score = self.fixed[path].sum() + self.pair_fixed[pairs].sum() + features @ self.weights
            if score > -np.inf:
                found.append((path, score, features))
        return found

    def check(self, threads=1):
        loss, gradient, unfit = 0, np.zeros(N_FEATURES), []
        marginals, best = np.zeros(len(self.start)), []
        for sentence, weight in enumerate(self.sentence_weights):
            paths = self.scored_paths(sentence)
            allowed = [path for path in paths if self.allowed[path[0]].all()]
            if not allowed:
                unfit.append(sentence)
            if paths:
                best += max(paths, key=lambda path: path[1])[0]
            for some, sign in (paths, 1), (allowed, -1):
                log_sum = np.logaddexp.reduce([path[1] for path in some])
                loss += sign * weight * log_sum if allowed else 0
                for nodes, score, features in some:
                    probability = math.exp(score - log_sum)
                    marginals[nodes] += probability * (sign == 1)
                    gradient += sign * weight * probability * features * bool(allowed)
        found_loss, found_gradient = self.lattices.loss_and_gradient(self.weights, threads)
        assert list(self.lattices.unfit) == unfit
        assert found_loss == pytest.approx(loss, abs=1e-7)
        assert found_gradient == pytest.approx(gradient, abs=1e-7)
        assert self.lattices.marginals(self.weights) == pytest.approx(marginals, abs=1e-8)
        assert list(np.flatnonzero(self.lattices.best_nodes(self.weights))) == sorted(best)


@given(st.integers(0, 10**6), st.sampled_from([1, 40, 150, 5000]), st.integers(1, 3))
def test_agrees_with_brute_force(seed, spread, threads):
    Example(seed, spread).check(threads)


@pytest.mark.parametrize("seed", range(5))
def test_classes_past_the_dense_table(seed, monkeypatch):
    monkeypatch.setattr(graph, "MAX_DENSE_CLASSES", 2)
    Example(seed, n_sentences=8).check()


def test_only_extreme_scores_take_the_slow_pass():
    for spread, is_slow in (5, False), (5000, True):
        example = Example(3, spread, n_sentences=20)
        example.lattices.marginals(example.weights)
        assert bool(example.lattices.n_slow_sentences) == is_slow


def test_gradient_matches_finite_differences():
    example = Example(1, n_sentences=10)
    evaluate = example.lattices.loss_and_gradient
    slopes = [
        (evaluate(example.weights + step)[0] - evaluate(example.weights - step)[0]) / 2e-5
        for step in 1e-5 * np.eye(N_FEATURES)
    ]
    assert np.abs(slopes).max() > 1
    assert evaluate(example.weights)[1] == pytest.approx(slopes, abs=1e-5)


def coin_tosses(heads, **more):
    """One sentence, with a node for heads (feature 0) and one for tails at each slot."""
    start = np.repeat(np.arange(len(heads)), 2)
    settings = {
        "node_offsets": [0, len(start)],
        "start": start,
        "end": start + 1,
        "groups": [0, -1] * len(heads),
        "features": sparse_rows([0, 1, 2], [0, 1]),
        "allowed": np.stack([heads, np.logical_not(heads)], 1).ravel(),
    }
    return Lattices(**{**settings, **more})


@pytest.mark.parametrize("score", [-1e4, 0, 1e4])
def test_a_long_sentence_with_large_scores_stays_exact_and_fast(score):
    n = 50_000
    lattices = coin_tosses([True] * n, fixed=np.full(2 * n, score))
    loss, gradient = lattices.loss_and_gradient(np.zeros(2))
    assert loss == pytest.approx(n * math.log(2))
    assert gradient == pytest.approx([-n / 2, 0])
    assert lattices.n_slow_sentences == 0


def test_training_finds_the_known_optimum():
    lattices = coin_tosses([True] * 30 + [False] * 10)
    steps = []
    trained = train(lattices, l2=0, tolerance=0, on_step=lambda *step: steps.append(step))
    assert trained.weights == pytest.approx([math.log(3), 0], abs=1e-5)
    assert trained.converged and steps[-1][1] == pytest.approx(trained.loss)
    # L1 takes its strength off the count of heads, until nothing is left.
    assert train(lattices, l2=0, l1=5).weights[0] == pytest.approx(math.log(25 / 15), abs=1e-4)
    assert train(lattices, l2=0, l1=11, start=1).weights[0] == 0
    assert list(train(lattices, l2=np.inf, centre=[2, 3], start=0).weights) == [2, 3]


@pytest.mark.parametrize("l1", [0, 2.0])
def test_training_reaches_a_stationary_point(l1):
    lattices = Example(2, n_sentences=30).lattices
    l2, centre = np.linspace(0.1, 3, N_FEATURES), np.linspace(-1, 1, N_FEATURES)
    weights = train(lattices, l2=l2, l1=l1, centre=centre, tolerance=0).weights
    slope = lattices.loss_and_gradient(weights)[1] + l2 * (weights - centre)
    moved = weights != centre
    assert slope[moved] == pytest.approx(-l1 * np.sign(weights - centre)[moved], abs=1e-4)
    assert (np.abs(slope[~moved]) <= l1).all()


def test_training_keeps_to_its_passes():
    trained = train(Example(2, n_sentences=30).lattices, max_passes=3)
    assert (trained.n_passes, trained.converged) == (3, False)


def test_nothing_to_train_on():
    with pytest.raises(JmaError, match="no sentence has a path"):
        train(coin_tosses([True], allowed=[False, False]))


@pytest.mark.parametrize(
    "fault",
    [
        {"end": [0, 1]},
        {"start": [-1, 0]},
        {"start": [0]},
        {"lengths": [0]},
        {"groups": [2, 0]},
        {"groups": [-2, 0]},
        {"left_class": [-1, 0]},
        {"fixed": [np.nan, 0]},
        {"node_offsets": [1, 2]},
        {"sentence_weights": [-1]},
        {"pair_features": lambda right, left: (None, np.ones((9, 1)))},
    ],
)
def test_bad_arrays_are_refused(fault):
    with pytest.raises(ValueError, match="Bad lattices"):
        coin_tosses([True], **fault)


def test_feature_index_numbers_names_across_calls():
    index = FeatureIndex()
    assert index.rows([["a", "b"], [], {"b": 0.5}]).toarray().tolist() == [[1, 1], [0, 0], [0, 0.5]]
    assert index.rows([["c", "a"]]).toarray().tolist() == [[1, 0, 1]]
    assert list(index.numbers) == ["a", "b", "c"]


@pytest.mark.parametrize("seed", range(8))
def test_pruning_keeps_the_loss_and_can_be_undone(seed):
    example = Example(seed, spread=6.0, n_sentences=30)
    lattices, weights = example.lattices, example.weights
    loss, gradient = lattices.loss_and_gradient(weights)
    n_possible = np.count_nonzero(lattices.marginals(weights))
    lattices.prune(weights, 1e-5)
    assert np.count_nonzero(lattices.marginals(weights)) < n_possible
    assert lattices.loss_and_gradient(weights)[0] == pytest.approx(loss, abs=1e-2)
    lattices.prune(weights, 0.9)  # which would leave some sentences with no allowed path
    assert np.isfinite(lattices.loss_and_gradient(weights)[0])
    lattices.prune(weights, 0)
    assert lattices.loss_and_gradient(weights)[1] == pytest.approx(gradient)
