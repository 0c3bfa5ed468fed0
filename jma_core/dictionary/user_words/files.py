"""Reads a user dictionary: lines, a table with a header, a workbook or MeCab's compiled file."""

import csv
import os
import re
import unicodedata
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from ...base.errors import JmaError
from ...base.table_cells import WORKBOOK_SIGNATURES, Row, read_sheets, split_rows
from ...base.text_files import decode_pieces, read_chunks, source_name
from ..mecab_files import VERSION, DicFile
from ..rows import BadRow
from ..system import SystemDictionary
from .foreign_files import TITLE, AmbiguousFormat, find_unsplit_rows, read_foreign, recognise
from .lines import IsPosName, LineParser, as_row, is_skipped, parse_row_line
from .listing import USUAL_VALUES, Listing, Problem, listing_of_values
from .plain_rows import plain_values

_HEADINGS = {
    heading: name
    for name, headings in {
        "surface": "surface surfaceform word term 表層形 表層 見出し 見出し語 単語 表記 用語 語句",
        "pos": "pos tag partofspeech 品詞",
        "reading": "reading yomi kana 読み よみ ヨミ 読み方 読み仮名 よみがな ふりがな フリガナ "
        "読みがな ヨミガナ 振り仮名 かな カナ",
        "note": "メモ コメント ノート カテゴリ カテゴリー ジャンル タグ",  # which are no readings
        "lemma": "lemma base baseform 原形 基本形 語彙素",
        "pronunciation": "pronunciation 発音",
        "inflection_type": "inflectiontype conjugationtype 活用型",
        "cost": "cost コスト",
        "left_id": "leftid left lid leftcontextid 左文脈id 左id 左連接id",
    }.items()
    for heading in headings.split()
}
_match_total = re.compile(
    r'"?([合総小]?計|件数|total)[":：]*[\s,;][-\d\s,;."件語]*', re.IGNORECASE
).fullmatch
_MAX_TITLE_LINES = 10
_LINES_A_SHEET = 1 << 21
_LIST, _ROWS = "a list of words", "MeCab's rows"


class WordFile(NamedTuple):
    listings: list[Listing]  # the good rows
    format: str  # as messages describe it
    sheets: tuple[str, ...] = ()  # of a workbook, whose rows are numbered on from sheet to sheet

    def place(self, line: int) -> str:
        if not self.sheets:
            return f"line {line}"
        return f"sheet {self.sheets[line // _LINES_A_SHEET]}, row {line % _LINES_A_SHEET}"


def read_word_file(
    path: str | os.PathLike[str],
    dictionary: SystemDictionary,
    encoding: str | None,
    is_pos_name: IsPosName,
    problems: list[Problem],
) -> WordFile:
    """Adds the bad rows to `problems`."""
    if _is_compiled(path):
        return WordFile(_read_compiled(DicFile(path), dictionary), "MeCab's compiled dictionary")
    name, data = source_name(path), b"".join(read_chunks(path))
    if data.startswith(WORKBOOK_SIGNATURES):
        return _read_workbook(read_sheets(data, name), is_pos_name, problems)
    lines = _decode(data, name, encoding, dictionary).split("\n")
    is_sheet = bool({".csv", ".tsv"} & {suffix.lower() for suffix in Path(path).suffixes})
    return _read_any(lines, is_sheet, is_pos_name, problems)


def _read_workbook(
    sheets: dict[str, list[Row]], is_pos_name: IsPosName, problems: list[Problem]
) -> WordFile:
    parts = []
    for rows in sheets.values():
        margin = min(next((at for at, c in enumerate(row.cells) if c), 0) for row in rows)
        lines = [""] * rows[-1].line
        for line, cells, _ in rows:
            lines[line - 1] = "\t".join(map(_as_tsv_cell, cells[margin:]))
        found: list[Problem] = []
        parts.append((_read_any(lines, True, is_pos_name, found), found))
    has_table = any(part.format != _LIST for part, _ in parts)
    listings: list[Listing] = []
    formats: dict[str, None] = {}
    for index, (part, found) in enumerate(parts):
        first = index * _LINES_A_SHEET
        if part.format == _LIST and has_table:
            problems.append(Problem(first + 1, "the sheet has no header, and is left out", False))
            continue
        formats[part.format] = None
        problems += [each._replace(line=first + each.line) for each in found]
        listings += [each._replace(line=first + each.line) for each in part.listings]
    return WordFile(listings, f"a workbook ({'; '.join(formats) or 'empty'})", (*sheets,))


