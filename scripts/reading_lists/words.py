"""Weighs the sources' readings of names and compounds, and keeps those that add something."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sources import GIVEN, SURNAME, WORD, Row

from jma_core import Analyzer
from jma_core.base.kana import KANJI, has_kanji, is_kana, sound_of

MOST_TOKENS = 5
_is_spelling = re.compile(f"[{KANJI}ぁ-ゖァ-ヺー]{{1,14}}").fullmatch
# How much a source's word counts. Every address has one right reading, which Japan Post knows.
_VOTES = {"municipalities": 4.0, "neighbourhoods": 0.6, "jmnedict": 0.8, "ipadic": 0.8}
_MOZC_COST_OF_A_VOTE = 250
_MOZC_RARE_COST = 7500
# Mozc's cost is given the word's class, and each class of names is rarer than the nouns.
_MOZC_NAME_COST = 1500


class Usual(NamedTuple):
    """The usual reading of a spelling as one kind of word."""

    kind: str
    reading: str
    is_known: bool  # two sources have it, or it is frequent on the web

    @property
    def code(self) -> str:
        return self.kind if self.is_known else self.kind.lower()


def usual_readings(sources: Mapping[str, Iterable[Row]]) -> dict[str, list[Usual]]:
    """Each spelling's kinds, the likeliest first."""
    found: dict[str, list[tuple[str, Row]]] = defaultdict(list)
    for source, rows in sources.items():
        for row in rows:
            if has_kanji(row.spelling) and _is_spelling(row.spelling) and is_kana(row.reading):
                found[row.spelling].append((source, row))
    return {spelling: _weighed(rows) for spelling, rows in found.items()}


def _weighed(rows: list[tuple[str, Row]]) -> list[Usual]:
    if len(rows) == 1:
        row = rows[0][1]
        return [Usual(row.kind, row.reading, (row.cost or _MOZC_RARE_COST) < _MOZC_RARE_COST)]
    # Mozc also lists what people mistype, such as ず for づ, so readings are told apart by sound.
    spelled: dict[str, str] = {}
    backers: dict[str, set[str]] = defaultdict(set)
    costs: dict[tuple[str, str], int] = {}
    of_kind: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for source, row in sorted(rows, key=lambda item: item[1].cost or 0):
        sound = sound_of(row.reading)
        spelled.setdefault(sound, row.reading)
        backers[sound].add(source)
        of_kind[row.kind][sound].add(source)
        if row.cost is not None:
            costs.setdefault((row.kind, sound), row.cost + _MOZC_NAME_COST * (row.kind != WORD))

    def score(kind: str, sound: str) -> float:
        votes = sum(_VOTES.get(s, 1.0) for s in [*backers[sound], *of_kind[kind][sound]]) / 2
        cost = costs.get((kind, sound))
        return votes + (0 if cost is None else max(10_000 - cost, 0) / _MOZC_COST_OF_A_VOTE)

    best = [(kind, max(sounds, key=lambda s: score(kind, s))) for kind, sounds in of_kind.items()]
    return [
        Usual(
            kind,
            spelled[sound],
            len(backers[sound]) > 1 or costs.get((kind, sound), _MOZC_RARE_COST) < _MOZC_RARE_COST,
        )
        for kind, sound in sorted(best, key=lambda item: -score(*item))
    ]


class Pruner:
    """Drops what the dictionary, or the shorter entries already kept, would read so anyway."""

    def __init__(self) -> None:
        self._analyzer = Analyzer()
        self._dictionary = self._analyzer.engine.dictionary
        self._readings: dict[str, set[str | None]] = {}
        self.kept: dict[str, list[Usual]] = {}
        self.counts: Counter[str] = Counter()

    def add_all(self, usual: Mapping[str, list[Usual]]) -> None:
        for spelling in sorted(usual, key=len):
            # Nearly any two kanji are someone's name.
            kinds = [u for u in usual[spelling] if u.is_known or u.kind not in (SURNAME, GIVEN)]
            if kinds and (kinds := self._wanted(spelling, kinds)):
                self.kept[spelling] = kinds
                self.counts[kinds[0].code] += 1

    def _wanted(self, spelling: str, kinds: list[Usual]) -> list[Usual]:
        if own := self._readings_of(spelling):
            if len(own | {u.reading for u in kinds if u.is_known}) > 1:
                return [u for u in kinds if u.is_known]
            return []
        words = self._analyzer.analyze(spelling)
        if len(words) > MOST_TOKENS:
            return []
        is_word = [u.kind == WORD for u in kinds]
        if any(is_word) and not all(is_word):
            # One reading as a word and one as a name, for the model to choose between.
            kinds = [kinds[0], kinds[is_word.index(not is_word[0])]]
            if kinds[1].is_known and kinds[0].reading != kinds[1].reading:
                return kinds
        best = kinds[0]
        surfaces = [word.surface for word in words]
        sounds, is_open = self._read(surfaces, [word.reading or "?" for word in words])
        is_needed = sound_of(sounds) != sound_of(best.reading) or is_open and best.is_known
        return [best] if is_needed else []

    def _read(self, surfaces: list[str], readings: list[str]) -> tuple[str, bool]:
        """Reads tokens by the longest entries. Also returns whether a choice was left open."""
        at, pieces, is_open = 0, [], False
        while at < len(surfaces):
            for stop in range(len(surfaces), at + 1, -1):
                if listed := self.kept.get("".join(surfaces[at:stop])):
                    pieces.append(listed[0].reading)
                    break
            else:
                stop = at + 1
                pieces.append(readings[at])
                if has_kanji(surfaces[at]):
                    is_open |= len(self._readings_of(surfaces[at])) != 1
            at = stop
        return "".join(pieces), is_open

    def _readings_of(self, spelling: str) -> set[str | None]:
        if spelling not in self._readings:
            words, profile = self._dictionary.words, self._dictionary.profile
            found = words.lookup(spelling)
            if not found:
                return set()
            self._readings[spelling] = {profile.entry(words.feature(at)).reading for at in found}
        return self._readings[spelling]
