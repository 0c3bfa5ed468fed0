import numpy as np

from .blocks import Block

LONGEST_PHRASE: int

class Rules:
    def __init__(self, keys: np.ndarray, ratios: np.ndarray, by_lengths: np.ndarray) -> None: ...

def match_phrases(
    block: Block,
    forward: np.ndarray,
    backward: np.ndarray,
    rules: Rules,
    beam_width: int,
    preempt: bool = True,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]: ...