def _as_tsv_cell(cell: str) -> str:
    cell = cell.strip("\n").replace("\n", "\v")  # which a note may hold, and a word may not
    return '"{}"'.format(cell.replace('"', '""')) if '"' in cell or "\t" in cell else cell


def _read_any(
    lines: list[str], is_sheet: bool, is_pos_name: IsPosName, problems: list[Problem]
) -> WordFile:
    if is_sheet:
        lines = _without_total(lines, problems)
    opening = _opening_lines(lines)
    foreign, doubt, start = None, None, 0
    try:
        foreign = recognise(lines, is_pos_name)
    except AmbiguousFormat as error:
        doubt = Problem(*error.args)
    for index in opening:
        if as_row(lines[index]):
            if _has_number_cell(lines[index]):
                break
            continue
        delimiter, names = _parse_header(lines[index], is_sheet, index == opening[0])
        if names[1:2] == ["left_id"]:
            start = index + 1
            break
        # 単語,たんご is a word, and so is よみ,読み below other words.
        is_word = foreign and foreign.fits(lines[index]) and (
            len(set(names) - {None}) < 2 or any(map(foreign.fits, lines[:index]))
        )  # fmt: skip
        if names and not is_word:
            table = _read_table(lines, index, delimiter, names, problems)
            return WordFile(list(table), "a table with a header")
    if doubt:
        problems.append(doubt)
        return WordFile([], "in doubt")
    if foreign:
        listings = list(read_foreign(foreign, lines, start, is_sheet, is_pos_name, problems))
        return WordFile(listings, foreign.form.description)
    if start:
        return WordFile(list(_read_lines(lines, start, True, is_pos_name, problems)), _ROWS)
    has_rows = any(as_row(lines[index]) and not _is_title(lines[index]) for index in opening)
    for index in opening if has_rows else ():
        # Outside a spreadsheet, a line by itself is a word.
        if not _is_title(lines[index]) or not (is_sheet or lines[index].endswith((",,", "\t\t"))):
            break
        start = index + 1
        problems.append(Problem(start, TITLE, False))
    listings = list(_read_lines(lines, start, is_sheet and has_rows, is_pos_name, problems))
    problems += find_unsplit_rows(lines, listings)
    is_list = not (listings and all(each.feature for each in listings))
    return WordFile(listings, _LIST if is_list else _ROWS)


def _is_compiled(path: str | os.PathLike[str]) -> bool:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        return file.read(8)[4:] == VERSION.to_bytes(4, "little")


def _read_compiled(file: DicFile, dictionary: SystemDictionary) -> list[Listing]:
    if file.kind != "user":
        raise JmaError(f"{file.path} is part of a system dictionary. Name its folder with -d.")
    if (file.n_left_ids, file.n_right_ids) != (dictionary.n_left_ids, dictionary.n_right_ids):
        raise JmaError(
            f"{file.path} was compiled for another system dictionary than {dictionary.name}. "
            "Choose that dictionary, or load the CSV source with -1 for its ids."
        )
    surfaces, firsts, counts = file.keys()
    words = file.tokens[["left_id", "right_id", "cost"]].tolist()
    return [
        Listing(index + 1, surface, file.feature(index) or "*", *words[index])
        for surface, first, count in zip(surfaces, firsts.tolist(), counts.tolist(), strict=True)
        for index in range(first, first + count)
        if surface
    ]


def _decode(data: bytes, name: str, encoding: str | None, dictionary: SystemDictionary) -> str:
    try:
        return "".join(decode_pieces(iter([data]), name, encoding))
    except JmaError as error:
        # In the iJMA report, the system dictionary's dicrc names the encoding of user files.
        declared = dictionary.dicrc.get("dictionary-charset", "").strip()
        if encoding or not declared or "ambiguous" not in str(error):
            raise
        try:
            return "".join(decode_pieces(iter([data]), name, declared))
        except JmaError:
            raise error from None


