"""Reads pos-rules.tsv, and gives each word the rules that it fits, as bits."""

import re
from typing import NamedTuple

from ...base.errors import JmaError
from ...lattice.tokens import UNIVERSAL_POS

RULES_FILE = "pos-rules.tsv"
MAX_RULES = 64
EDGE = "^"  # the tag of what lies beyond either end of a text
_N_PLACES = 4  # two tokens before, one before, the token, one after
_TEST = re.compile(r"([^:@]+)(?::([^:@]+))?(?:@([^:@]+))?")


class _Test(NamedTuple):
    tag: str
    words: frozenset[str]
    form: str

    def fits(self, tag: str, words: frozenset[str], form: str) -> bool:
        return (
            (self.tag in ("*", tag) or tag.startswith(f"{self.tag}-"))
            and (not self.words or not self.words.isdisjoint(words))
            and form.startswith(self.form)
        )


class Rules:
    def __init__(self, rows: list[list[str]], source: str) -> None:
        if len(rows) > MAX_RULES:
            raise JmaError(f"{source} has {len(rows)} rules. The limit is {MAX_RULES}.")
        self._places = [_parse(row, source) for row in rows]
        self.results = [UNIVERSAL_POS.index(row[3]) for row in rows]
        self.overruling = sum(1 << index for index, row in enumerate(rows) if len(row) == 5)
        self._words = frozenset(
            word for rule in self._places for place in rule for test in place for word in test.words
        )
        self._bits: dict[tuple[str, frozenset[str], str], tuple[int, ...]] = {}

    def bits(self, tag: str, lemma: str | None, norm: str | None, form: str) -> tuple[int, ...]:
        """Returns, for each place, the rules that such a word fits there."""
        key = tag, self._words.intersection((lemma, norm)), form
        if key not in self._bits:
            self._bits[key] = tuple(
                sum(
                    1 << index
                    for index, rule in enumerate(self._places)
                    if any(test.fits(*key) for test in rule[place])
                )
                for place in range(_N_PLACES)
            )
        return self._bits[key]


def _parse(row: list[str], source: str) -> list[list[_Test]]:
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
        [
            _Test(match[1], frozenset(match[2].split("|") if match[2] else ()), match[3] or "")
            for match in place
            if match
        ]
        for place in matches
    ]
