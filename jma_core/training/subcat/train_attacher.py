"""Fits the attacher's weights to a treebank."""

from collections.abc import Iterable

import numpy as np

from ...base.errors import import_extra
from ...subcat.attach import FEATURES_A_CANDIDATE, N_WEIGHTS, choices
from ...subcat.phrases import Phrases
from ..crf import Lattices, train

_L2 = 4.0


def train_attacher(sentences: Iterable[tuple[Phrases, dict[int, int]]]) -> np.ndarray:
    """Each case phrase is a lattice of one slot, with a node for each head that it could take."""
    sparse = import_extra("scipy.sparse", "train")
    features: list[int] = []
    allowed: list[bool] = []
    offsets = [0]
    for found, heads in sentences:
        for case, options, rows in choices(found, heads):
            # The first option stands for every head that is not a predicate.
            answer = heads[case] if heads[case] in options else options[0]
            features += rows
            allowed += [option == answer for option in options]
            offsets.append(len(allowed))
    lattices = Lattices(
        node_offsets=offsets,
        start=np.zeros(len(allowed), np.int32),
        end=np.ones(len(allowed), np.int32),
        groups=np.array(features, np.int32).reshape(-1, FEATURES_A_CANDIDATE),
        features=sparse.identity(N_WEIGHTS, format="csr"),
        allowed=allowed,
    )
    weights = train(lattices, l2=_L2, max_passes=60, description="Learning attachment").weights
    return weights.astype(np.float16)
