import numpy as np

N_ROWS: int

class Descent:
    def __init__(
        self,
        states: np.ndarray,
        labels: np.ndarray,
        contexts: np.ndarray,
        targets: np.ndarray,
        starts: np.ndarray,
    ) -> None: ...
    def count(self, counts: np.ndarray) -> None: ...
    def learn(
        self, texts: np.ndarray, pattern_rows: np.ndarray, type_rows: np.ndarray, rate: float
    ) -> None: ...
