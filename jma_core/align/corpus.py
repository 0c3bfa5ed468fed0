"""Turns pairs of sentences into a tagged corpus."""

import array
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..base.errors import JmaError
from ..base.progress import progress
from ..engine.analyzer import Analyzer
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
    user_dicts: Sequence[str | os.PathLike[str]]
    empty: list[int]
    too_long: list[int]


def read_corpus(
    pairs: Iterable[Sequence[str]],
    lang: str,
    *,
    pretokenized: bool = False,
    pipeline: Any = None,
    user_dicts: Sequence[str | os.PathLike[str]] = (),
    threads: int = 1,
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

    def english_sentences() -> Iterator[list[str]]:
        """Reads the source side on the way, so that the pairs need not be kept."""
        ahead, split_pairs = itertools.tee(_split_pairs(pairs, pretokenized))
        texts = ("".join(source) for source, _, _ in ahead)
        analyses = zip(split_pairs, analyzer.engine.tokens_batch(texts, threads), strict=True)
        with progress("Tagging") as advance:
            for index, ((source, tokens, is_too_long), analysis) in enumerate(analyses):
                if pretokenized:
                    words = reader.read_tokens(source, analysis)
                else:
                    words = reader.read_text(analysis)
                    known = reader.vocabulary.words
                    is_too_long |= sum(len(known[word].tokens) for word in words) > MAX_TOKENS
                if is_too_long or not words:
                    (too_long if is_too_long else empty).append(index)
                    words, tokens = [], []
                source_ids.extend(words)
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
    return Corpus(lang, source_side, english_side, reader, user_dicts, empty, too_long)


def _split_pairs(
    pairs: Iterable[Sequence[str]], pretokenized: bool
) -> Iterator[tuple[list[str], list[str], bool]]:
    """Yields the source's tokens (or its text, as one), the English tokens, and `is_too_long`."""
    for index, pair in enumerate(pairs):
        source, translation = _checked(pair, index)
        if not source.strip() or not translation.strip():
            yield [], [], False
        elif max(len(source), len(translation)) > _MAX_CHARACTERS:
            yield [], [], True
        else:
            if pretokenized:
                given, tokens = ([*filter(None, text.split(" "))] for text in pair)
            else:
                given, tokens = [source], english.split_english(translation)
            is_too_long = max(len(given), len(tokens)) > MAX_TOKENS
            yield ([], [], True) if is_too_long else (given, tokens, False)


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
