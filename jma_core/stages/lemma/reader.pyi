from typing import Any

from ...dictionary.lexicon import Lexicon
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from .chain import Chain
from .choices import Alternatives
from .weights import ModelTables
from .words import WordMaker

class Respelling:
    flags: int
    alternatives: Alternatives

class Reader(WordMaker):
    def __init__(
        self,
        lexicon: Lexicon,
        model: ModelTables,
        stored: dict[str, Any] | None = None,
        most_bytes: int = ...,
    ) -> None: ...
    def read(self, tokens: Tokens, or_give_up: bool = False) -> bool: ...
    def chain(
        self,
        tokens: Tokens,
        replaced: dict[int, Respelling] | None = None,
        with_phrases: bool = True,
    ) -> Chain: ...
    def has_foreign(self, tokens: Tokens) -> bool: ...
    def respelled(self, spelling: str, entry: Entry) -> Respelling: ...
