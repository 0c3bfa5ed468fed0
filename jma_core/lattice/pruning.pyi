from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]

def connection_bounds(costs: _Array) -> _Array: ...
def beaten_by_homographs(
    word_bytes: _Array, left_bounds: _Array, right_bounds: _Array, penalties: _Array
) -> _Array: ...
def beaten_by_parts(
    word_bytes: _Array,
    left_bounds: _Array,
    right_bounds: _Array,
    unit_rows: _Array,
    matrix: _Array,
    may_start: _Array,
) -> _Array: ...
