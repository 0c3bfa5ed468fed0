from collections.abc import Callable, Iterable

from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from .rules import Rule

class CompoundStage:
    def __init__(
        self,
        rules: Iterable[Rule],
        join: Callable[[Rule, tuple[str, ...], tuple[Entry, ...]], tuple[Entry, int]],
    ) -> None: ...
    def __call__(self, tokens: Tokens) -> None: ...
