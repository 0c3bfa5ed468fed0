"""Reads the files that teach readings: any corpus, and three kinds of table."""

import itertools
import os
import re
from collections.abc import Callable, Iterator

from ...base.errors import JmaError
from ...base.kana import KANJI, is_kana, to_katakana
from ...base.text_files import read_lines
from ..corpora import Ruby, Sentence, read_corpus

_N_SAMPLE_ROWS = 20
_RUBY = re.compile(rf"(?<=[{KANJI}ヶ])\([ぁ-ヾ]+\)")
_is_spoken = re.compile(r"\W*[ぁ-ヾ][ぁ-ヾ\W]*").fullmatch


def read_labelled(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[Sentence]:
    """A whole sentence's kana comes back as one ruby over all of it."""
    layout = table_layout(path, encoding)
    if layout is None:
        yield from read_corpus(path, encoding)
        return
    for number, row in _rows(path, encoding):
        sentence = _LAYOUTS[layout](row)
        if sentence is not None:
            yield sentence
        elif number > 1:  # the first line may name the columns
            raise JmaError(
                f"{path}, line {number}: this row does not fit the others, which give {layout}. "
                "Mend it or take it out."
            )


def table_layout(path: str | os.PathLike[str], encoding: str | None = None) -> str | None:
    """Returns the name of the layout that most of the first rows have, if any."""
    if os.fspath(path).endswith(".spacy"):
        return None
    sample = [row for _, row in itertools.islice(_rows(path, encoding), _N_SAMPLE_ROWS)]
    for layout, parse in _LAYOUTS.items():
        if sample and 2 * sum(parse(row) is not None for row in sample) >= len(sample):
            return layout
    return None


def _rows(path: str | os.PathLike[str], encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        is_comment = line.startswith("#") and "\t" not in line
        if line.strip() and not is_comment:
            yield number, [_unquoted(field) for field in line.strip("\t ").split("\t")]


def _unquoted(field: str) -> str:
    is_quoted = len(field) > 1 and field[0] == field[-1] == '"'
    return field[1:-1].replace('""', '"') if is_quoted else field


def _whole_sentence(row: list[str]) -> Sentence | None:
    if len(row) not in (2, 3) or not _is_spoken(row[-1]):
        return None
    text = _RUBY.sub("", row[-2])
    return Sentence(text, rubies=[Ruby(0, len(text), to_katakana(row[-1]))]) if text else None


def _word_by_index(row: list[str]) -> Sentence | None:
    if len(row) != 4 or not row[1].strip().isdecimal() or not is_kana(row[2].strip()):
        return None
    words, index = row[3].split(" "), int(row[1][:9]) - 1
    if words[index : index + 1] != [row[0]]:
        return None
    start = len("".join(words[:index]))
    ruby = Ruby(start, start + len(row[0]), to_katakana(row[2].strip()))
    return Sentence("".join(words), rubies=[ruby])


def _word_by_offset(row: list[str]) -> Sentence | None:
    if len(row) != 5 or not row[3].strip().isdecimal() or not is_kana(row[2].strip()):
        return None
    start = int(row[3][:9])
    if not row[1] or not row[4].startswith(row[1], start):
        return None
    return Sentence(row[4], rubies=[Ruby(start, start + len(row[1]), to_katakana(row[2].strip()))])


SENTENCE_READINGS = "a sentence and its kana"
_LAYOUTS: dict[str, Callable[[list[str]], Sentence | None]] = {
    SENTENCE_READINGS: _whole_sentence,
    "a word, its number, its reading and the sentence's words": _word_by_index,
    "an id, a word, its reading, its offset and the sentence": _word_by_offset,
}
