"""The rows of other tools' user dictionaries. Each form says whether cells fit it, and reads them.

`fits` is strict, since it is the evidence for a file's format. `read` takes what it can.
"""

import functools
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ...base.kana import to_katakana
from ..rows import BadRow
from .lines import IsPosName
from .listing import Listing, clean_surface, compose_kana, listing_of_values
from .plain_rows import plain_values

_is_kana = re.compile(r"(?=.*[ァ-ヺ])[ァ-ヾ=\s]+").fullmatch
_is_number = re.compile(r"[-+−]?\d[-+\d,.\sE]*").fullmatch  # however a spreadsheet shows it
_MAX_COLUMNS = 6  # with notes
# Small ケ and カ are read in several ways, and the particles and old kana may be spelled as said.
_LOOSE_KANA = str.maketrans("ヅヂヲハヘヰヱヴ", "ズジオワエイエブ", "ヶヵケーァィゥェォ")


class Form:
    name = ""  # in a `# format:` line
    description = ""
    layout = ""
    comment_mark = ""

    def __init__(self, is_pos_name: IsPosName) -> None:
        self._is_pos_name = is_pos_name
        self.has_left_out_cells = False

    def fits(self, cells: list[str]) -> bool:
        raise NotImplementedError

    def read(self, line: int, cells: list[str]) -> Iterator[Listing]:
        raise NotImplementedError

    def _misfit(self) -> BadRow:
        return BadRow(
            f"the file is {self.description}, and this row is not {self.layout}. "
            "Mend it, or put quotes around a word that holds a comma"
        )

    def _is_pos_like(self, cell: str) -> bool:
        return "詞" in cell or self._is_pos_name(cell) or _katakana(cell) in _ime_pos()


class WordAndReading(Form):
    name, description = "readings", "a list of words and readings"
    layout = "a word, its reading in kana, and perhaps a POS"

    def fits(self, cells: list[str]) -> bool:
        if len(cells) < 2 or len(cells) > 2 and _unspaced(cells[1]) == _unspaced(cells[0]):
            return False
        return len(cells) <= _MAX_COLUMNS and _could_be_reading(cells[1], cells[0])

    def read(self, line: int, cells: list[str]) -> Iterator[Listing]:
        surface, reading, pos = [*cells, "", ""][:3]
        if len(cells) < 3 and (plain := plain_values(line, surface, "", reading, "")):
            yield plain
            return
        if reading and not _is_kana(_katakana(reading)):
            raise self._misfit()
        pos = pos if self._is_pos_like(pos) else ""
        self.has_left_out_cells |= len(cells) > 2 + bool(pos)
        yield listing_of_values(line, {"surface": surface, "reading": reading, "pos": pos})


class Janome(Form):
    name, description, layout = "janome", "Janome's simple form", "a word, a POS and a reading"

    def fits(self, cells: list[str]) -> bool:
        if len(cells) < 3 or _is_number(cells[1]) or _could_be_reading(cells[1], cells[0]):
            return False
        if len(cells) > 3:
            is_noted = len(cells) <= _MAX_COLUMNS and self._is_pos_like(cells[1])
            return is_noted and cells[0] != cells[1] and _could_be_reading(cells[2], cells[0])
        is_kana = bool(_is_kana(_katakana(cells[2])))
        return _could_be_reading(cells[2], cells[0]) or is_kana and self._is_pos_like(cells[1])

    def read(self, line: int, cells: list[str]) -> Iterator[Listing]:
        is_bad_pair = len(cells) == 2 and not self._is_pos_like(cells[1])
        if is_bad_pair or len(cells) > 3 and not self.fits(cells):
            raise self._misfit()
        self.has_left_out_cells |= len(cells) > 3
        surface, pos, reading = [*cells, "", ""][:3]
        yield _listing(line, surface, pos, reading)


class Kuromoji(Form):
    name, description, comment_mark = "kuromoji", "Kuromoji's user dictionary", "#"
    layout = "a word, its parts, their readings and a POS"

    def fits(self, cells: list[str]) -> bool:
        is_cut_word = (
            4 <= len(cells) <= _MAX_COLUMNS and _unspaced(cells[0]) == _unspaced(cells[1]) != ""
        )
        return is_cut_word and not _is_number(cells[2]) and not _is_number(cells[3])

    def read(self, line: int, cells: list[str]) -> Iterator[Listing]:
        if not 3 <= len(cells) <= _MAX_COLUMNS:
            raise self._misfit()
        surface, parts, readings = clean_surface(cells[0]), cells[1].split(), cells[2].split()
        if _unspaced(surface) != compose_kana("".join(parts)):
            raise BadRow(f"the parts {cells[1][:40]!r} do not spell the word")
        if len(parts) == 1 or not readings:
            readings = ["".join(readings)] * len(parts)
        if len(readings) != len(parts):
            raise BadRow(f"the word has {len(parts)} parts, so it needs as many readings")
        pos = "".join(cells[3:4])
        self.has_left_out_cells |= len(cells) > 4
        pieces = [_listing(line, p, pos, r) for p, r in zip(parts, readings, strict=True)]
        has_readings = all(piece.reading for piece in pieces)
        yield pieces[0]._replace(
            surface=surface,
            reading="".join(piece.reading for piece in pieces) if has_readings else "",
            cuts="\t".join(f"{p.surface} {p.reading}" for p in pieces) if len(pieces) > 1 else "",
        )


