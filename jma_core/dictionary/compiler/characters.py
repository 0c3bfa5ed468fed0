"""Compiles char.def into char.bin."""

import re
import struct
from pathlib import Path

from ...base.errors import JmaError
from ..id_rules import definition_lines
from ..rows import BadRow

_N_CODES = 0xFFFF
_MAX_CATEGORIES = 17


def compile_characters(text: str, path: Path) -> tuple[list[str], bytes]:
    """Returns the names of the categories, and the content of char.bin."""
    categories: dict[str, int] = {}  # A record of char.bin, without its mask.
    ranges = []
    for number, line in definition_lines(text):
        fields = line.partition("#")[0].split()
        try:
            if fields and fields[0].lower().startswith("0x"):
                ranges.append((*_parse_range(fields[0]), _record(fields[1:], categories)))
            elif fields:
                categories[fields[0]] = _parse_category(fields, categories)
        except BadRow as error:
            raise JmaError(f"{path}, line {number}: {error}.") from None
    for name in ("DEFAULT", "SPACE"):
        if name not in categories:
            raise JmaError(f"{path} lacks the category {name}. Add the line: {name} 0 1 0")

    records = bytearray(_record(["DEFAULT"], categories) * _N_CODES)
    for first, last, record in ranges:
        records[4 * first : 4 * last + 4] = record * (last - first + 1)
    names = b"".join(name.encode().ljust(32, b"\0") for name in categories)
    return list(categories), struct.pack("<I", len(categories)) + names + records


def _parse_category(fields: list[str], categories: dict[str, int]) -> int:
    match = re.fullmatch(r"[!-~]{1,31} ([01]) ([01]) (1[0-5]|[0-9])", " ".join(fields[:4]))
    if not match:
        raise BadRow(
            "write a category as an ASCII name, invoke (0 or 1), group (0 or 1) and length "
            "(0 to 15)"
        )
    if fields[0] in categories:
        raise BadRow(f"the category {fields[0]} is defined twice")
    if len(categories) == _MAX_CATEGORIES:
        raise BadRow(f"there are over {_MAX_CATEGORIES} categories, which is MeCab's limit")
    invoke, group, length = map(int, match.groups())
    return len(categories) << 18 | length << 26 | group << 30 | invoke << 31


def _parse_range(field: str) -> tuple[int, int]:
    match = re.fullmatch(r"0x([0-9a-f]+)(?:\.\.0x([0-9a-f]+))?", field.lower())
    first, last = (int(match[1], 16), int(match[2] or match[1], 16)) if match else (1, 0)
    if not first <= last < _N_CODES:
        raise BadRow(f"{field} is not a code, or a rising range of codes, below 0xFFFF")
    return first, last


def _record(names: list[str], categories: dict[str, int]) -> bytes:
    if not names:
        raise BadRow("name a category after the code")
    for name in names:
        if name not in categories:
            raise BadRow(f"the category {name} is not defined above this line")
    mask = sum(1 << index for index, name in enumerate(categories) if name in names)
    return struct.pack("<I", categories[names[0]] | mask)
