import numpy as np

VECTOR_WIDTH: int
N_RIVALS: int

class Sums:
    def __init__(
        self, offsets: np.ndarray, parts: np.ndarray, vectors: np.ndarray, squares: np.ndarray
    ) -> None: ...

def fit_pass(slots: Sums, nouns: Sums, trials: np.ndarray, rate: float, decay: float) -> None: ...
