from typing import Any

from ...dictionary.lexicon import Lexicon
from ...lattice.tokens import Tokens
from .chain import Chain
from .weights import ModelTables
from .words import WordMaker

class Reader(WordMaker):
    def __init__(
        self,
        lexicon: Lexicon,
        model: ModelTables,
        stored: dict[str, Any] | None = None,
        most_bytes: int = ...,
    ) -> None: ...
    def read(self, tokens: Tokens, or_give_up: bool = False) -> bool: ...
    def chain(self, tokens: Tokens, with_phrases: bool = True) -> Chain: ...
    def has_foreign(self, tokens: Tokens) -> bool: ...
