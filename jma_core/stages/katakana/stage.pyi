from ...lattice.tokens import Tokens
from .decoder import Decoder
from .piece_entries import PieceEntries

class Stage:
    def __init__(
        self, decoder: Decoder, piece_entries: PieceEntries, lexicon_now: object
    ) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
