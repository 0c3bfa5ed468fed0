"""Many sentences' lattices, with the loss and the marginals under given weights."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...base.errors import import_extra
from .features import SparseMatrix
from .graph import Graph, Pairs
from .passes import Pass, Scores, add_group_counts, add_group_scores

PairFeatures = Callable[[np.ndarray, np.ndarray], tuple[ArrayLike | None, SparseMatrix | None]]
_MAX_ITEMS = 2**31 - 2


class Lattices:
    """Sentence k owns the nodes node_offsets[k]:node_offsets[k + 1], in any order.

    A path runs from slot 0 to slot lengths[k] (by default, the sentence's greatest `end`), and
    its probability grows with exp(the sum of its nodes' and edges' scores).

    For each node:
        start, end: slots of its sentence, with start < end.
        groups: rows of `features`, padded with -1. Their weighted features add to its score.
        left_class, right_class: small integers. BOS has the right class `bos_class`, and EOS
            the left class `eos_class`.
        fixed: a score that is not learnt. -inf forbids the node.
        allowed: whether it fits the labels. Training raises the sum of the allowed paths.

    `pair_features(right_classes, left_classes)` is called once, with every distinct pair that
    meets. It returns their fixed scores (-inf forbids) and a sparse matrix with a row for each;
    either may be None. Both matrices number features alike, and may differ in width.

    `unfit` lists the sentences with no allowed path, which the loss leaves out.
    `n_slow_sentences` counts those whose scores were so far apart (by 180 or so, at one slot)
    that the last call had to use logarithms, at several times the cost.
    """

    def __init__(
        self,
        *,
        node_offsets: ArrayLike,
        start: ArrayLike,
        end: ArrayLike,
        groups: ArrayLike,
        features: SparseMatrix,
        left_class: ArrayLike | None = None,
        right_class: ArrayLike | None = None,
        pair_features: PairFeatures | None = None,
        fixed: ArrayLike | None = None,
        allowed: ArrayLike | None = None,
        lengths: ArrayLike | None = None,
        sentence_weights: ArrayLike | None = None,
        bos_class: int = 0,
        eos_class: int = 0,
    ) -> None:
        self._node_offsets = offsets = np.asarray(node_offsets, np.int64)
        _require(
            len(offsets) and offsets[0] == 0 and (np.diff(offsets) >= 0).all(),
            "node_offsets must rise from 0",
        )
        self.n_sentences, self.n_nodes = len(offsets) - 1, int(offsets[-1])
        first_slot, starts, ends = _number_slots(offsets, start, end, lengths)
        lefts, left_names, eos = _number_by_use(left_class, eos_class, self.n_nodes)
        rights, right_names, bos = _number_by_use(right_class, bos_class, self.n_nodes)
        n_classes = max(len(left_names), len(right_names))

        def graph_of(nodes: np.ndarray) -> Graph:
            columns = (column[nodes] for column in (starts, ends, lefts, rights))
            arrays: list[Any] = [first_slot, nodes.astype(np.int32), *columns, bos, eos, n_classes]
            return Graph(*arrays)

        self._all = self._allowed = graph_of(np.arange(self.n_nodes))
        self._is_allowed = np.ones(self.n_nodes, bool)
        if allowed is not None:
            self._is_allowed = _column(allowed, bool, self.n_nodes)
            self._allowed = graph_of(np.flatnonzero(self._is_allowed))
        self._graph_of, self._unpruned = graph_of, (self._all, self._allowed)
        self._pairs = Pairs(self._all, n_classes)
        self.n_edges, self.n_pairs = self._all.n_edges, len(self._pairs.left)

        pair_fixed, pair_rows = None, None
        if pair_features is not None:
            pair_fixed, pair_rows = pair_features(
                right_names[self._pairs.right], left_names[self._pairs.left]
            )
        self._fixed = _fixed_scores(fixed, self.n_nodes)
        self._pair_fixed = _fixed_scores(pair_fixed, self.n_pairs)
        self._set_features(groups, features, pair_rows)

        self.n_slow_sentences = 0
        self.sentence_weights = np.ones(self.n_sentences)
        if sentence_weights is not None:
            self.sentence_weights = _column(sentence_weights, float, self.n_sentences).copy()
            _require((self.sentence_weights >= 0).all(), "sentence weights must not be negative")
        flat = Scores(*(np.where(s > -np.inf, 0.0, s) for s in (self._fixed, self._pair_fixed)))
        log_sums = self._expect(self._allowed, flat, np.ones(self.n_sentences), 1)[0]
        self.unfit = np.flatnonzero(log_sums == -np.inf)

    def _set_features(
        self, groups: ArrayLike, rows: SparseMatrix, pair_rows: SparseMatrix | None
    ) -> None:
        sparse = import_extra("scipy.sparse", "train")
        matrices = [
            sparse.csr_matrix(matrix, dtype=np.float64)
            for matrix in (rows, (self.n_pairs, 0) if pair_rows is None else pair_rows)
        ]
        self.n_features = max(matrix.shape[1] for matrix in matrices)
        for matrix in matrices:
            matrix.check_format()
            _require(np.isfinite(matrix.data).all(), "feature values must be finite")
            matrix.resize(matrix.shape[0], self.n_features)
        self._rows, self._pair_rows = matrices
        _require(self._pair_rows.shape[0] == self.n_pairs, "each pair needs one row of features")
        table = _column(groups, np.int32, self.n_nodes)
        self._groups = table[:, None] if table.ndim == 1 else table
        _require(
            table.min(initial=-1) >= -1 and table.max(initial=-1) < self._rows.shape[0],
            "groups must be rows of features, or -1",
        )

    def prune(self, weights: np.ndarray, least: float, threads: int = 1) -> None:
        """Leaves out, until the next call, the nodes that are less likely than `least`.

        Passes are then several times faster, and about right for weights near these.
        """
        self._all, self._allowed = self._unpruned
        if not least:
            return
        scores, ones = self._scores(weights), np.ones(self.n_sentences)
        is_kept = self._expect(self._all, scores, ones, threads)[1] >= least
        is_kept |= self._expect(self._allowed, scores, ones, threads)[1] >= least
        allowed = self._graph_of(np.flatnonzero(is_kept & self._is_allowed))
        is_broken = self._expect(allowed, scores, ones, threads)[0] == -np.inf
        if np.delete(is_broken, self.unfit).any():
            is_kept |= np.repeat(is_broken, np.diff(self._node_offsets))
            allowed = self._graph_of(np.flatnonzero(is_kept & self._is_allowed))
        self._all, self._allowed = self._graph_of(np.flatnonzero(is_kept)), allowed

    def loss_and_gradient(self, weights: np.ndarray, threads: int = 1) -> tuple[float, np.ndarray]:
        """The weighted sum of -log P(the allowed paths), with no penalty."""
        scores, counted = self._scores(weights), self._counted_weights()
        log_all, nodes, pairs = self._expect(self._all, scores, counted, threads)
        log_allowed = self._expect(self._allowed, scores, -counted, threads, (nodes, pairs))[0]
        gradient = self._rows.T @ self._group_counts(nodes) + self._pair_rows.T @ pairs
        return float((counted * (log_all - log_allowed)).sum()), gradient

    def curvature(self, weights: np.ndarray, threads: int = 1) -> np.ndarray:
        """Roughly the diagonal of the loss's Hessian. It is 0 for features that never count."""
        scores, counted = self._scores(weights), self._counted_weights()
        _, expected, pairs = self._expect(self._all, scores, counted, threads)
        _, observed, observed_pairs = self._expect(self._allowed, scores, counted, threads)
        # The variance half-way to the labels, since a confident mistake has none where it stands.
        node_weights = np.repeat(counted, np.diff(self._node_offsets))
        mean = (expected + observed) / 2
        variance = mean * np.maximum(1 - mean / np.maximum(node_weights, 1e-300), 0)
        variance += 1e-9 * node_weights
        # A pair's marginals are known only as a sum, so pairs get the nodes' share of variance.
        share = variance.sum() / max(mean.sum(), 1e-300)
        pair_variance = share * (pairs + observed_pairs) / 2 + 1e-9
        return (
            self._rows.power(2).T @ self._group_counts(variance)
            + self._pair_rows.power(2).T @ pair_variance
        )

    def marginals(self, weights: np.ndarray, *, allowed_only: bool = False) -> np.ndarray:
        """Each node's probability, among all paths or the allowed ones."""
        graph = self._allowed if allowed_only else self._all
        return self._expect(graph, self._scores(weights), np.ones(self.n_sentences), 1)[1]

    def best_nodes(self, weights: np.ndarray, *, allowed_only: bool = False) -> np.ndarray:
        """Whether each node is on its sentence's best path."""
        graph = self._allowed if allowed_only else self._all
        on_path = np.zeros(self.n_nodes + 1, np.uint8)
        Pass(graph, self._pairs, self._scores(weights)).mark_best(on_path)
        return on_path[:-1].view(bool)

    def _counted_weights(self) -> np.ndarray:
        counted = _column(self.sentence_weights, float, self.n_sentences).copy()
        counted[self.unfit] = 0
        return counted

    def _scores(self, weights: np.ndarray) -> Scores:
        weights = _column(weights, float, self.n_features)
        _require(np.isfinite(weights).all(), "weights must be finite")
        nodes = self._fixed.copy()
        add_group_scores(self._groups, np.concatenate([[0.0], self._rows @ weights]), nodes)
        return Scores(nodes, self._pair_fixed + self._pair_rows @ weights)

    def _group_counts(self, node_counts: np.ndarray) -> np.ndarray:
        counts = np.zeros(self._rows.shape[0] + 1)
        add_group_counts(self._groups, node_counts, counts)
        return counts[1:]

    def _expect(
        self,
        graph: Graph,
        scores: Scores,
        weights: np.ndarray,
        threads: int,
        add_to: tuple[np.ndarray, np.ndarray] | None = None,
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Returns the sentences' log sums, and the weighted counts of nodes and of pairs."""
        log_sums = np.zeros(self.n_sentences)
        nodes, pairs = add_to or (np.zeros(self.n_nodes), np.zeros(self.n_pairs))
        cuts = np.searchsorted(self._node_offsets, np.arange(threads) * self.n_nodes // threads)
        stops = [*cuts[1:], self.n_sentences]
        pair_counts = [pairs, *(np.zeros_like(pairs) for _ in range(threads - 1))]

        def run(part: int) -> int:
            worker = Pass(graph, self._pairs, scores)
            worker.expect(cuts[part], stops[part], weights, log_sums, nodes, pair_counts[part])
            return worker.n_slow_sentences

        with ThreadPoolExecutor(threads) as pool:
            n_slow = sum((pool.map if threads > 1 else map)(run, range(threads)))
        if graph is self._all:
            self.n_slow_sentences = n_slow
        for counts in pair_counts[1:]:
            pairs += counts
        return log_sums, nodes, pairs


def _require(condition: Any, rule: str) -> None:
    if not condition:
        raise ValueError(f"Bad lattices: {rule}.")


def _column(values: ArrayLike, dtype: Any, length: int) -> np.ndarray:
    column = np.ascontiguousarray(values, dtype)
    _require(len(column) == length, f"an array has {len(column)} items, not {length}")
    return column


def _fixed_scores(scores: ArrayLike | None, length: int) -> np.ndarray:
    column = np.zeros(length) if scores is None else _column(scores, float, length)
    _require((column < np.inf).all(), "fixed scores must not be NaN or +inf")
    return column


def _number_slots(
    offsets: np.ndarray, start: ArrayLike, end: ArrayLike, lengths: ArrayLike | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Numbers slots through all sentences. Returns each one's first, and the nodes' slots."""
    sizes = np.diff(offsets)
    starts, ends = (_column(slots, np.int32, offsets[-1]) for slots in (start, end))
    _require(((starts >= 0) & (starts < ends)).all(), "each node needs 0 <= start < end")
    last = np.zeros(len(sizes), np.int64)
    last[sizes > 0] = np.maximum.reduceat(ends, offsets[:-1][sizes > 0])
    if lengths is not None:
        furthest, last = last, _column(lengths, np.int64, len(sizes))
        _require((furthest <= last).all(), "a node ends past its sentence")
    first_slot = np.concatenate([[0], np.cumsum(last + 1)])
    _require(first_slot[-1] + offsets[-1] < _MAX_ITEMS, "there are over 2**31 nodes and slots")
    first_slot = first_slot.astype(np.int32)
    shift = np.repeat(first_slot[:-1], sizes)
    return first_slot, starts + shift, ends + shift


def _number_by_use(
    classes: ArrayLike | None, outer_class: int, n_nodes: int
) -> tuple[np.ndarray, np.ndarray, int]:
    """Returns the nodes' new classes, the old class of each new one, and BOS's or EOS's."""
    old = np.zeros(n_nodes, np.int32) if classes is None else _column(classes, np.int32, n_nodes)
    _require(min(old.min(initial=0), outer_class) >= 0, "classes must not be negative")
    uses = np.bincount(old, minlength=outer_class + 1)
    uses[outer_class] += 1
    names = np.argsort(-uses, kind="stable")[: np.count_nonzero(uses)].astype(np.int32)
    numbers = np.zeros(len(uses), np.int32)
    numbers[names] = np.arange(len(names))
    return numbers[old], names, int(numbers[outer_class])
