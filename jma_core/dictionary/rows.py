"""MeCab's CSV row, which system and user dictionaries share."""

import re
from collections.abc import Iterable

from ..lattice.entry import split_csv

MIN_COST, MAX_COST = -32768, 32767
# Surface, left id, right id, cost and feature. A number that is to be worked out is None.
Row = tuple[str, int | None, int | None, int | None, str]

_FIELD = r'[ \t]*("(?:[^"]|"")*"[^,]*|(?![ \t"])[^,]*),'
_match_row = re.compile(_FIELD * 4 + r"[ \t]*(.*)", re.DOTALL).match
_is_number = re.compile(r"[-+]?(\d{1,18}|\d{1,2},\d{3})(\.0*)?").fullmatch


class BadRow(Exception):
    """The cause and the remedy. Whoever catches it knows the file and the line."""


def parse_row(line: str) -> Row:
    """The cost may lie outside the 16 bits that a dictionary holds."""
    match = _match_row(line)
    if match is None or not match[5]:
        if line.count('"') % 2:
            raise BadRow("a quote is not closed. A row must stand on one line")
        raise BadRow(
            "the row has too few columns. Write surface, left id, right id, cost and features"
        )
    surface, left, right, cost = (_unquote(field) for field in match.groups()[:4])
    feature = join_csv(split_csv(match[5])) if match[5].startswith('"') else match[5]
    return surface, *parse_numbers(left, right, cost), feature


def parse_numbers(left: str, right: str, cost: str) -> tuple[int | None, int | None, int | None]:
    left_id, right_id = parse_number(left, "left id"), parse_number(right, "right id")
    if left_id is None or right_id is None or left_id < 0 or right_id < 0:
        left_id = right_id = None  # As in MeCab, if one id is lacking then both are worked out.
    return left_id, right_id, parse_number(cost, "cost")


def parse_number(field: str, meaning: str) -> int | None:
    digits = field.strip().replace("−", "-").replace("－", "-")
    if not digits:
        return None
    if not _is_number(digits):
        raise BadRow(f"the {meaning} {field!r} is not a whole number")
    return int(digits.partition(".")[0].replace(",", ""))


def check_ids(left_id: int, right_id: int, n_left_ids: int, n_right_ids: int) -> None:
    for side, value, limit in (("left", left_id, n_left_ids), ("right", right_id, n_right_ids)):
        if not 0 <= value < limit:
            raise BadRow(
                f"the {side} id {value} is out of range: this dictionary's run from 0 to "
                f"{limit - 1}. Write -1 to have the ids worked out"
            )


def join_csv(fields: Iterable[str]) -> str:
    return ",".join(map(_quote, fields))


def _quote(field: str) -> str:
    return '"' + field.replace('"', '""') + '"' if "," in field or '"' in field else field


def _unquote(field: str) -> str:
    return split_csv(field)[0] if field.startswith('"') else field
