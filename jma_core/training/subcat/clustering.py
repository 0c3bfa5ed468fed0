"""Splits the thesaurus's large classes by how verbs treat their nouns."""

from collections import defaultdict

import numpy as np

from ...subcat.thesaurus import MAX_LEVELS, Thesaurus
from .dataset import Dataset

_MIN_NOUN_COUNT = 6
_NOUNS_A_CLUSTER = 25
_MAX_CLUSTERS = 64
_N_ROUNDS = 12


def refine(thesaurus: Thesaurus, data: Dataset, vectors: np.ndarray) -> Thesaurus:
    """Adds a level under each noun's first class. A cluster is named for its commonest noun."""
    counts = data.noun_counts([1] * data.n_sources).sum(axis=1)
    members = defaultdict(list)
    for noun in np.argsort(-counts, kind="stable").tolist():
        paths = thesaurus._paths_of(data.nouns[noun].name, verb=False)
        if paths and counts[noun] >= _MIN_NOUN_COUNT and paths[0].count("/") + 1 < MAX_LEVELS:
            members[paths[0]].append(noun)
    refined = dict(thesaurus._paths)
    for path, nouns in members.items():
        n_clusters = min(_MAX_CLUSTERS, len(nouns) // _NOUNS_A_CLUSTER)
        if n_clusters < 2:
            continue
        names: dict[int, str] = {}
        for noun, cluster in zip(nouns, _cluster(vectors[nouns], n_clusters), strict=True):
            word = data.nouns[noun].name
            finer = f"{path}/{names.setdefault(cluster, word.replace('/', '・'))}など"
            if word in refined:
                refined[word] = tuple(finer if old == path else old for old in refined[word])
    return Thesaurus(refined, thesaurus._variants)


def _cluster(vectors: np.ndarray, n_clusters: int) -> list[int]:
    """Spherical k-means, started from the commonest nouns."""
    points = _unit(vectors - vectors.mean(axis=0))
    centres = points[:n_clusters].copy()
    for _ in range(_N_ROUNDS):
        clusters = (points @ centres.T).argmax(axis=1)
        centres = _unit((clusters == np.arange(n_clusters)[:, None]) @ points)
    return clusters.tolist()


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9)
