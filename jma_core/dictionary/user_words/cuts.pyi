from ...lattice.tokens import Tokens
from ..lexicon import Lexicon
from .grammar import Grammar
from .listing import Listing
from .shapes import Shape

class CutStage:
    def __init__(
        self,
        words: dict[tuple[int, ...], tuple[Shape, Listing] | None],
        grammar: Grammar,
        lexicon: Lexicon,
    ) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...

def key_of(spelling: str, accurate: bool) -> tuple[int, ...]: ...
