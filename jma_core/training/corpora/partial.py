"""Partly labelled text, a sentence a line. docs/corpus-formats.md describes the marks."""

import re
from collections.abc import Iterable, Iterator

from ...base.kana import to_katakana
from .sentence import FormatError, Ruby, Sentence, Word, split_tag

VERSION = 1
HEADER = f"# jma-partial {VERSION}"
HEADER_LINE = re.compile(r"\s*#\s*jma-partial\s+(\d{1,9})\s*$")

_KANJI = "々〆〇ヶ\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff\ufe00-\ufe0f\U000e0100-\U000e01ef"
_KANA = "[ぁ-ゖゝゞァ-ヾ]+"
ANGLE_RUBY = re.compile(f"《({_KANA})》")
ROUND_RUBY = re.compile(rf"(?<=[{_KANJI}])\(({_KANA})\)")
# With no ｜, a ruby covers the run of one script before it. This matches the text reversed.
_RUBY_BASE = re.compile(f"[{_KANJI}]+|[ァ-ヾ]+|[ぁ-ゞ]+|[0-9A-Za-z０-９Ａ-Ｚａ-ｚ]+|\\S")
_PIECE = re.compile(
    rf"\\(?P<escaped>.)|《(?P<ruby>{_KANA})》|(?P<mark>[\[\]/|^｜\\])|(?P<text>.[^\[\]/|^｜\\《]*)"
)
_UNESCAPED = {"n": "\n", "r": "\r", "t": "\t"}
_ESCAPED = {ord(mark): f"\\{mark}" for mark in "[]|^｜\\《\ufeff"} | {
    ord(character): f"\\{letter}" for letter, character in _UNESCAPED.items()
}


def read(lines: Iterable[str]) -> Iterator[Sentence]:
    for number, line in enumerate(lines, 1):
        header = HEADER_LINE.match(line)
        if header and int(header[1]) > VERSION:
            raise FormatError(
                number, f"the format's version is {header[1]}. Upgrade spacy-jma to read it."
            )
        if line.strip() and not line.lstrip().startswith("#"):
            sentence_id, marked = _split_id(line)
            yield _LineParser(number).parse(marked, sentence_id)


def read_ruby(lines: Iterable[str]) -> Iterator[Sentence]:
    """Text with rubies and no other marks, as Aozora Bunko writes it, or as 漢字(かんじ)."""
    for line in lines:
        sentence_id, marked = _split_id(line)
        marked = re.sub("［＃[^］]*］", "", marked)
        *pieces, rest = (ANGLE_RUBY if "《" in marked else ROUND_RUBY).split(marked)
        text, rubies = "", []
        for before, reading in zip(pieces[::2], pieces[1::2], strict=True):
            lead, mark, base = before.rpartition("｜")
            text += lead + base
            if length := len(base) if mark else _base_length(base):
                rubies.append(Ruby(len(text) - length, len(text), to_katakana(reading)))
        if (text + rest).strip():
            yield Sentence(text + rest, id=sentence_id, rubies=rubies)


def _split_id(line: str) -> tuple[str | None, str]:
    first, *others = line.strip(" \t").split("\t")
    return (first, others[0]) if others else (None, first)


def _base_length(before: str) -> int:
    match = _RUBY_BASE.match(before[::-1])
    return match.end() if match else 0


