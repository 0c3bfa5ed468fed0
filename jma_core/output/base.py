"""What every output format is given."""

from collections.abc import Sequence
from typing import NamedTuple

from ..lattice.morpheme import Morpheme


class Analysis(NamedTuple):
    """One path. Only N-best paths have a rank (from 1), a cost and a probability."""

    morphemes: Sequence[Morpheme]
    rank: int | None = None
    cost: float | None = None
    probability: float | None = None


class Formatter:
    """Writes the analyses of one line of text, with the line end."""

    needs_confidence = False

    def __init__(self, stop_words: frozenset[str] = frozenset()) -> None:
        self._stop_words = stop_words

    def format(self, text: str, analyses: Sequence[Analysis]) -> str:
        return "".join([self._format_one(text, analysis) for analysis in analyses])

    def _format_one(self, text: str, analysis: Analysis) -> str:
        raise NotImplementedError

    def _kept(self, analysis: Analysis) -> Sequence[Morpheme]:
        if not self._stop_words:
            return analysis.morphemes
        return [word for word in analysis.morphemes if word.surface not in self._stop_words]
