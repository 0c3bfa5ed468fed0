"""Gathers labelled stretches of lattices, and hands them to the CRF toolkit."""

import enum
from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import import_extra
from ...stages.lemma.chain import Chain
from ...stages.lemma.choices import KINDS, MOST_PHRASE_TOKENS, Alternatives
from ...stages.lemma.features import edge_key
from ...stages.lemma.weights import UNIT, text_key
from ..crf import Lattices
from .labels import Node

_LABEL_BITS = 16


class Family(enum.IntEnum):
    """Features are regularised and pruned by family."""

    BIAS = 0
    TRAIT = 1
    NEIGHBOUR = 2
    NEAR = 3
    FAR = 4
    SHARED = 5
    EDGE = 6
    SKEW = 7  # takes up how often a source has each reading, and is left out of the model


_OF_CONTEXT = [bytes([f]) for f in (Family.NEIGHBOUR, Family.NEAR, Family.FAR, Family.SHARED)]


class Source(NamedTuple):
    """How far to trust an example, and for what."""

    weight: float = 1.0
    skew: str = ""  # names a source whose readings are not in their true proportions
    is_fragment: bool = False  # a compound by itself, which tells only how its parts combine


class Examples:
    """Each example is a stretch of nodes that are decided together."""

    def __init__(self, matrix: np.ndarray) -> None:
        self._matrix = matrix
        self.weights = array("d")
        self._node_offsets = array("q", [0])
        self._nodes = array("i")  # start, end, left class, right class, cost, fits, groups
        self._keys = array("Q")
        self._families = bytearray()
        self._row_offsets = array("q", [0])
        self._traits: dict[tuple[Alternatives, int, Source], tuple[list[int], bytes]] = {}

    def __len__(self) -> int:
        return len(self.weights)

    def add(
        self,
        chain: Chain,
        nodes: Sequence[Node],
        stretch: range,
        fits: Sequence[bool],
        source: Source,
    ) -> None:
        rows: dict[int, int] = {}
        origin = nodes[stretch[0]][0]
        for index in stretch:
            first, stop, among, at = nodes[index]
            parts = chain.parts(index)
            for part in parts:
                if part not in rows:
                    rows[part] = self._add_row(chain, part, nodes[part], source)
            choice = among.choices[at]
            self._nodes.extend(
                [
                    first - origin,
                    stop - origin,
                    choice.left_id * KINDS + choice.left_kind,
                    choice.right_id * KINDS + choice.right_kind,
                    choice.cost,
                    fits[index],
                    *(rows[part] for part in parts),
                    *[-1] * (1 + MOST_PHRASE_TOKENS - len(parts)),
                ]
            )
        self._node_offsets.append(self._node_offsets[-1] + len(stretch))
        self.weights.append(source.weight)

    def _add_row(self, chain: Chain, index: int, node: Node, source: Source) -> int:
        _, _, among, at = node
        traits = self._traits.get((among, at, source))
        if traits is None:
            keys = among.choices[at].trait_keys
            families = bytes([Family.BIAS] + [Family.TRAIT] * (len(keys) - 1))
            if source.is_fragment:
                keys, families = keys[1:], families[1:]
            if source.skew:
                salt = text_key(source.skew) >> _LABEL_BITS << _LABEL_BITS
                keys, families = [key ^ salt for key in keys], bytes([Family.SKEW] * len(keys))
            traits = self._traits[among, at, source] = keys, families
        self._keys.extend(traits[0])
        self._families += traits[1]
        contexts = chain.context_keys(index, source.is_fragment)
        for family, keys in zip(_OF_CONTEXT, contexts, strict=True):
            self._keys.extend(keys)
            self._families += family * len(keys)
        self._row_offsets.append(len(self._keys))
        return len(self._row_offsets) - 2

    def lattices(
        self, least_support: Sequence[float], kept_keys: np.ndarray
    ) -> tuple[Lattices, np.ndarray, np.ndarray]:
        """Returns the lattices, and the key and the family of each feature.

        A feature is left out if the weight of the fitting nodes that have it, each counting at
        least a half, is under its family's `least_support`, unless it is one of `kept_keys`.
        """
        sparse = import_extra("scipy.sparse", "train")
        nodes = np.frombuffer(self._nodes, np.int32).reshape(-1, 7 + MOST_PHRASE_TOKENS)
        start, end, left, right, cost, fits = nodes[:, :6].T
        groups, row_offsets = nodes[:, 6:], np.asarray(self._row_offsets)
        keys, columns = np.unique(np.asarray(self._keys), return_inverse=True)
        families = np.zeros(len(keys), np.uint8)
        families[columns] = np.frombuffer(self._families, np.uint8)
        rows = sparse.csr_matrix(
            (np.ones(len(columns), np.float32), columns, row_offsets),
            (len(row_offsets) - 1, len(keys)),
        )
        row_support = np.zeros(rows.shape[0] + 1, np.float32)
        node_weights = np.repeat(np.maximum(self.weights, 0.5), np.diff(self._node_offsets))
        row_support[groups[:, 0]] = fits * node_weights
        is_kept = rows.T @ row_support[:-1] >= np.asarray(least_support)[families]
        is_kept |= np.isin(keys, kept_keys, assume_unique=True)
        n_kept = int(is_kept.sum())

        def pair_features(rights: np.ndarray, lefts: np.ndarray) -> tuple[np.ndarray, Any]:
            columns = n_kept + rights % KINDS * KINDS + lefts % KINDS
            shape = (len(columns), n_kept + KINDS * KINDS)
            return (
                self._matrix[lefts // KINDS, rights // KINDS] / -UNIT,
                sparse.csr_matrix((np.ones(shape[0]), columns, np.arange(shape[0] + 1)), shape),
            )

        lattices = Lattices(
            node_offsets=self._node_offsets,
            start=start,
            end=end,
            groups=groups,
            features=rows[:, np.flatnonzero(is_kept)],
            left_class=left,
            right_class=right,
            pair_features=pair_features,
            fixed=cost / -UNIT,
            allowed=fits,
            sentence_weights=self.weights,
        )
        edges = [edge_key(right, left) for right in range(KINDS) for left in range(KINDS)]
        return (
            lattices,
            np.concatenate([keys[is_kept], np.array(edges, np.uint64)]),
            np.concatenate([families[is_kept], np.full(len(edges), Family.EDGE, np.uint8)]),
        )
