"""Tells by its content which tool a user dictionary with no header is for, and reads it."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ...base.kana import is_kana
from ...base.table_cells import DELIMITERS, split_rows
from ..rows import BadRow
from .foreign_rows import FORMS, Form, Ime, WordAndReading
from .lines import IsPosName, as_row, is_skipped, parse_line
from .listing import SPACES, Listing, Problem, unknown_pos_problem

TITLE = "the line is no row, and is taken as a title"
_N_SAMPLED_LINES = 300
_MAX_TITLE_LINES = 10
_PADDING = SPACES + "\x1a"
_match_choice = re.compile(r'["\s]*#+\s*format\s*[:=]\s*(\w+)["\s,;]*', re.IGNORECASE).fullmatch
_match_ime_banner = re.compile(r'"?!+(Microsoft IME|Format:|ATOK_|\s*Dictionary File)').match
_find_delimiter = re.compile(f"[{DELIMITERS}]").search
_THOUSANDS_COMMA = re.compile(r"(?<=\d),(?=\d{3}(?![\d,]|\.0,))|(?<=\d),(?=\d{3},\d{3}\D)")


class AmbiguousFormat(Exception):
    """The line and the cause."""


class ForeignFile(NamedTuple):
    form: Form
    delimiter: str

    def fits(self, line: str) -> bool:
        return self.form.fits(_cells(line, self.delimiter))


def recognise(lines: list[str], is_pos_name: IsPosName) -> ForeignFile | None:
    """Returns None for a list of our own, or MeCab's rows."""
    forms = [form(is_pos_name) for form in FORMS]
    chosen = _chosen_name(lines)
    if chosen == "list":
        return None
    forms = [form for form in forms if chosen in (None, form.name)]
    delimited = (each for each in enumerate(lines, 1) if _find_delimiter(each[1]))
    sample = dict(itertools.islice(delimited, _N_SAMPLED_LINES))
    votes: Counter[ForeignFile] = Counter()
    first_lines: dict[ForeignFile, int] = {}
    n_others = 0
    for number, line in sample.items():
        if is_skipped(line) or line.startswith(("!", "#")):
            continue
        files = (ForeignFile(f, each) for each in DELIMITERS if each in line for f in forms)
        fitting = [file for file in files if file.fits(line)]
        votes.update(fitting)
        for file in fitting:
            first_lines.setdefault(file, number)
        # What stands above the first row may be a title.
        if not fitting and (votes or as_row(line)):
            n_others += bool(as_row(line)) or len(_cells(line, ",")) > 1
    ranked = votes.most_common(2)
    if chosen:
        delimiter = max(DELIMITERS, key="".join(sample.values()).count)
        return ranked[0][0] if ranked else ForeignFile(forms[0], delimiter)
    if not ranked or ranked[0][1] < n_others:
        return None
    best, n_votes = ranked[0]
    if len(ranked) > 1 and ranked[1][1] == n_votes and (other := ranked[1][0].form) != best.form:
        raise AmbiguousFormat(
            first_lines[best],
            f"the file fits two formats: {best.form.description} ({best.form.layout}), and "
            f"{other.description} ({other.layout}). To choose, start it with the line "
            f"`# format: {best.form.name}` or `# format: {other.name}`",
        )
    # ああ,無情 is one word, unless the whole file is like it.
    if isinstance(best.form, Ime) and len(_cells(sample[first_lines[best]], ",")) == 2:
        n_lines = sum(not is_skipped(line) for line in lines[:_N_SAMPLED_LINES])
        if best.delimiter == "," and n_votes < max(2, n_lines / 2):
            return None
    return best


def find_unsplit_rows(lines: list[str], listings: list[Listing]) -> list[Problem]:
    """Warns of a list whose words mostly look like rows, though of no format that we know."""
    sample = listings[:_N_SAMPLED_LINES]
    rows = [
        each.line
        for each in sample
        if each.surface == lines[each.line - 1].strip(SPACES)
        and re.search(r"[,;](?! )", _THOUSANDS_COMMA.sub("", each.surface))
    ]
    if len(rows) < 2 or 2 * len(rows) <= len(sample) or _chosen_name(lines):
        return []
    cause = (
        "each line is taken as one word. If this is a table, give it a header such as "
        "surface,reading,pos. If not, start it with the line `# format: list`"
    )
    return [Problem(rows[0], cause, False)]


