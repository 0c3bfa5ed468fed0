from ...dictionary.lexicon import Lexicon

class Homographs:
    def __init__(self, lexicon: Lexicon) -> None: ...
