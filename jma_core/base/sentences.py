"""Splits text into sentences by its punctuation."""

import os
import re
from collections.abc import Iterable, Iterator

from . import sentence_ends
from .errors import JmaError, SettingError
from .text_files import Source, read_lines, source_name

__all__ = ["SentenceSplitter", "split_sentences"]

Separators = str | os.PathLike[str] | Iterable[str] | None

DEFAULT_SEPARATORS = tuple("。｡．.！？!?‼⁉")
# Brackets further apart than this are taken for two strays.
_MAX_BRACKETED_CHARS = 1000
_BRACKETS = {
    "「｢": "」｣", "『": "』", "（(": "）)", "【": "】", "［[": "］]", "〈": "〉", "《": "》",
    "〔": "〕", "｛{": "｝}", "“〝": "”〟",
}  # fmt: skip
_KIND_OPENED = {mark: kind for kind in _BRACKETS for mark in kind}
_KIND_CLOSED = {mark: kind for kind, closers in _BRACKETS.items() for mark in closers}
_CLOSERS = re.escape("".join(_KIND_CLOSED))

_LINE_END = "[\n\r\u2028\u2029]"
_BLANK_LINE = r"(?:\r\n|\n|\r(?!\n))[^\S\r\n]*[\r\n]|\u2029"
_ALPHANUMERIC = "[0-9A-Za-z０-９Ａ-Ｚａ-ｚ]"
_NUMERAL = "[〇一二三四五六七八九十]"
_URL = r"https?://[!-~]*[0-9A-Za-z/=#&%_]"
_DECORATION = "[♪♡♥❤✨\U0001f300-\U0001faff\ufe0e\ufe0f\u200d]"
# The same mark opens and closes. One after a letter or digit is an inch mark, or a stray.
_STRAIGHT_QUOTE = r'(?<![0-9A-Za-z])["＂”](?! )[^"＂“”\n\r]{1,300}(?<! )["＂”]'
_TITLES = "Mr|Mrs|Ms|Dr|Prof|St|Mt|No|Vol|Ver|Fig|vs|Co|Inc|Ltd|Jr"

# Each matches at a full stop that ends no sentence.
_INNER_STOP = "|".join(
    [
        f"(?<={_ALPHANUMERIC}).{_ALPHANUMERIC}",  # 3.14, example.com
        f"(?<={_NUMERAL}).{_NUMERAL}",
        r"\.[0-9A-Za-z]",  # .NET, 打率.300
        "[.．]{2}",
        r"(?<=[A-Za-z])\.(?: *[a-z,]|[ぁ-ん、])",  # etc. and, Inc.が
        r"(?<=[A-ZＡ-Ｚ])(?<![A-Za-zＡ-Ｚａ-ｚ].)",  # an initial
        *(f"(?<={title})(?<![A-Za-z]{title})" for title in _TITLES.split("|")),
    ]
)
# What follows a question or an exclamation that is quoted without brackets: 本当？と聞いた
_GOES_ON = "[、，を]|って|と(?:[、言聞思尋叫呼答書考感驚]|い[うっいわ])"


