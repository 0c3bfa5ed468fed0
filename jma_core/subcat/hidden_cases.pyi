from collections.abc import Mapping

import numpy as np

from .phrases import Phrases
from .scorer import Scorer

N_WEIGHTS: int
N_HIDDEN_PARTICLES: int

_Option = tuple[bool, list[int], int, list[float]]

class HiddenCases:
    def __init__(self, weights: np.ndarray, scorer: Scorer) -> None: ...
    def resolve(self, found: Phrases, find_nouns: bool = True) -> None: ...

def answers(found: Phrases) -> dict[tuple[int, int], int]: ...
def choices(
    found: Phrases,
    scorer: Scorer,
    modified: Mapping[int, int],
    cases: Mapping[tuple[int, int], list[int]],
) -> list[list[_Option]]: ...
