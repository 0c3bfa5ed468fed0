"""Writes each dictionary's supplement: the words that it lacks, in its own columns and ids."""

import csv
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from new_words import Chooser
from texts import DATA, UNIDIC_3
from word_lists import (
    Counts,
    Lexeme,
    band_of,
    is_japanese,
    jmdict_words,
    lexeme_of,
    sudachi_lexemes,
    tag_of,
    unidic_rows,
)

from jma_core.base.kana import has_hiragana, has_kanji, to_hiragana
from jma_core.dictionary.hybrid.extension import identities_of
from jma_core.dictionary.hybrid.supplement import (
    IN_KANA,
    OWN_UNITS,
    AddedWord,
    Supplement,
    counted_keys,
)
from jma_core.dictionary.mecab_files import DicFile
from jma_core.dictionary.profile import SUPPLEMENT
from jma_core.dictionary.rows import join_csv
from jma_core.dictionary.system import open_dictionary
from jma_core.dictionary.typical_words import typical_words
from jma_core.dictionary.user_words.inflection import Ending, Form, Inflections, Paradigm
from jma_core.training.corpora import read_corpus

DICTIONARIES = ("unidic", "ipadic")
_COLUMNS = {
    "unidic": "{base_reading} {norm} {surface} {spoken} {base} {base_spoken} {goshu} * * * * "
    "{reading} {base_reading} {reading} {base_reading} * * * * *",
    "ipadic": "{base} {reading} {spoken}",
}
_UNINFLECTED = Paradigm("", "", "", Ending("", ""), False, (Form("", Ending("", ""), True),))
_MIN_PRICED_ALIKE = 5
_DEFAULT_COST = 8000
_MIN_LENT_SHARE = 2e-8


def tags_in(name: str) -> dict[str, str]:
    """Maps UniDic's tags of open classes to a dictionary's."""
    lines = (Path(__file__).parent / "tags.tsv").read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    return {row[0]: row[DICTIONARIES.index(name)] for row in rows}


def _likely_goshu(word: Lexeme) -> str:
    if word.goshu != "*":
        return word.goshu
    if "固有名詞" in word.tag:
        return "固"
    has_katakana = word.base != to_hiragana(word.base).replace("ー", "")
    if has_katakana:
        return "混" if has_kanji(word.base) or has_hiragana(word.base) else "外"
    return "和" if has_hiragana(word.base) else "漢"


