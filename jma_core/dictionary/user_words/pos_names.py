"""Turns a simple POS name, an alphabet code or a tag into feature columns."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from ...base.errors import JmaError
from ...base.text_files import read_text
from ...lattice.entry import split_csv
from ..id_rules import definition_lines
from ..system import SystemDictionary

Fields = tuple[str, ...]
_MAX_REMEMBERED_NAMES = 10_000


class PosNames:
    """`used_tags` are the tag columns of the dictionary's words, commonest first."""

    def __init__(self, dictionary: SystemDictionary, used_tags: Iterable[Fields]) -> None:
        profile = dictionary.profile
        self._n_columns = profile.tag_columns
        coded = {code: self._padded(tag.split("-")) for tag, code in profile.pos_codes.items()}
        self._tags = {_levels(tag): tag for tag in (*used_tags, *coded.values())}
        self.simple_names: dict[str, Fields] = {}
        for path in profile.file("pos-feature.def"), dictionary.folder / "pos-feature.def":
            if path is None or not path.is_file():
                continue
            for number, line in definition_lines(read_text(path)):
                name, _, feature = (part.strip() for part in line.partition("="))
                if name.startswith(";"):
                    continue
                if not name or not feature:
                    raise JmaError(f"{path}, line {number}: write a name, =, and its features.")
                self.simple_names[_plain(name)] = self._padded(split_csv(feature))
        self._names = {_plain(code): tag for code, tag in coded.items()} | self.simple_names
        self._found: dict[str, Fields | None] = {}

    def __contains__(self, name: str) -> bool:
        return self.find(name) is not None

    def find(self, name: str) -> Fields | None:
        try:
            return self._found[name]
        except KeyError:
            plain = _plain(name)
            found = self._names.get(plain) or self.find_tag(re.split("[-,]", plain))
            if len(self._found) < _MAX_REMEMBERED_NAMES:
                self._found[name] = found
            return found

    def find_tag(self, fields: Sequence[str]) -> Fields | None:
        """Finds a tag from some of its levels, or from another dictionary's tag."""
        levels = _levels(fields)
        if not levels:
            return None
        if levels in self._tags:
            return self._tags[levels]
        first = self._find_level(levels[0])
        if first is None or len(levels) == 1:
            return first
        deeper = (self._find_level(level) for level in reversed(levels[1:]) if level != "一般")
        return self._tag_with(levels) or next(
            (tag for tag in deeper if tag and (tag[0] == first[0] or levels[0] == "名詞")), first
        )

    def _find_level(self, level: str) -> Fields | None:
        if level.isascii():
            return self._tags.get((level,))
        return self._names.get(level) or self._tag_with((level,))

    def _tag_with(self, levels: Fields) -> Fields | None:
        """Returns the plainest tag that has all the levels."""
        fitting = [tag for tag in self._tags if set(levels) <= set(tag)]
        plainest = min(fitting, key=lambda tag: len({*tag} - {"一般"}), default=None)
        return self._tags[plainest] if plainest else None

    def _padded(self, fields: Sequence[str]) -> Fields:
        return (*fields, *["*"] * (self._n_columns - len(fields)))


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().upper()


def _levels(fields: Sequence[str]) -> Fields:
    return tuple(level for level in map(_plain, fields) if level not in ("", "*"))
