from typing import TypeVar

from ...lattice.tokens import Tokens
from .chunker import UnitWords

_T = TypeVar("_T")

def group_morphemes(
    words: UnitWords, tokens: Tokens, alphabet_tags: bool, bunsetsu_class: type[_T]
) -> list[_T]: ...
def group_surfaces(words: UnitWords, tokens: Tokens) -> list[str]: ...
