from collections.abc import Callable

from ...dictionary.lexicon import Lexicon
from ...lattice.tokens import Tokens
from .decoder import Decoder

class Stage:
    def __init__(
        self, decoder: Decoder, lexicon: Lexicon, lexicon_now: Callable[[], Lexicon]
    ) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
