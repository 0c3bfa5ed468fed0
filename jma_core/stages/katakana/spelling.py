"""What counts as katakana, and which expressions are kept for testing."""

import hashlib
import re
import unicodedata

MAX_PIECE_CHARS = 24
MAX_RUN_CHARS = 60  # of what is learnt from; any run can be split
NEVER_FIRST = frozenset("ァィゥェォッャュョヮヵヶーンヽヾ")
KATAKANA = re.compile("[ァ-ヺー-ヾ]+")
_DOTTED_RUN = re.compile("[ァ-ヺー-ヾ]+(?:[・=゠][ァ-ヺー-ヾ]+)*")
_DOT = re.compile("[・=゠]")


def dotted_runs(text: str) -> list[list[str]]:
    """The katakana runs of a text, at full width, each cut at its middle dots."""
    runs = _DOTTED_RUN.findall(unicodedata.normalize("NFKC", text))
    return [_DOT.split(run) for run in runs if run[0] not in NEVER_FIRST]


def is_held_out(expression: str) -> bool:
    """Whether an unspaced expression belongs to the fifth that is kept for dev and test sets."""
    return hashlib.sha1(expression.encode(), usedforsecurity=False).digest()[0] < 52
