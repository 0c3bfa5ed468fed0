"""What a model knows of words beyond the dictionary: more readings, and fields of meaning."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .weights import table_of, text_key

# Kinds of reading: a word's, common or not, and a kanji's, Chinese or native.
COMMON, LISTED, ON, KUN = "C", "L", "O", "K"


class Listing(NamedTuple):
    reading: str
    source: str


class Meaning(NamedTuple):
    domains: int = 0  # a bit for each of cooking, sport, politics...
    category: int = 0  # person, food, place...; 0 if unknown
    usage: int = 0  # 1: common; 2: usually written in kana


NO_MEANING = Meaning()


class Phrases:
    """Readings by spelling. Lines of text in the order of their keys, so loading parses none."""

    def __init__(self, keys: np.ndarray, lines: bytes) -> None:
        self.keys = np.ascontiguousarray(keys, np.uint64)
        self._lines = lines
        ends = np.flatnonzero(np.frombuffer(lines, np.uint8) == ord("\n"))
        if len(ends) != len(keys):
            raise ValueError("its phrases do not match their keys")
        self._starts = np.concatenate([[0], ends + 1]).data

    @classmethod
    def of(cls, listings: Mapping[str, Sequence[Listing]]) -> "Phrases":
        spellings = sorted(listings, key=text_key)
        lines = (
            "\t".join([spelling, *(source + reading for reading, source in listings[spelling])])
            for spelling in spellings
        )
        keys = np.array([text_key(spelling) for spelling in spellings], np.uint64)
        return cls(keys, "".join(f"{line}\n" for line in lines).encode())

    @functools.cached_property
    def arrays(self) -> dict[str, bytes]:
        return {
            "phrases": table_of(self.keys, np.array(self._starts, np.int64)),
            "phrase_lines": self._lines,
        }

    def items(self) -> Iterator[tuple[str, list[Listing]]]:
        return map(self._line, range(len(self.keys)))

    def content(self) -> dict[str, Any]:
        return {"keys": self.keys, "lines": self._lines}

    def _line(self, at: int) -> tuple[str, list[Listing]]:
        line = self._lines[self._starts[at] : self._starts[at + 1] - 1]
        spelling, *fields = line.decode("utf-8", "replace").split("\t")
        return spelling, [Listing(field[1:], field[0]) for field in fields if field[1:]]


class Meanings:
    """Meanings by a word's base spelling and base reading."""

    def __init__(self, keys: np.ndarray, values: np.ndarray) -> None:
        self.keys = np.ascontiguousarray(keys, np.uint64)
        self.values = np.ascontiguousarray(values, np.uint32)
        if self.keys.shape != self.values.shape:
            raise ValueError("its meanings do not match their keys")

    @classmethod
    def of(cls, meanings: Mapping[tuple[str, str], Meaning]) -> "Meanings":
        packed = {
            text_key(f"{spelling} {reading}"): domains | category << 16 | usage << 24
            for (spelling, reading), (domains, category, usage) in meanings.items()
        }
        keys = sorted(packed)
        return cls(np.array(keys, np.uint64), np.array([packed[key] for key in keys], np.uint32))

    @functools.cached_property
    def arrays(self) -> dict[str, bytes]:
        return {"meanings": table_of(self.keys, self.values.astype(np.int64))}

    def content(self) -> dict[str, Any]:
        return {"keys": self.keys, "values": self.values}
