import enum

import numpy as np

FRAME_CASES: int
CLASSES_A_NOUN: int
SLOT_SHIFT: int

class ModelKind(enum.IntEnum):
    PARTIAL_FRAME = 0
    ONE_FRAME = 1
    INDEPENDENT_CASE = 2
    INDEPENDENT_FRAME = 3

class FrameTable: ...

class Examples:
    def __init__(
        self,
        offsets: np.ndarray,
        particles: np.ndarray,
        nouns: np.ndarray,
        weights: np.ndarray,
        classes: np.ndarray,
    ) -> None: ...
    def counts(self, max_size: int = ...) -> FrameTable: ...

def firing_matrix(
    kind: ModelKind, alpha: float, wanted: FrameTable, counts: FrameTable, examples: Examples
) -> tuple[np.ndarray, np.ndarray]: ...
def common_frames(counts: FrameTable, min_count: float) -> tuple[FrameTable, np.ndarray]: ...
