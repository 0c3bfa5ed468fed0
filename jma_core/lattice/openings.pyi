from typing import Any

from numpy.typing import NDArray

def build_openings(codes: NDArray[Any], offsets: NDArray[Any]) -> NDArray[Any]: ...
