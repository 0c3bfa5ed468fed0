"""Reads parallel text and seed dictionaries from users' files."""

import csv
import io
import re

from ..base.errors import JmaError, check_choice
from ..base.text_files import Source, read_chunks, read_text, source_name
from .tmx import declared_encoding, is_tmx, read_tmx

LANGUAGES = ("ja", "ko")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_HEADINGS = {"english", "en", "gloss", "glosses", "translation", "英語", "영어"}

Pair = tuple[str, str]


def read_pairs(
    path: Source, english_path: Source | None = None, *, lang: str, encoding: str | None = None
) -> list[Pair]:
    """Reads a table or TMX, or two files whose lines match. Every line gives one pair."""
    check_choice("lang", lang, LANGUAGES)
    name, text = source_name(path), _read(path, lang, encoding)
    if english_path is not None:
        source, english = _lines(text), _lines(_read(english_path, lang, encoding))
        if len(source) != len(english):
            raise JmaError(
                f"{name} has {len(source)} lines, but {source_name(english_path)} has "
                f"{len(english)}. Each line must translate the same line of the other file."
            )
        return list(zip(source, english, strict=True))
    if is_tmx(text):
        return read_tmx(text, lang, name)
    return [(row[0], row[1]) for row in _rows(text, name)]


def read_seed_dictionary(path: Source, lang: str, encoding: str | None = None) -> list[Pair]:
    """Reads rows of (word, glosses) or (word, POS, glosses), or a glossary with a header."""
    rows = _rows(_read(path, lang, encoding), source_name(path))
    rows = [row for row in rows if sum(map(bool, row)) > 1]
    headed = [k for k, cell in enumerate(rows[0] if rows else ()) if cell.lower() in _HEADINGS]
    pairs = []
    for row in rows[bool(headed) :]:
        column = headed[0] if headed else max(k for k, cell in enumerate(row) if cell)
        glosses = re.sub(r"\([^()]*\)", "", row[column]) if column < len(row) else ""
        word = row[0 if column else 1]
        pairs += [(word, gloss.strip()) for gloss in re.split("[,;]", glosses) if gloss.strip()]
    return pairs


def _read(path: Source, lang: str, encoding: str | None) -> str:
    file = io.BytesIO(data := b"".join(read_chunks(path)))
    file.name = source_name(path)
    encoding = encoding or declared_encoding(data)
    if encoding is None and lang == "ko" and _is_legacy_korean(data):
        encoding = "cp949"  # which would otherwise pass for EUC-JP
    return read_text(file, encoding)


def _is_legacy_korean(data: bytes) -> bool:
    def decodes(codec: str) -> bool:
        try:
            data.decode(codec)
        except UnicodeDecodeError:
            return False
        return True

    return b"\0" not in data and not decodes("utf-8") and decodes("cp949")


def _lines(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n") if text else []


def _rows(text: str, name: str) -> list[list[str]]:
    """Each row has two cells or more."""
    if re.search(r"\.csv(\.\w+)?$", name, re.IGNORECASE) and "\t" not in text.partition("\n")[0]:
        rows = _csv_rows(text, name)
    else:
        rows = _unquoted([line.split("\t") for line in _lines(text)])
    if text.strip() and all(len(row) < 2 for row in rows):
        raise JmaError(
            f"{name} has only one column. Put a tab between each text and its English, "
            "or end the name of a comma-separated file in .csv."
        )
    return [[cell.strip(" ") for cell in row] + [""] * (2 - len(row)) for row in rows]


def _csv_rows(text: str, name: str) -> list[list[str]]:
    delimiter = ""
    if found := re.match("sep=(.)\n", text):
        delimiter, text = found[1], text[found.end() :]
    # The delimiter follows the source text, which seldom holds either mark unquoted.
    firsts = re.findall(r'^(?:"(?:[^"]|"")*"|[^,;\n]*)([,;])', text[:100_000], re.MULTILINE)
    delimiter = delimiter or max(",;", key=firsts.count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return [[cell.replace("\n", " ") for cell in row] for row in reader]
    except csv.Error as error:
        raise JmaError(
            f"{name}, line {reader.line_num}: {error}. Check the quotation marks up to there."
        ) from error


def _unquoted(rows: list[list[str]]) -> list[list[str]]:
    """Undoes a spreadsheet's quoting. Quoted speech in a plain file keeps its marks."""
    all_quoted = all(_QUOTED.fullmatch(cell) for row in rows for cell in row[:2] if cell)
    for row in rows:
        for k, cell in enumerate(row):
            if (all_quoted or '""' in cell) and _QUOTED.fullmatch(cell):
                row[k] = cell[1:-1].replace('""', '"')
    return rows
