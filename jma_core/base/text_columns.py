"""The one reader of a column of texts: CSV, TSV, a workbook, a JSON array or JSON Lines."""

import itertools
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from .errors import JmaError
from .json_items import read_json_items
from .table_cells import DELIMITERS, WORKBOOK_SIGNATURES, Row, read_sheets, split_rows
from .text_files import Source, decode_lines, decode_pieces, read_chunks, source_name

TABLE_FORMATS = ("csv", "tsv", "excel", "json")
_SUFFIX = re.compile(r"\.(\w+?)(?:\.(?:gz|bz2|xz|zst|zstd))?$")
_FORMAT_OF_SUFFIX = {
    "csv": "csv", "tsv": "tsv", "tab": "tsv", "json": "json", "jsonl": "json", "ndjson": "json",
}  # fmt: skip
_TEXT_HEADINGS = ("text", "テキスト", "本文")
_match_json_start = re.compile(r'\s*(?:\[\s*)?\{\s*"|\s*\[\s*"(?:[^"\\\n]|\\.)*"\s*,').match
_N_OPENING_ROWS = 20
_N_OPENING_LINES = 200


class TextRow(NamedTuple):
    row: int  # as a spreadsheet numbers it, header included; in JSON, the item's place from 1
    text: str  # may be empty, and may hold LF
    id: str | None = None


class ColumnError(JmaError):
    """The table does not say which column is meant. The message lists the columns."""


def read_texts(
    source: Source, column: str | None = None, encoding: str | None = None
) -> Iterator[TextRow]:
    """Yields a table's texts, or else the lines of a file that is no table."""
    name, chunks = source_name(source), read_chunks(source)
    head = next(chunks, b"")
    chunks = itertools.chain([head], chunks)
    if format := table_format(name, head, column, encoding):
        yield from ColumnReader(name, column).read(chunks, format, encoding)
    else:
        yield from itertools.starmap(TextRow, enumerate(decode_lines(chunks, name, encoding), 1))


def is_table(path: Source, column: str | None = None, encoding: str | None = None) -> bool:
    """Whether `read_texts` reads a table here. It takes nothing from a pipe."""
    name = source_name(path)
    is_file = isinstance(path, str | os.PathLike) and os.path.isfile(path)
    head = next(read_chunks(path), b"") if is_file else b""
    return table_format(name, head, column, encoding) is not None


def table_format(
    name: str, head: bytes, column: str | None = None, encoding: str | None = None
) -> str | None:
    """One of TABLE_FORMATS, or None for plain text. `head` is the first of `read_chunks`."""
    if head.startswith(WORKBOOK_SIGNATURES):
        return "excel"
    suffix = found[1] if (found := _SUFFIX.search(name.lower())) else ""
    if suffix in _FORMAT_OF_SUFFIX:
        return _FORMAT_OF_SUFFIX[suffix]
    if column is None and (suffix == "txt" or name == source_name("-")):
        return None
    start = ""
    try:
        # The head may end inside a character.
        for piece in decode_pieces(iter([head[:4096], head[4096:8192]]), name, encoding):
            start += piece
    except JmaError:
        start = start or head[:4096].decode("ascii", "replace")
    if _match_json_start(start):
        return "json"
    cells = re.split(f"[{DELIMITERS}]", start.partition("\n")[0].replace('"', ""))
    has_header = len(cells) > 1 and any(_plain(cell) in _TEXT_HEADINGS for cell in cells)
    return "csv" if column is not None or has_header else None


class _Layout(NamedTuple):
    header: Row | None
    text_at: int
    id_at: int | None = None


class _BadRow(Exception):
    pass


