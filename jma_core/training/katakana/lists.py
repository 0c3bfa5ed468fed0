"""Reads the lists that the splitter learns from and is scored on."""

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ...base.errors import JmaError
from ...base.text_files import Source, read_lines, source_name
from ...stages.katakana.spelling import KATAKANA, NEVER_FIRST

_SPACES_AND_DOTS = re.compile(r"[\s・]+")
_ENGLISH = re.compile("[a-z]{1,30}(?:[ -][a-z]{1,30}){0,9}")


class Expression(NamedTuple):
    pieces: tuple[str, ...]
    english: tuple[str, ...] = ()  # a word for each piece, if they are known

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def __str__(self) -> str:
        return "\t".join(" ".join(words) for words in self if words)


def read_expressions(path: Source, encoding: str | None = None) -> list[Expression]:
    """A line holds katakana words parted by spaces or dots, and maybe a tab and their English."""
    expressions = []
    for where, first, second in _rows(path, encoding):
        pieces = tuple(filter(None, _SPACES_AND_DOTS.split(first)))
        english = tuple(second.split())
        if not (pieces and all(map(KATAKANA.fullmatch, pieces))):
            raise JmaError(f"{where}: {first[:40]!r} is not katakana words parted by spaces.")
        if english and (len(english) != len(pieces) or KATAKANA.search(second)):
            raise JmaError(f"{where}: after the tab, give one English word a piece, or nothing.")
        expressions.append(Expression(pieces, english))
    if not expressions:
        raise JmaError(
            f"{source_name(path)} holds no expressions. Check that it is the right file."
        )
    return expressions


def read_katakana_words(path: Source, encoding: str | None = None) -> dict[str, float]:
    """Returns a word list's counts, which are 1 where it gives none. Other scripts are skipped."""
    counts = {
        word: count or 1
        for word, count in _counts(path, encoding).items()
        if KATAKANA.fullmatch(word) and word[0] not in NEVER_FIRST
    }
    if not counts:
        raise JmaError(f"{source_name(path)} holds no katakana words. Give one word a line.")
    return counts


def read_english_words(path: Source, encoding: str | None = None) -> dict[str, float]:
    """Returns a word list's counts, which are 0 where it gives none. Phrases may be among them."""
    counts: dict[str, float] = {}
    for word, count in _counts(path, encoding).items():
        if _ENGLISH.fullmatch(plain := plain_english(word)):
            counts[plain] = counts.get(plain, 0) + count
    if not counts:
        raise JmaError(f"{source_name(path)} holds no English words. Give one word a line.")
    return counts


def plain_english(word: str) -> str:
    """In lower case, without accents."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", word).lower())


def _counts(path: Source, encoding: str | None) -> dict[str, float]:
    counts: dict[str, float] = {}
    for where, word, number in _rows(path, encoding):
        try:
            count = float(number or 0)
        except ValueError:
            count = math.nan
        if not 0 <= count < 1e30:
            raise JmaError(f"{where}: {number[:40]!r} is no count. Give a number, or nothing.")
        counts[word] = counts.get(word, 0) + count
    return counts


def _rows(path: Source, encoding: str | None) -> Iterator[tuple[str, str, str]]:
    name = source_name(path)
    for number, line in enumerate(read_lines(path, encoding), 1):
        first, _, second = unicodedata.normalize("NFKC", line).strip().partition("\t")
        if first and not first.startswith("#"):
            yield f"{name}, line {number}", first.strip(), second.strip()
