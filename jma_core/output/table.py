"""A table for people to read, aligned for a terminal."""

import functools
import unicodedata

from ..lattice.morpheme import Morpheme
from .base import Analysis, Formatter

_HEADINGS = ("surface", "tag", "pos", "lemma", "norm", "reading", "inflection", "confidence")
# One very long token must not push every row out.
_MAX_PADDED_CELLS = 40
# Control characters in the text must not drive the terminal.
_VISIBLE = {code: f"\\x{code:02x}" for code in (*range(0x20), *range(0x7F, 0xA0))}


class Table(Formatter):
    def _format_one(self, text: str, analysis: Analysis) -> str:
        rows = [_cells(word) for word in self._kept(analysis)]
        if not rows:
            return ""
        columns = [
            _pad([heading, *cells])
            for heading, cells in zip(_HEADINGS, zip(*rows, strict=True), strict=True)
            if any(cells)
        ]
        lines = ["  ".join(row).rstrip(" ") for row in zip(*columns, strict=True)]
        if analysis.rank is not None:
            lines.insert(
                0, f"#{analysis.rank}  cost {analysis.cost}  probability {analysis.probability:.4f}"
            )
        return "\n".join(lines) + "\n\n"


def _cells(word: Morpheme) -> tuple[str, ...]:
    inflection = " ".join(filter(None, [word.inflection_type, word.inflection_form]))
    confidence = "" if word.confidence is None else f"{word.confidence:.3f}"
    return (
        word.surface, word.tag, word.pos or "", word.lemma, word.norm, word.reading or "",
        inflection, confidence,
    )  # fmt: skip


def _pad(cells: list[str]) -> list[str]:
    shown = list(map(_measure, cells))
    widest = max(width for _, width in shown if width <= _MAX_PADDED_CELLS)
    return [cell + " " * (widest - width) for cell, width in shown]


@functools.lru_cache(maxsize=1 << 15)
def _measure(cell: str) -> tuple[str, int]:
    """Returns the cell as it is shown, and the terminal cells that it takes."""
    shown = cell.translate(_VISIBLE)
    return shown, sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in shown
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )
