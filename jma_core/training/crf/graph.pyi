import numpy as np

MAX_DENSE_CLASSES: int

class Graph:
    n_sentences: int
    n_edges: int
    def __init__(
        self,
        first_slot: np.ndarray,
        index: np.ndarray,
        start: np.ndarray,
        end: np.ndarray,
        left: np.ndarray,
        right: np.ndarray,
        bos_class: int,
        eos_class: int,
        n_classes: int,
    ) -> None: ...

class Pairs:
    right: np.ndarray
    left: np.ndarray
    def __init__(self, graph: Graph, n_classes: int) -> None: ...
