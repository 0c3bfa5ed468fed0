import numpy as np
from numpy.typing import NDArray

from jma_core.lattice.morpheme import Morpheme
from jma_core.lattice.tokens import Tokens

_Ints = NDArray[np.int32]

def index_words(
    paths: list[Tokens], alphabet_tags: bool
) -> tuple[list[Morpheme], _Ints, _Ints, _Ints, _Ints]: ...
