"""The splitter as users see it, alone or as a stage of the Analyzer."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...base.errors import JmaError

if TYPE_CHECKING:
    from ...dictionary.lexicon import Lexicon
    from ...lattice.tokens import Tokens
    from .decoder import Decoder

MODEL_KIND = "katakana"
MODEL_VERSION = 1
SHIPPED_MODEL = Path(__file__).parent / "data" / "katakana.model"


class KatakanaSplitter:
    """Splits katakana compounds into their words. One serves many threads.

    model: the path of a model from `jma train katakana`, in place of the shipped one.
    """

    __module__ = "jma_core"

    def __init__(self, model: str | os.PathLike[str] | None = None) -> None:
        from ...base.model_file import read_model_bytes

        self.__setstate__({"model": None if model is None else read_model_bytes(model)}, str(model))

    def __getstate__(self) -> dict[str, Any]:
        return {"model": self._model}

    def __setstate__(self, state: dict[str, Any], source: str = "The katakana model") -> None:
        self._model = state["model"]
        self._decoder = _shipped() if self._model is None else _load(self._model, source)

    def split(self, text: str) -> list[str]:
        """Returns pieces that join to give the text back.

        A middle dot is a piece, and so is each stretch of characters that are not katakana.
        """
        if not isinstance(text, str):
            raise TypeError(f"The text must be a str, not {type(text).__name__}.")
        return self._decoder.split(str(text))


def make_stage(lexicon: Lexicon, lexicon_now: Callable[[], Lexicon]) -> Callable[[Tokens], None]:
    """`lexicon_now` gives the lexicon with the user's words."""
    from .stage import Stage

    return Stage(_shipped(), lexicon, lexicon_now)


@functools.cache
def _shipped() -> Decoder:
    from ...base.model_file import read_model_bytes

    return _load(read_model_bytes(SHIPPED_MODEL), str(SHIPPED_MODEL))


def _load(data: bytes, source: str) -> Decoder:
    from ...base.model_file import model_from_bytes
    from .decoder import Decoder

    content = model_from_bytes(data, MODEL_KIND, MODEL_VERSION, source)
    try:
        return Decoder(content)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise JmaError(f"{source} is damaged ({error}). Copy or train it again.") from error
