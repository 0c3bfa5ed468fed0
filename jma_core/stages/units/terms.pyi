from typing import TypeVar

from ...lattice.tokens import Tokens
from .chunker import Chunker

_T = TypeVar("_T")

def find_terms(tokens: Tokens, chunker: Chunker | None, term_class: type[_T]) -> list[_T]: ...
