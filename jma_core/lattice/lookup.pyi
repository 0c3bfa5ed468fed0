from numpy import int32
from numpy.typing import NDArray

def automaton_links(unit_bytes: memoryview) -> NDArray[int32]: ...
