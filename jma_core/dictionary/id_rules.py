"""MeCab's rules from a feature to its ids: rewrite.def, left-id.def, right-id.def, pos-id.def."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ..base.errors import JmaError
from ..lattice.entry import split_csv
from .rows import BadRow, join_csv

NO_POS_ID = 65535
ID_FILES = ("rewrite.def", "left-id.def", "right-id.def")
ReadText = Callable[[Path], str]


def definition_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yields the number and text of each line that is neither blank nor a comment."""
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip(" \t")
        if line.strip() and not line.startswith("#"):
            yield number, line


class _Pattern:
    def __init__(self, text: str) -> None:
        fields = split_csv(text)
        self.n_columns = len(fields)
        self._tests = [
            (column, set(field[1:-1].split("|")) if re.fullmatch(r"\(.+\)", field) else {field})
            for column, field in enumerate(fields)
            if not field.startswith("*")
        ]

    def matches(self, fields: list[str]) -> bool:
        if len(fields) < self.n_columns:
            return False
        for column, choices in self._tests:
            if fields[column] not in choices:
                break
        else:
            return True
        return False


class PosIds:
    def __init__(self, folder: Path, read: ReadText) -> None:
        path = folder / "pos-id.def"
        self._rules: list[tuple[_Pattern, int]] = []
        for number, line in definition_lines(read(path) if path.is_file() else "* 1"):
            match = re.fullmatch(r"(.+?)[ \t]+([0-9]{1,5})", line)
            if not match or int(match[2]) > NO_POS_ID:
                raise JmaError(f"{path}, line {number}: write a pattern and a number up to 65535.")
            self._rules.append((_Pattern(match[1]), int(match[2])))
        self.n_columns = max((pattern.n_columns for pattern, _ in self._rules), default=0)

    def pos_id(self, fields: list[str]) -> int:
        return next((pos_id for rule, pos_id in self._rules if rule.matches(fields)), NO_POS_ID)


class ContextIds:
    """The folder must have all of ID_FILES."""

    def __init__(self, folder: Path, read: ReadText) -> None:
        rules = _read_rewrite_rules(folder / "rewrite.def", read)
        self._sides = [
            (side, rules.get(f"[{side} rewrite]", []), _read_ids(folder / f"{side}-id.def", read))
            for side in ("left", "right")
        ]

    def ids(self, fields: list[str]) -> tuple[int, int]:
        found = []
        for side, rules, ids in self._sides:
            output = next((output for pattern, output in rules if pattern.matches(fields)), None)
            if output is None:
                raise BadRow(f"no rule of [{side} rewrite] in rewrite.def fits the features")
            try:
                context = join_csv([field.format("", *fields) for field in output])
            except IndexError:
                raise BadRow("rewrite.def uses a feature column that the row lacks") from None
            if context not in ids:
                raise BadRow(f"{side}-id.def has no id for {context}. Check the features")
            found.append(ids[context])
        return found[0], found[1]


def _read_rewrite_rules(path: Path, read: ReadText) -> dict[str, list[tuple[_Pattern, list[str]]]]:
    """A rule's output is a format string for each column."""
    sections: dict[str, list[tuple[_Pattern, list[str]]]] = {}
    rules = None
    for number, line in definition_lines(read(path)):
        parts = re.split("[ \t]+", line, maxsplit=1)
        if re.fullmatch(r"\[\w+ rewrite\]", line):
            rules = sections.setdefault(line, [])
        elif rules is None or len(parts) < 2:
            raise JmaError(
                f"{path}, line {number}: write a pattern and an output, under a heading such as "
                "[left rewrite]."
            )
        else:
            output = re.sub(r"\$([0-9]+)", r"{\1}", re.sub("[{}]", r"\g<0>\g<0>", parts[1]))
            rules.append((_Pattern(parts[0]), split_csv(output)))
    return sections


def _read_ids(path: Path, read: ReadText) -> dict[str, int]:
    ids: dict[str, int] = {}
    for number, line in definition_lines(read(path)):
        match = re.fullmatch(r"([0-9]{1,5})[ \t]+(.+)", line)
        if not match:
            raise JmaError(f"{path}, line {number}: write an id and the features that it is for.")
        ids.setdefault(match[2], int(match[1]))
    return ids
