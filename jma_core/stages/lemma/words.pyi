from ...dictionary.lexicon import Lexicon
from .weights import ModelTables

class WordMaker:
    def __init__(self, lexicon: Lexicon, model: ModelTables) -> None: ...
