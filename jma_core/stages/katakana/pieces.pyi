from ...dictionary.lexicon import Lexicon

class PieceEntries:
    def __init__(self, lexicon: Lexicon) -> None: ...
