from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .letter_model import LetterModel

KIND: str
VERSION: int
PATH: Path

class Lists:
    arrays: dict[str, Any]
    letters: LetterModel
    def __getitem__(self, spelling: str) -> list[tuple[str, str]]: ...
    def firsts(self) -> Iterator[tuple[str, str, str]]: ...

def lists_stamp() -> list[int]: ...
def shipped_lists() -> Lists: ...