class _Builder:
    """A new word takes the ids of its class, and the median cost of words as common as it is."""

    def __init__(self, name: str, counts: Counts) -> None:
        self.dictionary = dictionary = open_dictionary(name)
        self._name, self._counts, self._tags = name, counts, tags_in(name)
        self._inflections = Inflections(dictionary)
        self._words: dict[tuple[str, ...], AddedWord] = {}
        self._bands: dict[tuple[str, str], int] = {}
        self._ids: dict[tuple[str | None, ...], tuple[int, int]] = {}
        for index, entry in typical_words(dictionary, "left_id").values():
            if index < len(dictionary.words):
                kind = entry.tag, entry.inflection_type or "", entry.inflection_form or ""
                for key in kind, (*kind, entry.goshu):
                    self._ids.setdefault(key, dictionary.words.word(index)[:2])

        surfaces, _, n_tokens = dictionary.words.keys()
        self._spellings = set(surfaces)
        costs = defaultdict(list)
        n_levels, lemma_column = dictionary.profile.tag_columns, dictionary.profile.columns["lemma"]
        rows = csv.reader(map(dictionary.words.feature, range(len(dictionary.words))))
        tokens = dictionary.words.tokens[["left_id", "right_id", "cost"]].tolist()
        spelled = (surface for surface, n in zip(surfaces, n_tokens, strict=True) for _ in range(n))
        self._function_words: dict[tuple[str, ...], tuple[int, int, int]] = {}
        for surface, row, (left, right, cost) in zip(spelled, rows, tokens, strict=False):
            tag = tag_of(row[:n_levels])
            band = self._count(surface, row[lemma_column], tag)
            for key in self._price_classes(surface, tag, band):
                costs[key].append(cost)
            if name == "unidic" and (row[0][0] == "助" or "非自立" in tag):
                key = (*row[:6], row[7])
                self._function_words[key] = min(
                    (cost, left, right), self._function_words.get(key, (2**15, 0, 0))
                )
        self._costs = {
            key: round(statistics.median_low(alike), -1)
            for key, alike in costs.items()
            if len(alike) >= _MIN_PRICED_ALIKE
        }

    def _count(self, surface: str, base: str, tag: str) -> int:
        counted_tag = tag if self._name == "unidic" else None
        share = self._counts.share(surface, counted_tag)
        if base != surface:
            share = max(share, self._counts.share(base, counted_tag) / 10)
        if band := band_of(share):
            self._bands[surface, tag] = max(band, self._bands.get((surface, tag), 0))
        return band

    @staticmethod
    def _price_classes(surface: str, tag: str, band: int) -> list[tuple[object, ...]]:
        script = (surface[0] >= "ァ") + (surface[0] >= "㐀")
        return [(tag, script, min(len(surface), 4), band), (tag, band), (tag,)]

    def _add(
        self, surface: str, base: str, row: list[str], ids: tuple[int, int], origin: int
    ) -> None:
        n_levels = self.dictionary.profile.tag_columns
        tag = tag_of(row[:n_levels])
        classes = self._price_classes(surface, tag, self._count(surface, base, tag))
        cost = next((self._costs[key] for key in classes if key in self._costs), _DEFAULT_COST)
        word = AddedWord(surface, join_csv(row), *ids, cost, origin)
        self._words.setdefault((*row[: n_levels + 2], base, surface), word)

    def add_row(self, row: list[str], origin: int) -> None:
        """Takes a UniDic feature. A new spelling of a function word connects as that does."""
        kind = tag_of(row), row[4].strip("*"), row[5].strip("*")
        like = self._function_words.get((*row[:6], row[7]))
        if ids := like[1:] if like else self._ids.get((*kind, row[12]), self._ids.get(kind)):
            self._add(row[8], row[10], row, ids, origin)

    def add_lexeme(self, word: Lexeme, origin: int) -> None:
        tag = self._tags.get(word.tag)
        if tag is None or self._name != "unidic" and word.base in self._spellings:
            return
        levels = (tag.split("-") + ["*"] * 4)[: self.dictionary.profile.tag_columns]
        paradigm = _UNINFLECTED
        if self._inflections.covers(levels[0]):
            stated = word.inflection_type
            if not (paradigms := self._inflections.paradigms(levels[0], word.base, stated)):
                return
            paradigm = paradigms[0]
        goshu = _likely_goshu(word)
        stem = word.base.removesuffix(paradigm.ending.spelling)
        n_sounds = len(paradigm.ending.reading) * (stem != word.base)
        stem_reading, stem_spoken = (
            sounds[: len(sounds) - n_sounds] for sounds in (word.reading, word.pronunciation)
        )
        base, base_reading = stem + paradigm.ending.spelling, stem_reading + paradigm.ending.reading
        for form in paradigm.forms:
            kind = tag, paradigm.inflection_type, form.name
            surface, reading = stem + form.ending.spelling, stem_reading + form.ending.reading
            ids = self._ids.get((*kind, goshu), self._ids.get(kind))
            if ids is None or len(surface) < 2 or not (form.is_listed or "語幹" in form.name):
                continue
            values = {
                "surface": surface,
                "base": base,
                "norm": word.norm + paradigm.ending.spelling * (base != word.base),
                "reading": reading,
                "base_reading": base_reading,
                "spoken": stem_spoken + form.ending.reading,
                "base_spoken": stem_spoken + paradigm.ending.reading,
                # A guess from the script is good enough for the ids, but only these two are sure.
                "goshu": goshu if goshu in ("固", "混") else word.goshu,
            }
            columns = _COLUMNS[self._name].format(**values).split(" ")
            row = [*levels, paradigm.inflection_type or "*", form.name or "*", *columns]
            self._add(surface, base, row, ids, origin)

    def supplement(self) -> Supplement:
        keys = counted_keys(identities_of(list(self._bands)))
        counted, firsts = np.unique(keys, return_index=True)
        bands = np.array(list(self._bands.values()), np.uint8)[firsts]
        words = [self._words[key] for key in sorted(self._words)]
        return Supplement(self.dictionary.matrix_fingerprint, words, counted, bands)


def _base_forms(rows: Iterable[list[str]], counts: Counts) -> Iterator[Lexeme]:
    """Yields the UniDic words that are common enough to lend to ipadic."""
    for row in rows:
        base = row[10]
        is_long_enough = len(base) > (1 if has_kanji(base) else 2 if base >= "ァ" else 3)
        if (
            row[8] == base
            and row[5] in ("*", "終止形-一般")
            and is_long_enough
            and is_japanese(base)
            and not row[4].startswith("文語")
            # Old kana is a spelling variant, which has the modern lemma.
            and not (row[0] == "動詞" and base.endswith("へる") and row[7].endswith("える"))
            and not row[14].endswith("濁音形")
            and counts.share(base, tag_of(row)) >= _MIN_LENT_SHARE
        ):
            yield lexeme_of(row)


def write_supplements(counts: Counts, names: Iterable[str], dicts: Path) -> None:
    lite = open_dictionary("unidic").words
    order = np.argsort(lite.tokens["cost"], kind="stable")  # so that the usual reading is lent
    lite_rows = list(unidic_rows(lite, order.tolist()))
    chooser = Chooser(lite_rows, counts, list(read_corpus(DATA / "gsd/train.conllu.xz")))
    later = DicFile(UNIDIC_3 / "sys.dic")
    rows = chooser.from_unidic(
        unidic_rows(later, np.argsort(later.tokens["cost"], kind="stable").tolist())
    )
    others = list(chooser.from_others(sudachi_lexemes(), list(jmdict_words())))
    lent = [(word, OWN_UNITS) for word in _base_forms([*lite_rows, *rows], counts)]
    in_kana = chooser.in_kana(lite_rows)
    del lite_rows
    for name in names:
        builder = _Builder(name, counts)
        if name == "unidic":
            for origin, chosen in (OWN_UNITS, rows), (IN_KANA, in_kana):
                for row in chosen:
                    builder.add_row(row, origin)
            words = others
        else:
            words = [*lent, *others, *((lexeme_of(row), IN_KANA) for row in in_kana)]
        for word, origin in words:
            builder.add_lexeme(word, origin)
        supplement = builder.supplement()
        supplement.write(dicts / name / SUPPLEMENT)
        print(f"{name}: {len(supplement.words):,} words added, {len(supplement.bands):,} counted")
