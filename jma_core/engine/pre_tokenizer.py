"""The analyzer as a pre-tokenizer of Hugging Face's `tokenizers`."""

from typing import Any

from ..base.errors import import_extra
from .engine import Engine

# A slice takes time in proportion to its offset, so a long text is cut in halves first.
_MAX_SLICES = 64


def make_pre_tokenizer(engine: Engine) -> Any:
    pre_tokenizers = import_extra("tokenizers.pre_tokenizers", "huggingface")
    return pre_tokenizers.PreTokenizer.custom(_PreTokenizer(engine))


class _PreTokenizer:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def pre_tokenize(self, pieces: Any) -> None:
        pieces.split(self._split)

    def _split(self, _index: int, piece: Any) -> list[Any]:
        tokens = self._engine.search(piece.normalized)
        self._engine.surfaces(tokens)
        spans = [(word.start, word.end) for word in tokens.morphemes()]
        return _slices(piece, 0, spans)


def _slices(piece: Any, offset: int, spans: list[tuple[int, int]]) -> list[Any]:
    """`piece` starts at the character `offset` of the text that `spans` index."""
    if len(spans) <= _MAX_SLICES:
        return [piece.slice((start - offset, end - offset)) for start, end in spans]
    slices = []
    for half in spans[: len(spans) // 2], spans[len(spans) // 2 :]:
        start, end = half[0][0], half[-1][1]
        slices += _slices(piece.slice((start - offset, end - offset)), start, half)
    return slices
