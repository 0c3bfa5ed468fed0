from numpy import uint16
from numpy.typing import NDArray

from .tokens import Tokens

N_EDGES: int

class Cutter:
    def describe(self, labels: NDArray[uint16], tokens: Tokens) -> tuple[bytes, bytes]: ...
