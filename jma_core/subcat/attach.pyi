import numpy as np

from .phrases import Phrases

N_WEIGHTS: int
FEATURES_A_CANDIDATE: int

class CasePreferences: ...

class Attacher:
    def __init__(self, weights: np.ndarray) -> None: ...
    def attach(self, found: Phrases, preferences: CasePreferences | None = None) -> None: ...

def choices(found: Phrases, heads: dict[int, int]) -> list[tuple[int, list[int], list[int]]]: ...
