from collections.abc import Iterable
from typing import Any

class ReadWords:
    def __init__(self, words: Iterable[Any], text: str | None = None) -> None: ...
