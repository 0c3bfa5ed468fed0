"""Builds the sparse rows of features that lattices refer to."""

from array import array
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ...base.errors import import_extra

SparseMatrix = Any  # SciPy's, which is imported late


def sparse_rows(offsets: Any, features: Any, values: Any = None) -> SparseMatrix:
    """Row k holds features[offsets[k]:offsets[k + 1]], each with its value (by default 1)."""
    sparse = import_extra("scipy.sparse", "train")
    features = np.asarray(features, np.int32)
    values = np.ones(len(features)) if values is None else np.asarray(values, np.float64)
    shape = len(offsets) - 1, int(features.max(initial=-1)) + 1
    return sparse.csr_matrix((values, features, np.asarray(offsets)), shape=shape)


class FeatureIndex:
    """Numbers features by name, as they come. `numbers` is in the order of the weights."""

    def __init__(self) -> None:
        self.numbers: dict[Any, int] = {}

    def __len__(self) -> int:
        return len(self.numbers)

    def rows(self, rows: Iterable[Iterable[Hashable]]) -> SparseMatrix:
        """Each row lists the names of its features, or is a dict from name to value."""
        numbers = self.numbers
        offsets, features, values = array("q", [0]), array("i"), array("d")
        one = array("d", [1.0])
        for row in rows:
            features.extend([numbers.setdefault(name, len(numbers)) for name in row])
            values.extend(
                row.values() if isinstance(row, dict) else one * (len(features) - len(values))
            )
            offsets.append(len(features))
        return sparse_rows(offsets, features, values)
