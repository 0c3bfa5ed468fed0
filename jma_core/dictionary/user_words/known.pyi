from typing import Any

from numpy.typing import NDArray

from ...lattice.tables import Tables

def are_known(tables: Tables, surfaces: list[str]) -> NDArray[Any]: ...