class _LineParser:
    def __init__(self, line_number: int) -> None:
        self.line_number = line_number
        self.text = ""
        self.words: list[Word] = []
        self.rubies: list[Ruby] = []
        self.marks: dict[str, set[int]] = {"|": set(), "^": set()}
        self.word_start: int | None = None
        self.labels: list[str] = []  # the open word's tag and reading
        self.ruby_start: int | None = None
        self.last_mark = 0

    def parse(self, marked: str, sentence_id: str | None) -> Sentence:
        for piece in _PIECE.finditer(marked):
            if piece["ruby"]:
                self._add_ruby(piece["ruby"])
            elif piece["mark"] and (piece["mark"] != "/" or self.word_start is not None):
                self._add_mark(piece["mark"])
            else:
                literal = _UNESCAPED.get(piece["escaped"], piece["escaped"]) or piece[0]
                if self.labels:
                    self.labels[-1] += literal
                else:
                    self.text += literal
        if self.word_start is not None:
            raise self._stray("[", "is never closed")
        if self.ruby_start is not None:
            raise self._stray("｜", "has no ruby after it; a boundary is the ASCII |")
        if self.marks["^"] & {0, len(self.text)}:
            raise self._stray("^", "must stand between two characters")
        sentence = Sentence(
            self.text, self.words, sentence_id, self.marks["|"], self.marks["^"], self.rubies
        )
        if clashes := sentence.boundaries & sentence.no_boundaries:
            before = self.text[: min(clashes)][-10:]
            raise FormatError(
                self.line_number, f"the marks both ask for and forbid a boundary after {before!r}."
            )
        return sentence

    def _add_mark(self, mark: str) -> None:
        at = len(self.text)
        if mark in self.marks:
            self.marks[mark].add(at)
        elif mark == "｜":
            self.ruby_start = at
        elif mark == "[" and self.word_start is None:
            self.word_start = at
        elif mark == "/" and len(self.labels) < 2:
            self.labels.append("")
        elif mark == "]" and self.word_start is not None and self.word_start < at:
            tag, reading = (label.strip() for label in [*self.labels, "", ""][:2])
            word = Word(self.word_start, at, self.text[self.word_start :], *split_tag(tag))
            word.reading = to_katakana(reading) or None
            self.words.append(word)
            self.word_start, self.labels = None, []
        else:
            raise self._stray(mark, "is out of place")
        if mark in "[|":
            self.last_mark = at

    def _add_ruby(self, reading: str) -> None:
        end, start = len(self.text), self.ruby_start
        if start is None:
            start = end - _base_length(self.text[self.last_mark :])
        if start == end or self.rubies and start < self.rubies[-1].end:
            raise self._stray("《", "has no text of its own before it")
        self.rubies.append(Ruby(start, end, to_katakana(reading)))
        self.ruby_start, self.last_mark = None, end

    def _stray(self, mark: str, fault: str) -> FormatError:
        return FormatError(
            self.line_number, f"{mark} {fault}. Write \\{mark} for the character itself."
        )


def format_partial(sentence: Sentence) -> str:
    """One line, without its line end, that reads back as the same text and labels."""
    text = sentence.text
    characters = [character.translate(_ESCAPED) for character in text]
    if text[:1] == "#" or text[:1].isspace() and characters[0] == text[0]:
        characters[0] = "\\" + text[0]
    closing = [""] * (len(text) + 1)
    opening = [""] * (len(text) + 1)
    for ruby in sentence.rubies:
        opening[ruby.start] = "｜"
        closing[ruby.end] = f"《{ruby.reading}》"
    implied = Sentence(text, sentence.words)
    for at in sentence.boundaries - implied.boundaries:
        closing[at] += "|"
    for at in sentence.no_boundaries - implied.no_boundaries:
        closing[at] += "^"
    for word in sentence.words:
        labels = [word.tag or "", word.reading] if word.reading else [word.tag] if word.tag else []
        opening[word.start] = "[" + opening[word.start]
        closing[word.end] += "".join(f"/{_escape_label(label)}" for label in labels) + "]"
        for at in range(word.start, word.end):
            characters[at] = characters[at].replace("/", "\\/")
    if text.endswith(" ") and not closing[-1]:
        closing[-1] = "|"  # Keeps the space, which the reader would trim.
    line = "".join(map("".join, zip(closing, opening, [*characters, ""], strict=True)))
    sentence_id = " ".join((sentence.id or "").split()).lstrip("# ")
    return f"{sentence_id}\t{line}" if sentence_id else line


def _escape_label(label: str) -> str:
    return label.translate(_ESCAPED).replace("/", "\\/")


def dump_partial(sentences: Iterable[Sentence]) -> str:
    """A whole file's text."""
    return "".join(f"{line}\n" for line in [HEADER, *map(format_partial, sentences)])
