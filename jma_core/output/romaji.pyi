from collections.abc import Iterable
from typing import Any, Literal

from ..lattice.tokens import Tokens

__all__ = ["to_text"]

def to_text(
    words: Iterable[Any] | Tokens,
    text: str | None = None,
    *,
    system: Literal["hepburn", "kunrei"] = "hepburn",
    macrons: bool = True,
) -> str: ...
