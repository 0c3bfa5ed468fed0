"""Reads what `add_words` is given."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from ...base.errors import SettingError
from ..rows import BadRow
from .foreign_files import AmbiguousFormat, read_foreign, recognise
from .lines import IsPosName, LineParser
from .listing import USUAL_VALUES, VALUE_NAMES, Listing, Problem, listing_of_values
from .plain_rows import plain_values

Item = str | Mapping[str, Any]
_USUAL_KEYS = frozenset(USUAL_VALUES)


def listings_of_items(
    words: Item | Iterable[Item], is_pos_name: IsPosName, problems: list[Problem]
) -> list[Listing]:
    if isinstance(words, str | Mapping):
        words = [words]
    elif isinstance(words, bytes | os.PathLike) or not isinstance(words, Iterable):
        raise SettingError(
            f"User words are a list of strings or dicts, not {type(words).__name__}. "
            "Files go in user_dicts."
        )
    words = list(words)
    if (foreign := _foreign_listings(words, is_pos_name, problems)) is not None:
        return foreign
    listings = []
    parse = LineParser(is_pos_name).parse
    for number, item in enumerate(words, 1):
        try:
            if isinstance(item, str):
                listing = parse(number, item.rstrip("\r\n"))
            elif isinstance(item, Mapping):
                listing = _plain_item(number, item) or listing_of_values(number, _values_of(item))
            else:
                raise BadRow(f"a word is a string or a dict, not {type(item).__name__}")
        except BadRow as error:
            problems.append(Problem(number, str(error)))
        else:
            if listing is not None:
                listings.append(listing)
    return listings


def _foreign_listings(
    words: list[Any], is_pos_name: IsPosName, problems: list[Problem]
) -> list[Listing] | None:
    """Strings are the lines of a file, which may be another tool's."""
    if not all(isinstance(word, str) for word in words):
        return None
    lines = [word.rstrip("\r\n") for word in words]
    try:
        file = recognise(lines, is_pos_name)
    except AmbiguousFormat as error:
        problems.append(Problem(*error.args))
        return []
    return list(read_foreign(file, lines, 0, False, is_pos_name, problems)) if file else None


def _plain_item(number: int, item: Mapping[str, Any]) -> Listing | None:
    if not item.keys() <= _USUAL_KEYS:
        return None
    get = item.get
    try:
        return plain_values(
            number, get("surface", ""), get("pos", ""), get("reading", ""), get("lemma", "")
        )
    except TypeError:
        return None


def _values_of(item: Mapping[str, Any]) -> dict[str, str]:
    values = {}
    for name, value in item.items():
        if name not in VALUE_NAMES:
            raise BadRow(f"{name!r} is no key of a word. Use: {', '.join(VALUE_NAMES)}")
        if isinstance(value, str):
            values[name] = value
        elif value is None or value != value:  # An empty cell of a data frame is NaN.
            continue
        elif name == "cost":
            values[name] = str(value)
        elif name == "pos" and isinstance(value, list | tuple):
            values[name] = " ".join(map(str, value))
        else:
            raise BadRow(f"the {name} must be a string, not {type(value).__name__}")
    if "surface" not in values:
        raise BadRow("the dict has no surface")
    return values