class SentenceSplitter:
    """`separators` is a list of marks, or the path of a file with one a line.

    Without any, the usual marks end sentences, and so do emoji and laughs where a reader would.
    With `split_lines=False`, for wrapped text, only a blank line ends a sentence.
    """

    def __init__(self, separators: Separators = None, *, split_lines: bool = True) -> None:
        self.separators = _resolve(separators)
        self.split_lines = split_lines
        self._is_default = separators is None
        marks = "|".join(map(re.escape, sorted(self.separators, key=len, reverse=True))) or "(?!)"
        self._find_brackets = re.compile(
            f"[{re.escape(''.join(_KIND_OPENED))}{_CLOSERS}]|{_BLANK_LINE}"
        ).finditer
        pattern = (
            f"{_URL}|(?P<marks>(?:{marks})(?:{marks}|[{_CLOSERS}]|{_DECORATION})*)"
            f"|(?P<line>{_LINE_END if split_lines else _BLANK_LINE})"
            f"|(?P<opener>[{re.escape(''.join(_KIND_OPENED))}])"
        )
        firsts = re.escape("".join([*_KIND_OPENED, *(mark[0] for mark in self.separators)]))
        if self._is_default:
            firsts += sentence_ends.FLOURISH_STARTS + sentence_ends.PAUSE_STARTS + '"＂”'
            pattern = (
                f"(?P<pause>{sentence_ends.PAUSE})|{pattern}"
                f"|(?P<flourish>[{sentence_ends.FLOURISH_STARTS}])|(?P<quote>{_STRAIGHT_QUOTE})"
            )
        self._match = re.compile(pattern).match
        # A search for one character is several times as fast as one for the whole pattern.
        self._find_first = re.compile(f"[h\n\r\u2028\u2029{firsts}]").search
        self._match_marks = re.compile(f"(?:{marks}|[{_CLOSERS}])*").match
        self._is_inner_stop = re.compile(_INNER_STOP).match
        self._goes_on = re.compile(_GOES_ON).match
        self._is_item_number = re.compile(r"\s*\d{1,3}").fullmatch
        self._continues_quote = re.compile(f"[ぁ-ん、，,]|{marks}").match

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (None if self._is_default else self.separators, self.split_lines)

    def split(self, text: str) -> list[str]:
        return [text[start:end] for start, end in self.spans(text)]

    def spans(self, text: str) -> list[tuple[int, int]]:
        """Each sentence's start and end, in characters, without the white space around it."""
        if not isinstance(text, str):
            raise TypeError(f"The text must be a str, not {type(text).__name__}.")
        spans = []
        start = 0
        for end in (*self._find_cuts(text), len(text)):
            if piece := text[start:end].rstrip():
                spans.append((start + len(piece) - len(piece.lstrip()), start + len(piece)))
            start = end
        return spans

    def _find_cuts(self, text: str) -> Iterator[int]:
        bracket_ends = self._pair_brackets(text)
        start = taken = at = 0
        while match := self._search(text, at):
            kind, at = match.lastgroup, match.end()
            if (
                self._is_default
                and kind in ("flourish", "opener")
                and (span := sentence_ends.flourish_span(text, match.start(), taken))
            ):
                taken = at = span[1]
                is_end = not text.startswith(self.separators, at) and (
                    sentence_ends.flourish_ends_sentence(text, start, *span)
                )
            elif kind == "quote" or kind == "opener" and match.start() in bracket_ends:
                at = bracket_ends.get(match.start(), at)
                is_end = self._is_whole_sentence(text, start, match.start(), at)
            elif kind == "marks":
                is_end = self._ends_sentence(text, start, match)
                if is_end and self._is_default:
                    is_end = not sentence_ends.is_part_of_name(text, match.start(), at)
                    at = self._skip_tails(text, at) if is_end else at
            elif kind == "pause":
                is_end = sentence_ends.pause_ends_sentence(text, match.start(), at)
            else:
                is_end = kind == "line"
            if is_end:
                yield at
                start = taken = at

    def _search(self, text: str, at: int) -> re.Match[str] | None:
        while first := self._find_first(text, at):
            if match := self._match(text, first.start()):
                return match
            at = first.end()
        return None

    def _skip_tails(self, text: str, at: int) -> int:
        while (end := sentence_ends.skip_tail(text, at)) > at:
            marks = self._match_marks(text, end)
            at = marks.end() if marks else end
        return at

    def _pair_brackets(self, text: str) -> dict[int, int]:
        """Maps the offset of each bracket that is closed in its paragraph to the pair's end."""
        ends = {}
        unclosed: dict[str, list[int]] = {}
        for match in self._find_brackets(text):
            if kind := _KIND_OPENED.get(match[0]):
                unclosed.setdefault(kind, []).append(match.start())
            elif match[0] not in _KIND_CLOSED:
                unclosed.clear()
            elif starts := unclosed.get(_KIND_CLOSED[match[0]]):
                start = starts.pop()
                if match.start() - start <= _MAX_BRACKETED_CHARS:
                    ends[start] = match.end()
        return ends

    def _ends_sentence(self, text: str, sentence_start: int, marks: re.Match[str]) -> bool:
        if marks[0].strip(".．") == "":
            return not (
                self._is_inner_stop(text, marks.start())
                or marks.start() - sentence_start < 12
                and self._is_item_number(text, sentence_start, marks.start())
            )
        return not (marks[0][-1] in "！？!?" and self._goes_on(text, marks.end()))

    def _is_whole_sentence(self, text: str, sentence_start: int, start: int, end: int) -> bool:
        """Whether a bracket holds a finished sentence that is no part of a longer one."""
        if not text.endswith(self.separators, start, end - 1):
            return False
        if text[start] == '"' and text.startswith(" ", end):  # as English closes a sentence
            return text[end + 1 : end + 2].isupper()
        return (
            text[start] in '「｢（("＂”'
            and start - sentence_start < 12
            and not text[sentence_start:start].strip()
            and not self._continues_quote(text, end)
        )


def split_sentences(text: str, separators: Separators = None) -> list[str]:
    """Returns the sentences of the text, as a `SentenceSplitter` finds them."""
    return SentenceSplitter(separators).split(text)


def read_separators(path: Source, encoding: str | None = None) -> tuple[str, ...]:
    separators = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        mark = line.strip()
        if mark and not mark.startswith("#"):
            if len(mark) > 1:
                raise JmaError(
                    f"{source_name(path)}, line {number}: {mark[:20]!r} is more than one "
                    "character. Write one separator a line."
                )
            separators.append(mark)
    if not separators:
        raise JmaError(f"{source_name(path)} lists no separators. Write one a line.")
    return tuple(separators)


def _resolve(separators: Separators) -> tuple[str, ...]:
    if separators is None:
        return DEFAULT_SEPARATORS
    if isinstance(separators, str | os.PathLike):
        if not os.path.exists(separators):
            raise SettingError(
                f"There is no separator file {os.fspath(separators)}. "
                'Give the path of one, or a list such as ["。", "！"].'
            )
        return read_separators(separators)
    marks = tuple(separators) if isinstance(separators, Iterable) else (separators,)
    if not all(isinstance(mark, str) and mark for mark in marks):
        raise SettingError(f"Separators must be strings that are not empty, not {marks!r}.")
    return marks


def _restore(separators: Separators, split_lines: bool) -> SentenceSplitter:
    return SentenceSplitter(separators, split_lines=split_lines)
