from typing import Any

from ...lattice.tokens import Tokens
from .rules import Rules

N_CHOICES: int
N_FEATURES: int

class Tagger:
    def __init__(self, rules: Rules, tables: dict[str, Any]) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
    def features(self, tokens: Tokens, index: int) -> list[int]: ...