def _without_total(lines: list[str], problems: list[Problem]) -> list[str]:
    last = next((at for at in reversed(range(len(lines))) if not is_skipped(lines[at])), 0)
    if not (last and _match_total(lines[last])):
        return lines
    problems.append(Problem(last + 1, "the row is taken as a total, and left out", False))
    return lines[:last]


def _opening_lines(lines: list[str]) -> list[int]:
    indices = (index for index, line in enumerate(lines) if not is_skipped(line))
    return [index for index, _ in zip(indices, range(_MAX_TITLE_LINES), strict=False)]


def _has_number_cell(line: str) -> bool:
    return bool(re.search(r'[,;\t]\s*"?-?\d+"?\s*([,;\t]|$)', line))


def _is_title(line: str) -> bool:
    n_delimiters = len(re.findall("[,;\t]", line.rstrip(',;\t"')))
    return n_delimiters < 2 and not _has_number_cell(line) and line.count('"') % 2 == 0


def _parse_header(line: str, is_sheet: bool, is_first: bool) -> tuple[str, list[str | None]]:
    """Returns the delimiter and each column's meaning. A line that is no header has no columns."""
    for delimiter in sorted(",\t;", key=line.count, reverse=True):
        cells = next(csv.reader([line[:2000].replace("\0", "")], delimiter=delimiter))
        headings = [_plain_heading(cell) for cell in cells]
        names = [_HEADINGS.get(heading) for heading in headings]
        if names[1:2] == ["left_id"]:
            return delimiter, names
        # 単語 alone may be a word in a list.
        is_sure = len(set(names) - {None}) > 1 or (
            (is_sheet and is_first)
            or (is_sheet or is_first)
            and {"surface", "表層形"} & {*headings}
        )
        if "surface" in names and is_sure:
            return delimiter, names
    return ",", []


def _plain_heading(cell: str) -> str:
    return re.sub(r'\(.*\)|[\s_#*"-]', "", unicodedata.normalize("NFKC", cell).lower())


def _read_lines(
    lines: list[str],
    start: int,
    has_rows_only: bool,
    is_pos_name: IsPosName,
    problems: list[Problem],
) -> Iterator[Listing]:
    parse = LineParser(is_pos_name).parse
    for number, line in enumerate(lines[start:], start + 1):
        try:
            listing = parse(number, line)
            if listing and has_rows_only and not listing.feature:
                listing = parse_row_line(number, line)
            if listing:
                yield listing
        except BadRow as error:
            problems.append(Problem(number, str(error)))


def _read_table(
    lines: list[str], header: int, delimiter: str, names: list[str | None], problems: list[Problem]
) -> Iterator[Listing]:
    columns = {name: at for at, name in enumerate(names) if name and name != "note"}
    for name in columns:
        if names.count(name) > 1:
            problems.append(Problem(header + 1, f"two columns hold the {name}. Rename one"))
            return
    usual_cells = itemgetter(*(columns.get(name, -1) for name in USUAL_VALUES))
    other_columns = [at for name, at in columns.items() if name not in USUAL_VALUES]
    for number, cells, has_stray_quote in split_rows(lines[header + 1 :], delimiter, header + 2):
        line = lines[number - 1]
        if line == lines[header] or (not line[:1].isalnum() and is_skipped(line)):
            continue
        try:
            if has_stray_quote:
                raise BadRow("a quote is not closed, or text follows it")
            if '"' in line:
                cells = [cell.strip("\n") for cell in cells]
            if len(cells) != len(names):
                if "".join(cells[len(names) :]).strip():
                    raise BadRow(
                        f"the row has {len(cells)} cells, and the header has {len(names)}. "
                        f"Put quotes around a cell that holds {delimiter!r}"
                    )
                cells += [""] * (len(names) - len(cells))
            cells.append("")  # For the columns that the table lacks.
            is_usual = not (other_columns and any(cells[at] for at in other_columns))
            listing = plain_values(number, *usual_cells(cells)) if is_usual else None
            yield listing or listing_of_values(number, {n: cells[at] for n, at in columns.items()})
        except BadRow as error:
            problems.append(Problem(number, str(error)))
