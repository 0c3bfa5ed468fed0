"""Tries each user word in short sentences, to find those that would not come out whole."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ...base.progress import progress
from . import UserWords
from .files import WordFile
from .grammar import Grammar, grammar_of
from .listing import Listing, Problem
from .resolving import LatticeWords
from .shapes import Shape

if TYPE_CHECKING:
    from ..lexicon import Lexicon

# A noun must be whole in all its frames. Other words need one frame that suits them.
_NOUN_FRAMES = {
    "ja": ("{}", "これは{}です。", "{}が好きだ。", "昨日、{}を見た。"),
    "ko": ("{}", "나는 {}도 보았다."),
}
_OTHER_FRAMES = {
    "ja": ("{}", "それを{}。", "{}た。", "{}だ。", "{}ない。", "{}ます。", "{}ば", "本{}", "{}本"),
    "ko": ("{}", "{}다.", "{}고", "책{}", "{}책"),
}
Spans = list[tuple[int, int]]


def check_file(
    path: str | os.PathLike[str], lexicon: Lexicon, encoding: str | None
) -> tuple[WordFile, int, list[Problem]]:
    """Also returns the number of good rows, and the problems in order of line."""
    dictionary = lexicon.dictionary
    user_words, problems, file = UserWords.read_leniently(path, dictionary, encoding)
    searcher = user_words.attach(lexicon).searcher
    words = user_words.lattice_words()

    def spans_of(text: str) -> Spans:
        return [(start, end) for start, end, _ in searcher.tokens(text)]

    with progress("Checking", len(words.surfaces)) as advance:
        problems += _find_torn_words(words, grammar_of(dictionary), spans_of, advance)
    return file, len({listing.line for listing in words.listings}), sorted(problems)


def _find_torn_words(
    words: LatticeWords,
    grammar: Grammar,
    spans_of: Callable[[str], Spans],
    advance: Callable[[], None],
) -> Iterator[Problem]:
    """Yields at most one problem for a line. `spans_of` analyses with the words attached."""
    language = grammar.profile.language
    reported_lines = set()
    for surface, shape, listing in words:
        advance()
        is_other_form = shape.form is not None and surface != listing.surface
        if is_other_form or listing.line in reported_lines or not surface.strip():
            continue
        is_noun = _is_noun(shape, listing, grammar)
        frames = (_NOUN_FRAMES if is_noun else _OTHER_FRAMES).get(language, ("{}",))
        failures = (_analysis_if_torn(surface, frame, spans_of) for frame in frames)
        if is_noun:
            failure = next(filter(None, failures), None)
        else:
            failure = next(failures)
            failure = failure if failure and all(failures) else None
        if failure:
            reported_lines.add(listing.line)
            yield Problem(
                listing.line, f"{surface} does not come out whole in {failure}. {_remedy(listing)}"
            )


def _is_noun(shape: Shape, listing: Listing, grammar: Grammar) -> bool:
    entry = grammar.profile.entry(listing.feature or ",".join(shape.fields or ()))
    is_affix = any(level in entry.tag for level in ("接尾", "接頭", "非自立"))
    return entry.pos in ("NOUN", "PROPN") and not is_affix


def _analysis_if_torn(surface: str, frame: str, spans_of: Callable[[str], Spans]) -> str | None:
    text, start = frame.replace("{}", surface), frame.index("{}")
    spans = spans_of(text)
    if (start, start + len(surface)) in spans:
        return None
    return "|".join(text[first:after] for first, after in spans)


def _remedy(listing: Listing) -> str:
    if listing.cost is None or (listing.cost == 0 and listing.left_id is None):
        return "A longer word overlaps it: give it a low cost if it should win"
    return "Lower its cost, or leave the cost empty"
