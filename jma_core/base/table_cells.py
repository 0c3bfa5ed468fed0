"""The cells of users' tables: delimited text and workbooks."""

import datetime
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .errors import JmaError

DELIMITERS = "\t,;"
MAX_CELL_CHARS = 16_000_000
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
_PADDING = "[ \xa0\u3000]*"
_match_opening_quote = re.compile(f'{_PADDING}"').match
_match_quoted_text = re.compile('[^"]*(?:""[^"]*)*').match


class Row(NamedTuple):
    line: int  # where it starts, from 1
    cells: list[str]
    # A cell starts with a quote that does not enclose it, and was taken as it stands.
    has_stray_quote: bool = False

    def count_filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


def split_rows(lines: Iterable[str], delimiter: str, first_line: int = 1) -> Iterator[Row]:
    """A quoted cell may span lines. With LF as the delimiter, a row is one cell.

    The csv module would lose the rows after a stray quote, and its limit on a cell is global.
    """
    match_closing_quote = re.compile(f'"{_PADDING}(?={delimiter}|$)').match
    rest = iter(lines)
    put_back: deque[str] = deque()

    def take_line() -> str | None:
        return put_back.popleft() if put_back else next(rest, None)

    def read_quoted(line: str, at: int) -> tuple[list[str], str, int] | None:
        """Returns the cell's lines, the line that it ends in, and where."""
        parts, taken, n_chars = [], [], 0
        while n_chars <= MAX_CELL_CHARS and (text := _match_quoted_text(line, at)):
            parts.append(text[0])
            if closing := match_closing_quote(line, text.end()):
                return parts, line, closing.end()
            if text.end() < len(line) or (following := take_line()) is None:
                break
            line, at, n_chars = following, 0, n_chars + len(following) + 1
            taken.append(line)
        put_back.extendleft(reversed(taken))
        return None

    number = first_line
    while (line := take_line()) is not None:
        if '"' not in line:
            yield Row(number, line.split(delimiter))
            number += 1
            continue
        cells, at, n_lines, has_stray_quote = [], 0, 1, False
        while at <= len(line):
            opening = _match_opening_quote(line, at)
            if opening and (quoted := read_quoted(line, opening.end())):
                parts, line, end = quoted
                cells.append("\n".join(parts).replace('""', '"'))
                n_lines += len(parts) - 1
            else:
                has_stray_quote |= bool(opening)
                end = line.find(delimiter, at) % (len(line) + 1)
                cells.append(line[at:end])
            at = end + 1
        yield Row(number, cells, has_stray_quote)
        number += n_lines


def read_sheets(data: bytes, name: str) -> dict[str, list[Row]]:
    """Returns the rows that are not empty, for each visible sheet that has some."""
    import python_calamine as calamine

    sheets = {}
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in book.sheets_metadata:
            is_visible = sheet.visible == calamine.SheetVisibleEnum.Visible
            if is_visible and sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                grid = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                sheets[sheet.name] = [
                    Row(number, list(map(_cell_text, values)))
                    for number, values in enumerate(grid, 1)
                    if values.count("") < len(values)
                ]
    except calamine.CalamineError as error:
        raise JmaError(
            f"{name} is an archive or an Office file, but not a workbook that can be read "
            f"({error}). Unpack it, or save it as .xlsx or CSV with no password."
        ) from error
    return {title: rows for title, rows in sheets.items() if rows}


def _cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
    return value.isoformat(" ") if isinstance(value, datetime.datetime) else str(value)
