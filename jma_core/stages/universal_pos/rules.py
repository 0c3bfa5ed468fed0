"""Reads pos-rules.tsv."""

import re
from typing import NamedTuple

from ...base.errors import JmaError
from ...lattice.tokens import UNIVERSAL_POS

RULES_FILE = "pos-rules.tsv"
MAX_RULES = 64
EDGE = "^"  # the tag of what lies beyond either end of a text
_N_PLACES = 4  # two tokens before, one before, the token, one after
_TEST = re.compile(r"([^:@]+)(?::([^:@]+))?(?:@([^:@]+))?")


class Test(NamedTuple):
    """One way to fit a rule at one place."""

    rule: int
    place: int
    tag: str
    words: list[str]
    form: str


class Rules:
    def __init__(self, rows: list[list[str]], source: str) -> None:
        if len(rows) > MAX_RULES:
            raise JmaError(f"{source} has {len(rows)} rules. The limit is {MAX_RULES}.")
        self.tests = [test for rule, row in enumerate(rows) for test in _parse(rule, row, source)]
        self.results = [UNIVERSAL_POS.index(row[3]) for row in rows]
        self.overruling = sum(1 << index for index, row in enumerate(rows) if len(row) == 5)


def _parse(rule: int, row: list[str], source: str) -> list[Test]:
    patterns = [*row[0].split(" "), *row[1:3]]
    if len(patterns) == _N_PLACES - 1:
        patterns.insert(0, "*")
    matches = [[_TEST.fullmatch(test) for test in pattern.split(",")] for pattern in patterns]
    if (
        len(row) < 4
        or row[3] not in UNIVERSAL_POS
        or row[4:] not in ([], ["always"])
        or len(patterns) != _N_PLACES
        or not all(map(all, matches))
    ):
        raise JmaError(
            f"{source}: cannot read the rule {' '.join(row)!r}. Write the token before, the "
            "token, the token after and a Universal POS, with tabs between them."
        )
    return [
        Test(rule, place, match[1], match[2].split("|") if match[2] else [], match[3] or "")
        for place, tests in enumerate(matches)
        for match in filter(None, tests)
    ]
