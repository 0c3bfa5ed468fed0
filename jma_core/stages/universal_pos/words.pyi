from typing import Any

from .rules import Rules

def text_id(text: str, second: str | None = None) -> int: ...

class Describer:
    def __init__(self, rules: Rules, tables: dict[str, Any]) -> None: ...
