import numpy as np

def select(
    offsets: np.ndarray,
    rows: np.ndarray,
    masses: np.ndarray,
    counts: np.ndarray,
    variances: np.ndarray,
    candidates: list[int],
    n_examples: float,
    min_gain: float,
) -> tuple[list[int], np.ndarray]: ...
