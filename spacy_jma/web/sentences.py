"""Cuts a request's text into the sentences that are analysed one by one."""

import bisect
import re
from collections.abc import Iterator

from jma_core import Analyzer, SentenceSplitter

from .limits import MAX_SENTENCE_CHARACTERS

_SPLITTER = SentenceSplitter()
_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")


def cut(text: str, analyzer: Analyzer, at_sentence_ends: bool) -> Iterator[tuple[int, str]]:
    """Yields each sentence's start and text. None is too long for a lattice picture."""
    if at_sentence_ends:
        spans = _joined_at_user_words(_SPLITTER.spans(text), text, analyzer)
    else:
        spans = [line.span() for line in _LINE.finditer(text)]
    for start, end in spans:
        for offset, piece in _short_pieces(text[start:end], analyzer):
            yield start + offset, piece


def _joined_at_user_words(
    spans: list[tuple[int, int]], text: str, analyzer: Analyzer
) -> list[tuple[int, int]]:
    """A user word such as モーニング娘。 ends no sentence."""
    if not analyzer.engine.settings.user_words:
        return spans
    joined = spans[:1]
    for start, end in spans[1:]:
        last_start, last_end = joined[-1]
        near = max(last_start, last_end - 100)
        words = analyzer.engine.search(text[near : min(end, start + 100)])
        if "\n" not in text[last_end:start] and any(
            entry.is_user and first < last_end - near <= stop for first, stop, entry in words
        ):
            joined[-1] = last_start, end
        else:
            joined.append((start, end))
    return joined


def _short_pieces(sentence: str, analyzer: Analyzer) -> Iterator[tuple[int, str]]:
    at = 0
    if len(sentence) > MAX_SENTENCE_CHARACTERS:
        starts = [0, *(start for start, _, _ in analyzer.engine.search(sentence))]
        while (limit := at + MAX_SENTENCE_CHARACTERS) < len(sentence):
            boundary = starts[bisect.bisect_right(starts, limit) - 1]
            stop = boundary if boundary > at else limit
            yield at, sentence[at:stop]
            at = stop
    yield at, sentence[at:]
