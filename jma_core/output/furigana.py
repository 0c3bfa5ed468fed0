"""Furigana: readings fitted to the kanji that they belong to."""

import functools
import html
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..base.kana import KANJI, has_kanji, to_hiragana, to_katakana

__all__ = ["fit", "to_html", "to_text"]

_Piece = tuple[str, str | None]

_SELECTORS = "\ufe00-\ufe0f\U000e0100-\U000e01ef"
_READ = f"{KANJI}0-9０-９A-Za-zＡ-Ｚａ-ｚヵヶゕゖ"
# The ケ of 霞ケ関 is a shorthand for a kanji, and is not read ケ.
_NEEDS_RUBY = re.compile(f"([{_READ}](?:[{_READ}{_SELECTORS}]|ケ(?=[{KANJI}]))*)")
_SILENT = re.compile("[^ァ-ヺー]")
_SOUNDED_AS = {"ハ": "ワ", "ヘ": "エ", "ヲ": "オ", "ヅ": "ズ", "ヂ": "ジ", "ヰ": "イ", "ヱ": "エ"}
# Fitting tries each way to share the reading out, so a very long word takes one ruby.
_MAX_FITTED_CHARS = 64


def fit(surface: str, reading: str | None) -> list[tuple[str, str | None]]:
    """Cuts a word into (text, ruby) pieces: 食べる gives [("食", "た"), ("べる", None)].

    Ruby is hiragana. A word whose kana the reading lacks takes one ruby over all of it.
    """
    return list(_fitted(surface, reading))


@functools.lru_cache(maxsize=1 << 16)
def _fitted(surface: str, reading: str | None) -> Sequence[_Piece]:
    if not reading or not has_kanji(surface):
        return [(surface, None)] if surface else []
    runs = _NEEDS_RUBY.split(surface)
    rubies = None
    if len(surface) <= _MAX_FITTED_CHARS:
        rubies = _share_out([_kana_of(run) for run in runs[::2]], to_katakana(reading))
    if rubies is None:
        return [(surface, to_hiragana(reading))]
    return [
        (run, to_hiragana(rubies[at // 2]) if at % 2 else None)
        for at, run in enumerate(runs)
        if run
    ]


def to_html(words: Iterable[Any], text: str | None = None) -> str:
    """Writes Morphemes, or a spaCy Doc or Span, as HTML with <ruby>. The text is escaped.

    Morphemes hold no white space: pass the analysed `text` to keep it as it was.
    """
    return "".join(
        html.escape(base)
        if ruby is None
        else f"<ruby>{html.escape(base)}<rt>{html.escape(ruby)}</rt></ruby>"
        for base, ruby in _pieces(words, text)
    )


def to_text(words: Iterable[Any], text: str | None = None) -> str:
    """Like `to_html`, with each ruby in brackets: 食(た)べる."""
    return "".join(
        base if ruby is None else f"{base}({ruby})" for base, ruby in _pieces(words, text)
    )


def _kana_of(run: str) -> str:
    return _SILENT.sub("", to_katakana(unicodedata.normalize("NFKC", run)))


def _share_out(kana_runs: list[str], reading: str) -> tuple[str, ...] | None:
    """Returns what `reading` has between the runs of kana, or None if they are not in it."""

    @functools.cache
    def rest(run: int, at: int) -> tuple[str, ...] | None:
        kana = kana_runs[run]
        found = reading[at : at + len(kana)]
        if len(found) < len(kana) or any(
            sound not in (letter, _SOUNDED_AS.get(letter))
            for letter, sound in zip(kana, found, strict=True)
        ):
            return None
        at += len(kana)
        if run == len(kana_runs) - 1:
            return () if at == len(reading) else None
        # Most kanji take two kana: 物の怪 is もの-の-け, not も-の-のけ.
        for stop in (at + 2, at + 1, *range(at + 3, len(reading) + 1)):
            later = rest(run + 1, stop) if stop <= len(reading) else None
            if later is not None:
                return (reading[at:stop], *later)
        return None

    return rest(0, 0)


def _pieces(words: Iterable[Any], text: str | None) -> Iterator[_Piece]:
    # Digits take no ruby, except where they and their counter are one word: 20日 is はつか.
    digits = digits_reading = ""
    for surface, reading, goshu in _spelled(words, text):
        if digits and reading and has_kanji(surface):
            yield from _fitted(digits + surface, digits_reading + reading)
            digits = ""
            continue
        if digits:
            yield digits, None
            digits = ""
        if reading and goshu == "和" and surface.isdecimal():
            digits, digits_reading = surface, reading
        else:
            yield from _fitted(surface, reading)
    yield from fit(digits, None)


def _spelled(
    words: Iterable[Any], text: str | None
) -> Iterator[tuple[str, str | None, str | None]]:
    """Yields (surface, reading, goshu) of each word, and of the white space around them."""
    end = None if text is None else 0
    for word in words:
        if hasattr(word, "whitespace_"):
            yield word.text, word._.reading, word._.goshu
            if word.whitespace_:
                yield word.whitespace_, None, None
            text = None
            continue
        if end is not None and word.start > end:
            yield " " * (word.start - end) if text is None else text[end : word.start], None, None
        yield word.surface, word.reading, word.goshu
        end = word.end
    if text is not None:
        yield text[end:], None, None
