import numpy as np

from .blocks import Block

JUMPS_SHAPE: tuple[int, int, int]

class Direction:
    def __init__(
        self,
        given_counts: np.ndarray,
        inverse_frequencies: np.ndarray,
        null_ratios: np.ndarray,
        tag_ratios: np.ndarray,
        jumps: np.ndarray | None,
        prior: float,
        evidence_weight: float,
    ) -> None: ...

def expect_links(
    block: Block, counts: np.ndarray, direction: Direction, emits_english: bool
) -> tuple[np.ndarray, np.ndarray]: ...
