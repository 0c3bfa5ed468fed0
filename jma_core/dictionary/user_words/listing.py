"""A user word as the user wrote it, and what can be wrong with one."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from ...base.kana import to_katakana
from ..rows import MAX_COST, MIN_COST, BadRow, parse_number

MAX_SURFACE_CHARACTERS = 1000
USUAL_VALUES = ("surface", "pos", "reading", "lemma")
VALUE_NAMES = (*USUAL_VALUES, "pronunciation", "inflection_type", "cost")
SPACES = " \t\xa0\u2002\u2003\u2009\u200b\u202f\u3000\ufeff"
_find_odd_character = re.compile("[\0-\x1f\x7f\xa0\u3099\u309a\ud800-\udfff]").search
_is_katakana = re.compile("[ァ-ヺー]+").fullmatch
_is_reading = re.compile(r"(?=.*[ァ-ヺー])(?:[ァ-ヾ]|\W)+|[가-힣 ]+").fullmatch


class Listing(NamedTuple):
    """Either a MeCab row, which has a feature, or a word with the values that are not empty."""

    line: int
    surface: str
    feature: str = ""
    left_id: int | None = None
    right_id: int | None = None
    cost: int | None = None
    pos: str = ""  # Names, with tabs between them.
    reading: str = ""
    lemma: str = ""
    pronunciation: str = ""
    inflection_type: str = ""
    norm: str = ""  # Where it is not the lemma.
    cuts: str = (
        ""  # The parts that it comes out in, with tabs between them: spelling, space, reading.
    )


class Problem(NamedTuple):
    """An error stops a file from loading. Anything else is a warning."""

    line: int
    cause: str
    is_error: bool = True


def unknown_pos_problem(lines_of_name: Mapping[str, list[int]], outcome: str) -> list[Problem]:
    """One warning for all the names."""
    if not lines_of_name:
        return []
    names = [name[:40] for name in lines_of_name]
    listed = ", ".join(names[:10]) + (f" and {len(names) - 10:,} more" if len(names) > 10 else "")
    lines = {line for lines in lines_of_name.values() for line in lines}
    cause = (
        f"{listed} {'are not POS names' if len(names) > 1 else 'is not a POS name'} of this "
        f"dictionary, so {outcome}{f' for {len(lines):,} words' if len(lines) > 1 else ''}"
    )
    return [Problem(min(lines), cause, False)]


def clean_surface(text: str) -> str:
    surface = text.strip(SPACES)
    if not surface:
        raise BadRow("the word is empty")
    if len(surface) > MAX_SURFACE_CHARACTERS:
        raise BadRow(f"the word is longer than {MAX_SURFACE_CHARACTERS:,} characters")
    return _clean_text(surface) if _find_odd_character(surface) else surface


def compose_kana(text: str) -> str:
    """Plain NFC would also replace the variant kanji of people's names."""
    return re.sub("[ぁ-ヾ][\u3099\u309a]", lambda pair: unicodedata.normalize("NFC", pair[0]), text)


def _clean_text(text: str) -> str:
    text = compose_kana(text).replace("\xa0", " ")
    if odd := _find_odd_character(re.sub("[\u3099\u309a]", "", text)):
        raise BadRow(f"{text[:20]!r} holds the control character U+{ord(odd[0]):04X}")
    return text


def check_cost(cost: int | None) -> int | None:
    if cost is not None and not MIN_COST <= cost <= MAX_COST:
        raise BadRow(f"the cost {cost} is out of range: costs run from {MIN_COST} to {MAX_COST}")
    return cost


def listing_of_values(line: int, values: Mapping[str, str]) -> Listing:
    """Makes the listing of a table's row. `values` has some of VALUE_NAMES."""
    get = values.get
    pos, reading, lemma = get("pos", ""), get("reading", ""), get("lemma", "").strip(SPACES)
    pronunciation, inflection, cost = get("pronunciation"), get("inflection_type"), get("cost")
    if _find_odd_character(lemma):
        lemma = _clean_text(lemma)
    return Listing(
        line,
        clean_surface(get("surface", "")),
        "",
        None,
        None,
        check_cost(parse_number(cost, "cost")) if cost else None,
        "" if pos == "*" else "\t".join(pos.replace(", ", ",").split()),
        reading and _clean_reading(reading, "reading"),
        "" if lemma == "*" else lemma,
        _clean_reading(pronunciation, "pronunciation") if pronunciation else "",
        inflection.strip(SPACES + "*") if inflection else "",
    )


def _clean_reading(text: str, meaning: str) -> str:
    if _is_katakana(text):
        return text
    reading = to_katakana(unicodedata.normalize("NFKC", text)).strip(SPACES + "*")
    if reading and not _is_reading(reading):
        raise BadRow(f"the {meaning} {text[:40]!r} is not in kana")
    return "".join(reading.split())
