from numpy import int16, uint16
from numpy.typing import ArrayLike, NDArray

def hash_rows(keys: ArrayLike, weights: ArrayLike) -> tuple[NDArray[int16], NDArray[uint16]]: ...
