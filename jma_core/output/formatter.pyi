from collections.abc import Callable, Iterable

from ..lattice.tokens import Tokens

class Analysis:
    tokens: Tokens
    confidences: list[float] | None
    rank: int | None
    cost: int | None
    probability: float | None
    best_path: Tokens | None
    ends_list: bool
    lattice_values: list[tuple[int, float]] | None
    origin: dict[str, object] | None
    def __init__(self, tokens: Tokens) -> None: ...

class Formatter:
    stop_words: frozenset[str] | None
    alphabet_tags: bool
    shows_accent: bool
    is_one_line: bool
    needs_confidence: bool
    def format(self, path: Analysis | Tokens) -> str: ...
    def format_all(
        self, paths: Iterable[Analysis | Tokens], deliver: Callable[[bytes], object]
    ) -> None: ...