class Sudachi(Form):
    name, description, layout = "sudachi", "Sudachi's source CSV", "its 18 columns"
    _N_COLUMNS = range(13, 21)  # the last ones may be empty, and a later release adds two

    def __init__(self, is_pos_name: IsPosName) -> None:
        super().__init__(is_pos_name)
        self._rows: list[tuple[str, str]] = []  # each one's key and normalized form

    def fits(self, cells: list[str]) -> bool:
        if len(cells) not in self._N_COLUMNS or not all(map(_is_number, cells[1:4])):
            return False
        if self._is_pos_name(cells[4]) and not self._is_pos_name(cells[5]):
            return False
        # Where MeCab's features start with a POS, Sudachi's repeat the word.
        repeats_word = _folded(cells[4]) == _folded(cells[0]) and len(cells) > 14
        return repeats_word or self._is_pos_name(cells[5]) and not self._is_pos_name(cells[4])

    def read(self, line: int, cells: list[str]) -> Iterator[Listing]:
        if "\\" in "".join(cells):
            cells = list(map(_unescaped, cells))
        self._rows.append((cells[0], "".join(cells[12:13])))
        if (
            len(cells) not in self._N_COLUMNS
            or self._is_pos_name(cells[4])
            and not self.fits(cells)
        ):
            raise self._misfit()
        key, shown, (kind, form, reading, norm) = cells[0], cells[4], cells[9:13]
        tag = "-".join(level for level in cells[5:9] if level not in ("", "*"))
        word = shown if shown == key or _folded(shown) == _folded(key) else key
        lemma = word if form in ("", "*") or form.startswith("終止形") else self._base_form(cells)
        inflection = {} if kind in ("", "*") else {"lemma": lemma, "inflection_type": kind}
        listing = _listing(line, word, tag, reading, **inflection)
        if norm not in ("", "*", lemma):
            listing = listing._replace(norm=clean_surface(norm))
        yield listing
        if key != word:  # The key is in lower case, and Sudachi finds the word so too.
            yield listing._replace(surface=clean_surface(key))

    def _base_form(self, cells: list[str]) -> str:
        """A row names its base form's by its place in the file, from 0."""
        place = cells[13].removeprefix("U") if len(cells) > 13 else ""
        base = self._rows[int(place) : int(place) + 1] if re.fullmatch("[0-9]{1,9}", place) else []
        return base[0][0] if base and base[0][1] == cells[12] else cells[12]


class Ime(Form):
    name, description, comment_mark = "ime", "an IME's export", "!"
    layout = "a reading, a word and a POS"

    def fits(self, cells: list[str]) -> bool:
        if not 2 <= len(cells) <= 5 or not re.fullmatch("[ぁ-ゖーヴ]+", compose_kana(cells[0])):
            return False
        if len(cells) == 2:
            is_new = not (_is_kana(_katakana(cells[1])) or self._is_pos_like(cells[1]))
            return is_new and _could_be_reading(*cells)
        if self._is_pos_name(cells[1]) and self._is_pos_name(cells[2]):
            return False  # a word of a list, with two POS names
        return self._is_pos_like(cells[2].rstrip("*$")) and not _is_number(cells[1])

    def read(self, line: int, cells: list[str]) -> Iterator[Listing]:
        if len(cells) < 2:
            raise self._misfit()
        reading, word, name = [*cells, ""][:3]
        name = name.rstrip("*$")  # ATOK marks how a word came in.
        pos, kind, ending = _ime_pos().get(_katakana(name), (name, "", ""))
        if pos == "shortcut":
            pos, reading = "記号" if name == "顔文字" else "名詞", ""
        if ending and not word.endswith(ending):
            word, reading = word + ending, reading + ending
        if pos != "suppressed":
            yield _listing(line, word, pos, reading, inflection_type=kind)


FORMS = (Sudachi, Kuromoji, Janome, Ime, WordAndReading)


def _listing(line: int, surface: str, pos: str, reading: str, **others: str) -> Listing:
    """These tools take any text as a reading, and users repeat a Latin word there."""
    if not others and (plain := plain_values(line, surface, pos, reading, "")):
        return plain
    reading = reading if _is_kana(_katakana(reading)) else ""
    values = {"surface": surface, "pos": _unspaced(pos), "reading": reading, **others}
    return listing_of_values(line, values)


def _could_be_reading(reading: str, word: str) -> bool:
    """It is kana, and has the word's own kana in their order: はい is not read どうぞ."""
    reading, word = _katakana(reading), _katakana(word)
    if not (word and _is_kana(reading)) or len(reading) < len(re.findall("[一-鿿]", word)) / 2:
        return False
    rest = iter(reading.translate(_LOOSE_KANA))
    own = re.findall("[ァ-ヺ]", word.translate(_LOOSE_KANA))
    return all(kana in rest for kana in own) and not (_is_kana(word) and next(rest, ""))


def _katakana(text: str) -> str:
    return to_katakana(unicodedata.normalize("NFKC", text))


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", _unescaped(text)).casefold()


def _unspaced(text: str) -> str:
    return "".join(text.split())


def _unescaped(cell: str) -> str:
    """Sudachi writes a comma as \\u002c or \\u{2c}."""
    if "\\" not in cell:
        return cell
    escape = r"\\u([0-9a-fA-F]{4})|\\u\{([0-9a-fA-F]{1,5})\}"
    return re.sub(escape, lambda found: chr(int(found[1] or found[2], 16)), cell)


@functools.cache
def _ime_pos() -> dict[str, tuple[str, str, str]]:
    lines = (Path(__file__).parent / "data" / "ime-pos.tsv").read_text("utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {name: (pos, kind, end) for pos, kind, end, names in rows for name in names.split()}
