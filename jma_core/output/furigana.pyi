from collections.abc import Iterable
from typing import Any

from ..lattice.tokens import Tokens

__all__ = ["fit", "to_html", "to_text"]

def fit(surface: str, reading: str | None) -> list[tuple[str, str | None]]: ...
def to_html(words: Iterable[Any] | Tokens, text: str | None = None) -> str: ...
def to_text(words: Iterable[Any] | Tokens, text: str | None = None) -> str: ...
