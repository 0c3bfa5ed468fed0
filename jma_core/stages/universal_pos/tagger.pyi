from collections.abc import Callable

import numpy as np

from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from .words import Description

N_CHOICES: int
N_FEATURES: int

class Tagger:
    def __init__(
        self, describe: Callable[[Entry], Description], edge: Description, results: list[int]
    ) -> None: ...
    def set_weights(self, keys: np.ndarray, weights: np.ndarray) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
    def features(self, tokens: Tokens, index: int) -> list[int]: ...