@dataclass
class ColumnReader:
    """Reads one file.

    `column` is a heading, a number from 1 or SHEET!HEADING. With none, the column must be clear.
    `id_column` is a heading. With none, it is id, where there is one. A bad row is a JmaError,
    unless there is an `on_bad_row`, which is then given its number and the cause.
    """

    name: str
    column: str | None = None
    id_column: str | None = None
    on_bad_row: Callable[[int, str], None] | None = None

    def read(
        self, chunks: Iterator[bytes], format: str, encoding: str | None = None
    ) -> Iterator[TextRow]:
        if format == "excel":
            return self._read_workbook(read_sheets(b"".join(chunks), self.name))
        if format == "json":
            items = read_json_items(decode_pieces(chunks, self.name, encoding), self.name)
            return self._read_items(items)
        return self._read_delimited(decode_lines(chunks, self.name, encoding), format)

    def _read_delimited(self, lines: Iterator[str], format: str) -> Iterator[TextRow]:
        opening = list(itertools.islice(lines, _N_OPENING_LINES))
        usual = "\t" if format == "tsv" else ","
        samples = {each: _opening_rows(split_rows(opening, each)) for each in usual + DELIMITERS}
        # The delimiter is the one that shows a header, or else the one that most rows have.
        by_use = sorted(samples, key=lambda each: -sum(len(row.cells) > 1 for row in samples[each]))
        headers = {each: self._find_header(samples[each], self.column) for each in by_use}
        delimiter = max(by_use, key=lambda each: len(h.cells) if (h := headers[each]) else 0)
        sample, header = samples[delimiter], headers[delimiter]
        # In a table of one column, a comma is a part of the text.
        if len(header.cells) == 1 if header else _is_one_column(sample):
            delimiter = "\n"
            sample = _opening_rows(split_rows(opening, delimiter))
        if not sample and self.column is not None and len(opening) < _N_OPENING_LINES:
            return
        layout = self._find_layout(sample, self.column)
        if layout is None:
            raise self._unclear(_list_headings(sample))
        rows = enumerate(split_rows(itertools.chain(opening, lines), delimiter), 1)
        yield from self._read_rows(rows, layout, delimiter)

    def _read_workbook(self, sheets: dict[str, list[Row]]) -> Iterator[TextRow]:
        column = self.column
        for title in list(sheets):
            if column and column.startswith(f"{title}!"):
                sheets, column = {title: sheets[title]}, column.removeprefix(f"{title}!")
                break
        samples = {title: _opening_rows(rows) for title, rows in sheets.items()}
        found = {t: each for t in sheets if (each := self._find_layout(samples[t], column))}
        # A sheet of notes has one column and no header.
        if len(sheets) > 1 and not (column or "").isdecimal():
            found = {title: layout for title, layout in found.items() if layout.header}
        if len(found) > 1:
            raise ColumnError(
                f"{self.name} has the column in several sheets: {', '.join(found)}. "
                f"Name one, as in --column '{next(iter(found))}!{column or 'text'}'."
            )
        if sheets and not found:
            listed = (f"{_list_headings(rows)} (sheet {title})" for title, rows in samples.items())
            raise self._unclear("; ".join(listed))
        for title, layout in found.items():
            yield from self._read_rows(((row.line, row) for row in sheets[title]), layout, "")

    def _find_header(self, sample: list[Row], column: str | None) -> Row | None:
        """Returns the widest row with the heading. What stands above it is a title."""
        wanted = {_plain(column)} if column else set(_TEXT_HEADINGS)
        if column and column.isdecimal():
            # 2 may head a column of a survey, but in a row of data it is only a number.
            wanted = {*_TEXT_HEADINGS, "id"}
        fitting = [row for row in sample if wanted.intersection(map(_plain, row.cells))]
        header = max(fitting, key=Row.count_filled, default=None)
        if header and not (column and _plain(column) in wanted):
            # Unless it was named, a word such as 本文 below rows as wide as its own is data.
            above = [row.count_filled() for row in sample if row.line < header.line]
            if max(above, default=0) >= header.count_filled() and not _places(header, "text"):
                return None
        return header

    def _find_layout(self, sample: list[Row], column: str | None) -> _Layout | None:
        header = self._find_header(sample, column)
        width = max((len(row.cells) for row in sample), default=1)
        if column and column.isdecimal():
            places = [int(column) - 1] if 0 < int(column) <= width else []
        elif header is None:
            filled = {at for row in sample for at, cell in enumerate(row.cells) if cell.strip()}
            places = [] if column else list(filled or [0])
        else:
            names = [column] if column else _TEXT_HEADINGS
            places = [at for name in names for at in _places(header, name)]
            if column and len(places) > 1:
                numbers = " and ".join(str(at + 1) for at in places)
                raise ColumnError(
                    f"Columns {numbers} of {self.name} are both headed {column!r}. Rename one."
                )
        if len(places) != 1:
            return None
        ids = _places(header, self.id_column or "id") if header else []
        if self.id_column and not ids:
            raise ColumnError(
                f"{self.name} has no column {self.id_column!r} for the ids. "
                f"Its columns are: {_list_headings([header] if header else sample)}."
            )
        return _Layout(header, places[0], ids[0] if ids else None)

    def _read_rows(
        self, rows: Iterable[tuple[int, Row]], layout: _Layout, delimiter: str
    ) -> Iterator[TextRow]:
        header, text_at, id_at = layout
        width = len(header.cells) if header and delimiter else None
        for number, (line, cells, has_stray_quote) in rows:
            if header and (line <= header.line or cells == header.cells):
                continue
            if not "".join(cells).strip(" \t\xa0\u3000\x1a"):
                continue
            if width and len(cells) > width and "".join(cells[width:]).strip():
                self._refuse(
                    number,
                    f"It has {len(cells)} cells, and the header has {width}. "
                    f"Put quotes around a cell that holds {delimiter!r}, and double any inside.",
                )
            elif has_stray_quote and delimiter in ",;" and _has_open_quote(cells):
                self._refuse(number, "A quote is not closed. Close it, and double any inside.")
            else:
                cells += [""] * (max(text_at, id_at or 0) + 1 - len(cells))
                own_id = None if id_at is None else cells[id_at].strip() or None
                yield TextRow(number, cells[text_at], own_id)

    def _read_items(self, items: Iterator[Any]) -> Iterator[TextRow]:
        opening = list(itertools.islice(items, _N_OPENING_LINES))
        if len(opening) == 1 and isinstance(opening[0], dict) and not self._find_key(opening):
            # An export may wrap its array: {"count": 2, "reviews": [...]}.
            arrays = [each for each in opening[0].values() if isinstance(each, list) and each]
            opening = arrays[0] if len(arrays) == 1 else opening
        objects = [item for item in opening if isinstance(item, dict)]
        key = self._find_key(objects)
        if objects and key is None:
            keys = dict.fromkeys(key for item in objects for key in _flattened(item))
            raise self._unclear(_list_headings([Row(1, list(keys))], is_numbered=False))
        id_key = _match_key(objects, self.id_column or "id")
        for number, item in enumerate(itertools.chain(opening, items), 1):
            try:
                yield _text_of_item(number, item, key, id_key)
            except _BadRow as error:
                self._refuse(number, str(error))

    def _find_key(self, objects: list[dict[str, Any]]) -> str | None:
        if self.column:
            return _match_key(objects, self.column)
        keys = {key for name in _TEXT_HEADINGS if (key := _match_key(objects, name))}
        if not keys and all(type(value) is str for item in objects for value in item.values()):
            keys = {key for item in objects for key in item}
        return keys.pop() if len(keys) == 1 else None

    def _refuse(self, number: int, cause: str) -> None:
        if self.on_bad_row is None:
            raise JmaError(f"{self.name}, row {number}: {cause}")
        self.on_bad_row(number, cause)

    def _unclear(self, columns: str) -> ColumnError:
        cause = f"has no column {self.column!r}" if self.column else "is a table"
        return ColumnError(
            f"{self.name} {cause}. Name the column of texts with --column. "
            f"Its columns are: {columns}."
        )


