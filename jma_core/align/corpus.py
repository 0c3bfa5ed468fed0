"""Turns pairs of sentences into a tagged corpus."""

import array
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from .._errors import JmaError
from .._progress import progress
from ..analyzer import Analyzer
from . import english
from .japanese import JapaneseReader
from .korean import KoreanReader
from .source import SourceReader
from .words import MAX_TOKENS, Side, Vocabulary

READERS: dict[str, type[SourceReader]] = {"ja": JapaneseReader, "ko": KoreanReader}
# No sentence of 200 tokens is this long, so longer lines are not even analysed.
_MAX_CHARACTERS = 20_000
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Corpus:
    """A pair that is left out keeps its place, with no words on either side."""

    lang: str
    source: Side
    english: Side
    reader: SourceReader
    empty: list[int]
    too_long: list[int]


def read_corpus(
    pairs: Iterable[Sequence[str]],
    lang: str,
    *,
    pretokenized: bool = False,
    pipeline: Any = None,
    user_dicts: Sequence[str | os.PathLike[str]] = (),
    source_keys: Sequence[str] = (),
    english_keys: Sequence[str] = (),
) -> Corpus:
    language = READERS[lang]
    english_words = Vocabulary(english.TAGS, english_keys)
    english_reader = english.EnglishReader(english_words, pipeline)
    analyzer = Analyzer(dictionary=language.dictionary, user_dicts=user_dicts)
    reader = language(Vocabulary(language.tags, source_keys), analyzer)
    source_ids, source_offsets = array.array("i"), array.array("q", [0])
    empty: list[int] = []
    too_long: list[int] = []

    def read_pair(source: str, translation: str) -> tuple[list[int], list[str]] | None:
        """None stands for a pair that is too long."""
        if max(len(source), len(translation)) > _MAX_CHARACTERS:
            return None
        tokens = _split(translation) if pretokenized else english.split_english(translation)
        if pretokenized:
            given = _split(source)
            if max(len(given), len(tokens)) > MAX_TOKENS:
                return None
            return reader.read_tokens(given), tokens
        words = reader.read_text(source)
        n_tokens = sum(len(reader.vocabulary.words[word].tokens) for word in words)
        return (words, tokens) if max(n_tokens, len(tokens)) <= MAX_TOKENS else None

    def english_sentences() -> Iterator[list[str]]:
        """Reads the source side on the way, so that the pairs need not be kept."""
        with progress("Tagging") as advance:
            for index, pair in enumerate(pairs):
                source, translation = _checked(pair, index)
                tokens: list[str] = []
                if not source.strip() or not translation.strip():
                    empty.append(index)
                elif (read := read_pair(source, translation)) is None:
                    too_long.append(index)
                else:
                    source_ids.extend(read[0])
                    tokens = read[1]
                source_offsets.append(len(source_ids))
                if index % 1000 == 999:
                    advance(1000, f"{index + 1:,} pairs")
                yield tokens

    english_ids, english_offsets = array.array("i"), array.array("q", [0])
    for sentence in english_reader.read(english_sentences()):
        english_ids.extend(sentence)
        english_offsets.append(len(english_ids))
    source_side = reader.vocabulary.side(source_ids, source_offsets)
    english_side = english_words.side(english_ids, english_offsets)
    return Corpus(lang, source_side, english_side, reader, empty, too_long)


def _split(text: str) -> list[str]:
    return [token for token in text.split(" ") if token]


def _checked(pair: Sequence[str], index: int) -> Sequence[str]:
    is_pair = isinstance(pair, tuple | list) and len(pair) == 2
    if not (is_pair and isinstance(pair[0], str) and isinstance(pair[1], str)):
        raise JmaError(
            f"Pair {index + 1} is {repr(pair)[:60]}. Give two strings: the source, then the "
            "English. `read_pairs` reads them from files."
        )
    if _SURROGATE.search(pair[0]) or _SURROGATE.search(pair[1]):
        raise JmaError(f"Pair {index + 1} holds a lone surrogate. Check how it was decoded.")
    return pair
