"""Parses a line of a user dictionary that has no header, in any of the iJMA report's forms."""

import re
from collections.abc import Callable

from ...lattice.entry import split_csv
from ..rows import BadRow, join_csv, parse_row
from .listing import SPACES, Listing, check_cost, clean_surface, compose_kana
from .plain_rows import is_latin, plain_line

IsPosName = Callable[[str], bool]

_NUMBER = r"\s*(?:[-+−－]?\d+)?\s*"
_match_spaced_row = re.compile(
    rf'("(?:[^"]|"")*"|[^,]+?)\s+([-+−－]?\d*,{_NUMBER},{_NUMBER},.*)'
).fullmatch
_match_row_start = re.compile(rf'\s*(?:"(?:[^"]|"")*"|[^,]*),{_NUMBER},{_NUMBER},{_NUMBER},').match
_match_quoted = re.compile(r'"((?:[^"]|"")*)"(?:\s+(.*))?').fullmatch
_find_padding = re.compile(
    f'[{SPACES}],|,[{SPACES}]|^[{SPACES}]|[{SPACES},]$|["\0\u3099\u309a]'
).search
_match_remark = re.compile(r"#+(\s|$)|sep=.?$|```[a-z]*$").match
_is_code_like = re.compile("[A-Za-zＡ-Ｚａ-ｚ][A-Za-zＡ-Ｚａ-ｚ_-]*").fullmatch
_NOT_NAMES_AFTER_LATIN = frozenset("ADFIJOP")  # Vitamin D is no adverb.


def is_skipped(line: str) -> bool:
    """A hashtag is a word, so a comment needs a space after its #."""
    text = line.strip(SPACES)
    return not text.strip(SPACES + ',;"\x1a\x0c') or bool(_match_remark(text))


class LineParser:
    def __init__(self, is_pos_name: IsPosName) -> None:
        self._is_pos_name = is_pos_name
        self._pos_of_names: dict[tuple[str, bool], str] = {}

    def parse(self, number: int, line: str) -> Listing | None:
        """Returns None for a blank line or a comment."""
        listing = plain_line(number, line, self._pos_of_names)
        if listing is None:
            listing = parse_line(number, line, self._is_pos_name)
            if listing and listing.pos and line.startswith(surface := listing.surface):
                self._pos_of_names[line[len(surface) :], is_latin(surface[-1])] = listing.pos
        return listing


def parse_line(number: int, line: str, is_pos_name: IsPosName) -> Listing | None:
    if is_skipped(line):
        return None
    text = line.strip(SPACES)
    row = as_row(line)
    if row is None and _is_broken_row(text, is_pos_name):
        row = text
    if row is not None:
        return parse_row_line(number, row)
    surface, names = _split_names(text, is_pos_name)
    return Listing(number, clean_surface(surface), pos="\t".join(names))


def as_row(line: str) -> str | None:
    """Returns the line with commas between its fields, if it starts as a MeCab row does."""
    if _match_row_start(line):
        return line
    for delimiter in "\t;":
        if line.count(delimiter) >= 4:
            row = join_csv(_split_at(line, delimiter))
            if _match_row_start(row) and not re.fullmatch(".*?,,,,+", row):
                return row
    spaced = _match_spaced_row(line.strip(SPACES)) if "," in line else None
    return f"{spaced[1]},{spaced[2]}" if spaced else None


def _split_at(line: str, delimiter: str) -> list[str]:
    swap = str.maketrans(f",{delimiter}", f"{delimiter},")
    return [cell.translate(swap) for cell in split_csv(line.translate(swap))]


def _is_broken_row(text: str, is_pos_name: IsPosName) -> bool:
    """Tells a row with a fault from a word with a comma, such as 1,000円 or Yahoo, Inc."""
    if re.search(r"，[-−－]?\d*，[-−－]?\d*，", text):
        raise BadRow("the row has full-width commas. Write ASCII commas between its fields")
    if "," not in text:
        return False
    last = text.split()[-1]
    if _match_quoted(text) or (last != text and "," in last and is_pos_name(last)):
        return False
    cells = split_csv(re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", text))
    has_numbers = any(re.fullmatch(r"-?\d+", cell) for cell in cells[2:4])
    if len(cells) > 1 and is_pos_name(cells[1].strip()) and not has_numbers:
        raise BadRow(
            "the row has no ids and no cost. Write surface,-1,-1,0,features, or put the header "
            "surface,pos,reading,lemma above the table"
        )
    return len(cells) > 3 or (len(cells) > 1 and bool(re.fullmatch(_NUMBER, cells[1])))


def parse_row_line(number: int, line: str) -> Listing:
    surface, left_id, right_id, cost, feature = parse_row(line)
    # A row is the one way to list white space itself.
    if not surface or surface.strip(SPACES) or left_id is None:
        surface = clean_surface(surface)
    if feature.count('"') % 2 and re.search(r'(^|,)\s*"[^"]*$', feature):
        raise BadRow("a quote is not closed. A row must stand on one line")
    if _find_padding(feature):
        if "\0" in feature:
            raise BadRow("the row holds a NUL character")
        fields = [field.strip(SPACES) or field for field in split_csv(feature.rstrip(" \t,"))]
        feature = compose_kana(join_csv(fields))
    if not feature.strip(SPACES):
        raise BadRow("the row has no features. Write a part of speech after the cost")
    return Listing(number, surface, feature, left_id, right_id, check_cost(cost))


def _split_names(text: str, is_pos_name: IsPosName) -> tuple[str, list[str]]:
    """Quotes or a tab say where the word ends. Otherwise it may hold spaces."""
    if quoted := _match_quoted(text):
        return quoted[1].replace('""', '"'), (quoted[2] or "").split()
    if "\t" in text:
        surface, _, names = text.partition("\t")
        return surface, names.split()
    parts = list(re.finditer(r"\S+", text))
    for k in range(1, len(parts)):
        surface, rest = text[: parts[k - 1].end()], [part[0] for part in parts[k:]]
        if _are_names(surface, rest, is_pos_name):
            return surface, rest
    return text, []


def _are_names(surface: str, rest: list[str], is_pos_name: IsPosName) -> bool:
    """Wrong names count too, where they can be told from the rest of a word: 眞人 NX."""
    first = rest[0]
    if not all(_is_code_like(part) or part.endswith("詞") or is_pos_name(part) for part in rest):
        return False
    if not is_latin(surface[-1]) or not _is_code_like(first):
        # In 東京 Midtown, a capital and small letters make a word.
        return is_pos_name(first) or not (first.istitle() and len(first) > 1 and first.isascii())
    return first.isupper() and first not in _NOT_NAMES_AFTER_LATIN and is_pos_name(first)