def _plain(heading: str) -> str:
    return re.sub(r"[\s_\u200b-]", "", unicodedata.normalize("NFKC", heading[:1000]).casefold())


def _places(header: Row, name: str) -> list[int]:
    exact = [at for at, cell in enumerate(header.cells) if cell == name]
    return exact or [at for at, cell in enumerate(header.cells) if _plain(cell) == _plain(name)]


def _opening_rows(rows: Iterable[Row]) -> list[Row]:
    return list(itertools.islice(filter(Row.count_filled, rows), _N_OPENING_ROWS))


def _is_one_column(sample: list[Row]) -> bool:
    return 2 * sum(len(row.cells) > 1 for row in sample) < len(sample)


def _has_open_quote(cells: list[str]) -> bool:
    return any(cell.lstrip().startswith('"') and cell.count('"') % 2 for cell in cells)


def _list_headings(sample: list[Row], is_numbered: bool = True) -> str:
    """Shows the likeliest header, with the numbers that serve a table that has none."""
    cells = max(sample, key=Row.count_filled).cells if sample else []
    shown = [
        (f"{number} " if is_numbered else "") + repr(cell.strip()[:60])
        for number, cell in enumerate(cells, 1)
        if cell.strip()
    ]
    return ", ".join(shown[:100]) or "none"


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    """The keys of an object inside the item are columns too: review.body."""
    flat: dict[str, Any] = {}
    for key, value in item.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{inner}": each for inner, each in value.items()}
        else:
            flat[key] = value
    return flat


def _match_key(objects: list[dict[str, Any]], name: str) -> str | None:
    keys = Row(1, list(dict.fromkeys(key for item in objects for key in _flattened(item))))
    return next((keys.cells[at] for at in _places(keys, name)), None)


def _text_of_item(number: int, item: Any, key: str | None, id_key: str | None) -> TextRow:
    text, own_id = item, None
    if isinstance(item, dict):
        flat = _flattened(item)
        if key is None or isinstance(item.get(key), dict):
            raise _BadRow("It holds an object where a text should be.")
        text, own_id = flat.get(key), flat.get(id_key) if id_key else None
    if not isinstance(text, str | None):
        raise _BadRow(f"It holds {str(text)[:40]} where a text should be.")
    text = "" if text is None else text.replace("\r\n", "\n").replace("\r", "\n")
    own_id = str(own_id) if isinstance(own_id, str) else None
    if half := re.search("[\ud800-\udfff]", text + (own_id or "")):
        raise _BadRow(f"It holds half of a surrogate pair (\\u{ord(half[0]):x}).")
    return TextRow(number, text, own_id)
