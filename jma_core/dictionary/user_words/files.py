"""Reads a user dictionary: a list of lines, a table with a header, or MeCab's compiled file."""

import csv
import os
import re
import unicodedata
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

from ...base.errors import JmaError
from ...base.text_files import read_text
from ..mecab_files import VERSION, DicFile
from ..rows import BadRow
from ..system import SystemDictionary
from .lines import IsPosName, LineParser, as_row, is_skipped, parse_row_line
from .listing import USUAL_VALUES, Listing, Problem, listing_of_values
from .plain_rows import plain_values

_HEADINGS = {
    heading: name
    for name, headings in {
        "surface": "surface surfaceform word term 表層形 表層 見出し 見出し語 単語 表記 用語 語句",
        "pos": "pos tag partofspeech 品詞",
        "reading": "reading yomi kana 読み よみ ヨミ 読み方 読み仮名 よみがな ふりがな フリガナ",
        "lemma": "lemma base baseform 原形 基本形 語彙素",
        "pronunciation": "pronunciation 発音",
        "inflection_type": "inflectiontype conjugationtype 活用型",
        "cost": "cost コスト",
        "left_id": "leftid left lid leftcontextid 左文脈id 左id 左連接id",
    }.items()
    for heading in headings.split()
}
_MAX_TITLE_LINES = 10


def read_listings(
    path: str | os.PathLike[str],
    dictionary: SystemDictionary,
    encoding: str | None,
    is_pos_name: IsPosName,
    problems: list[Problem],
) -> list[Listing]:
    """Returns the good rows, and adds the others to `problems`."""
    if _is_compiled(path):
        return _read_compiled(DicFile(path), dictionary)
    lines = _read_text(path, encoding, dictionary).split("\n")
    is_sheet = bool({".csv", ".tsv"} & {suffix.lower() for suffix in Path(path).suffixes})
    opening = _opening_lines(lines)
    for index in opening:
        if as_row(lines[index]):
            if _has_number_cell(lines[index]):
                break
            continue
        delimiter, names = _parse_header(lines[index], is_sheet, index == opening[0])
        if names[1:2] == ["left_id"]:
            return list(_read_lines(lines, index + 1, True, is_pos_name, problems))
        if names:
            return list(_read_table(lines, index, delimiter, names, problems))
    start = 0
    has_rows = any(as_row(lines[index]) and not _is_title(lines[index]) for index in opening)
    for index in opening if has_rows else ():
        # Outside a spreadsheet, a line by itself is a word.
        if not _is_title(lines[index]) or not (is_sheet or lines[index].endswith((",,", "\t\t"))):
            break
        start = index + 1
        problems.append(Problem(start, "the line is no row, and is taken as a title", False))
    return list(_read_lines(lines, start, is_sheet and has_rows, is_pos_name, problems))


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


def _read_text(
    path: str | os.PathLike[str], encoding: str | None, dictionary: SystemDictionary
) -> str:
    try:
        return read_text(path, encoding)
    except JmaError as error:
        # In the iJMA report, the system dictionary's dicrc names the encoding of user files.
        declared = dictionary.dicrc.get("dictionary-charset", "").strip()
        if encoding or not declared or "ambiguous" not in str(error):
            raise
        try:
            return read_text(path, declared)
        except JmaError:
            raise error from None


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
    columns = {name: at for at, name in enumerate(names) if name}
    for name in columns:
        if names.count(name) > 1:
            problems.append(Problem(header + 1, f"two columns hold the {name}. Rename one"))
            return
    usual_cells = itemgetter(*(columns.get(name, -1) for name in USUAL_VALUES))
    other_columns = [at for name, at in columns.items() if name not in USUAL_VALUES]
    for number, cells in _table_rows(lines, header + 1, delimiter, problems):
        line = lines[number - 1]
        if line == lines[header] or (not line[:1].isalnum() and is_skipped(line)):
            continue
        try:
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


def _table_rows(
    lines: list[str], index: int, delimiter: str, problems: list[Problem]
) -> Iterator[tuple[int, list[str]]]:
    """Yields each row's line number and cells. A quoted cell, such as a note, may span lines."""
    while index < len(lines):
        index += 1
        if '"' not in lines[index - 1]:
            yield index, lines[index - 1].split(delimiter)
            continue
        rest = (
            _without_padding(lines[at], delimiter) + "\n" for at in range(index - 1, len(lines))
        )
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error:
            problems.append(Problem(index, "a quote is not closed, or text follows it"))
        else:
            yield index, [cell.strip("\n") for cell in cells]
            index += reader.line_num - 1


def _without_padding(line: str, delimiter: str) -> str:
    line = re.sub(f'"[ \xa0\u3000]+(?={delimiter}|$)', '"', line)
    return re.sub(f'(^|{delimiter})[\xa0\u3000]+"', r'\1"', line)
