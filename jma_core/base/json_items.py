"""The items of a JSON array, or the values of JSON Lines, without holding the whole file."""

import json
import re
from collections.abc import Iterator
from typing import Any

from .errors import JmaError


class JsonNumber(str):
    """A number as it was written, so that no id is rounded."""


_decode = json.JSONDecoder(parse_int=JsonNumber, parse_float=JsonNumber, strict=False).raw_decode
_find_value = re.compile(r"[^\s\x1a]").search
# A value that stops this near the end of what has been read may only have been cut: \ud83d\ude0.
_LONGEST_TOKEN = 12


def read_json_items(pieces: Iterator[str], name: str) -> Iterator[Any]:
    stream = _Stream(pieces, name)
    while stream.peek():
        if not stream.skip("["):
            yield stream.value()
            continue
        while not stream.skip("]"):
            yield stream.value()
            if not stream.skip(",") and stream.peek() != "]":
                raise stream.error("a comma or ] is missing")


class _Stream:
    def __init__(self, pieces: Iterator[str], name: str) -> None:
        self._pieces, self._name = pieces, name
        self._text, self._at, self._n_dropped_lines = "", 0, 0

    def peek(self) -> str:
        """Returns the next character that is not white space, or nothing at the end."""
        while not (found := _find_value(self._text, self._at)):
            if not self._read_more():
                return ""
        self._at = found.start()
        return found[0]

    def skip(self, character: str) -> bool:
        is_there = self.peek() == character
        self._at += is_there
        return is_there

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _decode(self._text, self._at)
            except json.JSONDecodeError as error:
                is_cut = "Unterminated" in error.msg or error.pos + _LONGEST_TOKEN > len(self._text)
                if not (is_cut and self._read_more()):
                    self._at = error.pos
                    raise self.error(error.msg.removesuffix(" at")) from None
            except RecursionError:
                raise self.error("it is nested too deeply") from None
            else:
                is_cut = isinstance(value, JsonNumber) and end + _LONGEST_TOKEN > len(self._text)
                if not (is_cut and self._read_more()):
                    self._at = end
                    return value

    def error(self, cause: str) -> JmaError:
        line = self._n_dropped_lines + self._text.count("\n", 0, self._at) + 1
        return JmaError(f"{self._name}, line {line}: this is not JSON ({cause}). Mend the file.")

    def _read_more(self) -> bool:
        """Doubles what is pending, so that a long value is parsed only a few times."""
        more, n_wanted = [], len(self._text) - self._at
        for piece in self._pieces:
            more.append(piece)
            n_wanted -= len(piece)
            if n_wanted < 0:
                break
        if more:
            self._n_dropped_lines += self._text.count("\n", 0, self._at)
            self._text, self._at = "".join([self._text[self._at :], *more]), 0
        return bool(more)