def _chosen_name(lines: list[str]) -> str | None:
    names = ["list", *(form.name for form in FORMS)]
    for line in lines[:_MAX_TITLE_LINES]:
        if (choice := _match_choice(line)) and choice[1].lower() in names:
            return choice[1].lower()
    return Ime.name if any(map(_match_ime_banner, lines[:_MAX_TITLE_LINES])) else None


def read_foreign(
    file: ForeignFile,
    lines: list[str],
    start: int,
    is_sheet: bool,
    is_pos_name: IsPosName,
    problems: list[Problem],
) -> Iterator[Listing]:
    form, delimiter = file
    opening = range(start, min(len(lines), start + 3 * _MAX_TITLE_LINES))
    first_row = next((index for index in opening if file.fits(lines[index])), start)
    # Among words and readings, a cell by itself is a word, unless the sheet has no other like it.
    below = (line for line in lines[first_row:][:_N_SAMPLED_LINES] if not is_skipped(line))
    has_titles = not isinstance(form, WordAndReading) or (
        is_sheet and all(len(_cells(line, delimiter)) > 1 for line in below)
    )
    lines_of_unknown_pos: dict[str, list[int]] = {}
    for index in range(start, len(lines)):
        line, number = lines[index], index + 1
        if line[:1] < "\u3041" and is_skipped(line):  # which no kana or kanji starts
            continue
        cells = _cells(line, delimiter)
        if not cells or _is_comment(form, cells):
            continue
        try:
            if has_titles and index < first_row and len(cells) == 1:
                raise BadRow("a title")
            if '"' in line and delimiter != "\t" and _has_open_quote(line, delimiter):
                raise BadRow("a quote is not closed. A row must stand on one line")
            if own := _own_listing(file, number, line, cells, is_pos_name):
                yield own
            else:
                for listing in form.read(number, cells):
                    if listing.pos and not is_pos_name(listing.pos):
                        lines_of_unknown_pos.setdefault(listing.pos, []).append(number)
                        listing = listing._replace(pos="N" if is_pos_name("N") else "")
                    yield listing
        except BadRow as error:
            if index < first_row and len(cells) < 3:
                problems.append(Problem(number, TITLE, False))
            else:
                problems.append(Problem(number, str(error)))
    if form.has_left_out_cells:
        cause = "some columns are left out. A header, such as surface,reading,lemma, can name them"
        problems.append(Problem(first_row + 1, cause, False))
    problems += unknown_pos_problem(lines_of_unknown_pos, "a noun is used")


def _is_comment(form: Form, cells: list[str]) -> bool:
    is_marked = bool(form.comment_mark) and cells[0].startswith(form.comment_mark)
    return is_marked and not (isinstance(form, Ime) and len(cells) > 2) and not form.fits(cells)


def _has_open_quote(line: str, delimiter: str) -> bool:
    return line.count('"') % 2 == 1 and bool(re.search(f'(^|{delimiter}) *"[^"]*$', line))


def _own_listing(
    file: ForeignFile, number: int, line: str, cells: list[str], is_pos_name: IsPosName
) -> Listing | None:
    """Among words and readings, the lines of a list keep their meaning."""
    if not isinstance(file.form, WordAndReading) or len(cells) == 2 and is_kana(cells[1]):
        return None
    if len(cells) == 1 or as_row(line):
        return parse_line(number, line.rstrip(SPACES + ",;"), is_pos_name)
    has_names = all(map(is_pos_name, " ".join(cells[1:]).split()))
    return parse_line(number, line, is_pos_name) if has_names and file.delimiter == "\t" else None


def _cells(line: str, delimiter: str) -> list[str]:
    """Without padding, or empty cells at the end. The comma of 1,000円札 parts nothing."""
    if '"' in line:
        cells = next(split_rows([line], delimiter)).cells
    elif delimiter == "," and line.count(",") < 8 and _THOUSANDS_COMMA.search(line):
        cells = [cell.replace("\n", ",") for cell in _THOUSANDS_COMMA.sub("\n", line).split(",")]
    else:
        cells = line.split(delimiter)
    cells = [cell.strip(_PADDING) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
