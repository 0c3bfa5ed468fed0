"""Words and their classes. docs/case-frames.md gives the file formats."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..base.atomic import write_atomically
from ..base.errors import JmaError
from ..base.kana import KANJI
from ..base.text_files import read_lines, source_name

VERB_ROOT = "動詞"
MAX_LEVELS = 8

_VARIANT_MARK = "="
_BUNRUI_NUMBER = re.compile(r"[1-4]\.\d{3,4}")
_BUNRUI_COLUMNS = 15
_BUNRUI_NOTES = re.compile(r"[(〔].*?[)〕]|[-−…]")
# A shorter run of kana at the end of a word is more often chance than a word.
_HEAD = re.compile(f".*[{KANJI}].*|[ァ-ヺー]{{3,}}|さん|さま|くん|ちゃん")
_LONGEST_HEAD = 12


def plain_spelling(word: str) -> str:
    return unicodedata.normalize("NFKC", word).strip()


def is_verb_path(path: str) -> bool:
    return path.partition("/")[0] == VERB_ROOT


def ancestors(path: str) -> list[str]:
    """具体物/動物 gives 具体物 and 具体物/動物."""
    levels = path.split("/")
    return ["/".join(levels[:depth]) for depth in range(1, len(levels) + 1)]


class Thesaurus:
    """Gives each word its class paths, such as 具体物/人工物/食べ物, and its usual spelling."""

    def __init__(
        self, paths: Mapping[str, Iterable[str]], variants: Mapping[str, str] | None = None
    ) -> None:
        self._paths = {word: tuple(classes) for word, classes in paths.items()}
        self._variants = dict(variants or {})

    @classmethod
    def read(cls, path: str | os.PathLike[str], encoding: str | None = None) -> "Thesaurus":
        """Reads our plain format or Bunrui Goi Hyo's, whichever the file is in."""
        paths: dict[str, dict[str, None]] = {}
        variants = {}
        for number, line in enumerate(read_lines(path, encoding), 1):
            if not line.strip(" \t,\u3000\x1a") or line.lstrip().startswith("#"):
                continue
            try:
                for word, value in _read_line(line):
                    if value.startswith(_VARIANT_MARK):
                        variants[word] = value[1:].strip()
                    else:
                        paths.setdefault(word, {})[value] = None
            except (ValueError, csv.Error) as error:
                raise JmaError(f"{source_name(path)}, line {number}: {error}.") from None
        if not paths:
            raise JmaError(f"{source_name(path)} gives no word a class. Add lines like: 犬\t動物")
        return cls(paths, variants)

    def write(self, path: str | os.PathLike[str]) -> None:
        rows = [(word, *classes) for word, classes in self._paths.items()]
        rows += [(word, _VARIANT_MARK + usual) for word, usual in self._variants.items()]
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(sorted(rows))
        write_atomically(path, text.getvalue())

    def classes(self, word: str) -> tuple[str, ...]:
        """The paths of a listed word, or of the word that it is a spelling of."""
        word = plain_spelling(word)
        return self._paths.get(word) or self._paths.get(self._variants.get(word, ""), ())

    def __len__(self) -> int:
        return len(self._paths.keys() | self._variants.keys())

    def _usual_spelling(self, word: str, *, verb: bool) -> str:
        usual = self._variants.get(word)
        if usual is None:
            return word
        # さる is both 猿 and 去る.
        paths = self._paths.get(usual, ())
        return usual if not paths or any(is_verb_path(path) == verb for path in paths) else word

    def _paths_of(self, word: str, *, verb: bool) -> list[str]:
        if word in self._variants:
            word = self._usual_spelling(word, verb=verb)
        paths = self._paths.get(word)
        return [path for path in paths if is_verb_path(path) == verb] if paths else []

    def _head_of(self, noun: str) -> str | None:
        """The noun's usual spelling, or that of the longest listed noun that it ends in."""
        for start in [0, *range(max(1, len(noun) - _LONGEST_HEAD), len(noun))]:
            end = noun[start:]
            if start and not _HEAD.fullmatch(end):
                continue
            if self._paths_of(end, verb=False):
                return self._usual_spelling(end, verb=False)
        return None

    def _content(self) -> dict[str, Any]:
        senses = {paths: index for index, paths in enumerate(sorted(set(self._paths.values())))}
        words, variants = sorted(self._paths), sorted(self._variants)
        return {
            "senses": list(senses),
            "words": words,
            "word_senses": np.array([senses[self._paths[word]] for word in words], np.uint32),
            "variants": variants,
            "usual": [self._variants[word] for word in variants],
        }

    @classmethod
    def _from_content(cls, content: dict[str, Any]) -> "Thesaurus":
        senses = [tuple(paths) for paths in content["senses"]]
        word_senses = map(senses.__getitem__, content["word_senses"].tolist())
        thesaurus = cls({})
        thesaurus._paths = dict(zip(content["words"], word_senses, strict=True))
        thesaurus._variants = dict(zip(content["variants"], content["usual"], strict=True))
        return thesaurus


def _read_line(line: str) -> Iterator[tuple[str, str]]:
    """Yields (word, path), or (word, "=usual spelling")."""
    if "\t" in line or "," in line:
        fields = next(csv.reader([line], delimiter="\t" if "\t" in line else ","))
    else:
        fields = line.split()
    fields = [plain_spelling(field) for field in fields]
    if len(fields) >= _BUNRUI_COLUMNS and fields[7] == "分類番号":
        return
    if len(fields) >= _BUNRUI_COLUMNS and _BUNRUI_NUMBER.fullmatch(fields[7]):
        yield from _bunrui_entry(fields[12], fields[7], fields[8], fields[4:7])
        return
    if len(fields) >= 4 and _BUNRUI_NUMBER.fullmatch(fields[2]) and fields[3].isdigit():
        yield from _bunrui_entry(fields[1], fields[2], fields[3], ["", "", ""])
        return
    word, values = fields[0], [field for field in fields[1:] if field]
    if not word or not values or word.startswith("#"):
        raise ValueError("a line needs a word, a tab and a class path, such as 動物/哺乳類")
    for value in values:
        levels = [level.strip() for level in value.split("/")]
        if not all(levels) or value == _VARIANT_MARK:
            raise ValueError(f"{value!r} has an empty class name")
        if len(levels) > MAX_LEVELS:
            raise ValueError(f"a class path has at most {MAX_LEVELS} levels")
        yield word, "/".join(levels)


def _bunrui_entry(
    heading: str, number: str, paragraph: str, names: list[str]
) -> Iterator[tuple[str, str]]:
    word = _BUNRUI_NOTES.sub("", heading).strip()
    division, section, item = (name.replace("/", "・") for name in names)
    levels = [number[:3] + division, number[:4] + section, number + item, paragraph]
    # Parts 3 and 4 hold adjectives, adverbs and conjunctions.
    if word and word != "*" and number[0] in "12":
        yield word, "/".join(filter(None, [VERB_ROOT if number[0] == "2" else "", *levels]))
