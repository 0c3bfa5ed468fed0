"""How much one request may ask for."""

from jma_core import JmaError
from jma_core.output import svg

MAX_CHARACTERS = 100_000
MAX_SENTENCE_CHARACTERS = svg.MAX_CHARACTERS
MAX_WORDS = 5000
MAX_PATHS = 100
MAX_COMPARED = 8
MAX_BODY_BYTES = 4_000_000
LONG_TEXT_CHARACTERS = 300
N_LONG_TEXTS_AT_ONCE = 2


class TooLarge(JmaError):
    """Answered with the status 413."""


def check_size(what: str, n_characters: int, limit: int = MAX_CHARACTERS) -> None:
    if n_characters > limit:
        raise TooLarge(
            f"{what} has {n_characters:,} characters, and the limit is {limit:,}. Send less of it."
        )
