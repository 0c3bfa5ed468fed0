import numpy as np

from .graph import Graph, Pairs

def add_group_scores(groups: np.ndarray, scores: np.ndarray, nodes: np.ndarray) -> None: ...
def add_group_counts(groups: np.ndarray, nodes: np.ndarray, counts: np.ndarray) -> None: ...

class Scores:
    def __init__(self, nodes: np.ndarray, pairs: np.ndarray) -> None: ...

class Pass:
    n_slow_sentences: int
    def __init__(self, graph: Graph, pairs: Pairs, scores: Scores) -> None: ...
    def expect(
        self,
        first: int,
        stop: int,
        weights: np.ndarray,
        log_sums: np.ndarray,
        node_counts: np.ndarray,
        pair_counts: np.ndarray,
    ) -> None: ...
    def mark_best(self, on_path: np.ndarray) -> None: ...
