"""Reads the word lists that the supplement draws on, and counts how often words occur."""

import csv
import math
import re
import sqlite3
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from texts import analyses, lines_of, texts_of

from jma_core.base.kana import KANJI, is_kana, pronounce, to_hiragana, to_katakana
from jma_core.dictionary.mecab_files import DicFile

sys.path.append(str(Path(__file__).parent.parent))
from katakana_lists import frequencies, package_folder

is_japanese = re.compile(f"(?![ー々])[ぁ-ゖァ-ヺー{KANJI}]+").fullmatch
N_BANDS = 12
_RAREST = 1e-8  # the share of all words at which the first band ends
_MIN_RAW_COUNT = 2
_MIN_CHANNELS = 2
# JMdict numbers its entries in the order that they came: this one is from about 2010.
_FIRST_RECENT_ENTRY = 2_500_000
_INFORMAL = re.compile("slang|colloquialism|abbreviation").search
_DATED = re.compile("archaism|obsolete|obscure").search
_JMDICT_CLASSES = [
    ("Godan verb with", "動詞-一般", "五段"),
    ("Ichidan verb", "動詞-一般", "一段"),
    (r"adjective \(keiyoushi\)$", "形容詞-一般", "形容詞"),
    ("expressions|suffix|prefix|counter|particle$|pronoun|numeric", "", ""),
    ("takes the aux. verb suru", "名詞-普通名詞-サ変可能", ""),
    ("keiyodoshi", "形状詞-一般", ""),
    (r"noun \(common\)", "名詞-普通名詞-一般", ""),
    ("adverb", "副詞", ""),
]


class Lexeme(NamedTuple):
    """A word in its base form, with UniDic's tag."""

    base: str
    tag: str
    inflection_type: str
    reading: str
    pronunciation: str
    norm: str
    goshu: str = "*"


def tag_of(levels: list[str]) -> str:
    return "-".join(level for level in levels[:4] if level != "*")


class Counts:
    """Each word's share of all words, in the source where that is highest."""

    def __init__(self, work: Path) -> None:
        self.of_spelling: dict[str, float] = defaultdict(float)
        self.of_word: dict[tuple[str, str], float] = defaultdict(float)
        self.in_a_row: Counter[str] = Counter()  # what two or three of MeCab's words spell
        rows = [line.split("\t") for line in lines_of("raw/word-counts.tsv.xz")]
        self._add(
            Counter(
                {
                    (base, tag): int(n)
                    for base, n, channels, tag in rows
                    if int(channels) >= _MIN_CHANNELS
                }
            )
        )
        for corpus in "chat", "stories", "wikipedia":
            for peer in "unidic-3", "sudachi":
                pairs = zip(texts_of(corpus).values(), analyses(peer, corpus, work), strict=True)
                self._add(
                    Counter(
                        (text[start:end], tag) for text, spans in pairs for start, end, tag in spans
                    )
                )
            pairs = zip(texts_of(corpus).values(), analyses("unidic-2", corpus, work), strict=True)
            for text, spans in pairs:
                content = [span for span in spans if span[2][0] not in "助補"]
                for n in 1, 2:
                    self.in_a_row.update(
                        text[first[0] : last[1]]
                        for first, last in zip(content, content[n:], strict=False)
                        if last[1] - first[0] <= 6
                    )
        self.on_the_web = {word: n / 1e9 for word, n in frequencies("ja")}

    def _add(self, counts: Counter[tuple[str, str]]) -> None:
        total = counts.total()
        for (spelling, tag), n in counts.items():
            if n >= _MIN_RAW_COUNT:
                # Less one, since a small source overstates what it has seen by chance.
                share = (n - 1) / total
                self.of_word[spelling, tag] = max(self.of_word[spelling, tag], share)
                self.of_spelling[spelling] = max(self.of_spelling[spelling], share)

    def share(self, spelling: str, tag: str | None = None) -> float:
        """With a tag, what was counted under another one is left out."""
        if spelling not in self.of_spelling:
            return self.on_the_web.get(spelling, 0)
        if tag is None:
            return self.of_spelling[spelling]
        return self.of_word.get((spelling, tag)) or self.of_word.get((spelling, "UNK"), 0)


def band_of(share: float) -> int:
    """Bands are half a power of ten wide. 0 is for a word that was never seen."""
    return min(max(math.ceil(2 * math.log10(share / _RAREST)), 1), N_BANDS) if share else 0


def unidic_rows(words: DicFile, order: Iterable[int]) -> Iterator[list[str]]:
    """Yields features in the 26 columns of UniDic 2.1.2."""
    for row in csv.reader(map(words.feature, order)):
        yield row if len(row) == 26 else [*row[:17], *row[20:24], *row[17:19], *row[24:27]]


def lexeme_of(row: list[str]) -> Lexeme:
    norm = row[10] if row[1] == "固有名詞" else row[7].partition("-")[0]
    return Lexeme(row[10], tag_of(row), row[4].strip("*"), row[18], row[11], norm, row[12])


def _spoken(base: str, reading: str) -> str:
    """Katakana is said as it is written, and so is the ending of a verb or an adjective."""
    if base == reading:
        return reading
    n_fixed = len(reading) - (base[-1] in "うい")
    return pronounce(reading[:n_fixed]) + reading[n_fixed:]


def sudachi_lexemes() -> Iterator[Lexeme]:
    """Yields the A units."""
    import sudachipy

    for word in sudachipy.Dictionary().entries():
        base, reading, levels = word.surface(), word.reading_form(), word.part_of_speech()
        if (
            levels[5] in ("*", "終止形-一般")
            and not levels[4].startswith("文語")
            and base == word.dictionary_form()
            and is_japanese(base)
            and is_kana(reading)
            and len(word.split("A", add_single=False)) < 2
        ):
            norm = word.normalized_form()
            norm = norm if is_japanese(norm) else base
            yield Lexeme(
                base, tag_of(levels), levels[4].strip("*"), reading, _spoken(base, reading), norm
            )


class Glossed(NamedTuple):
    lexeme: Lexeme
    is_recent: bool
    is_informal: bool
    is_one_word: bool  # an abbreviation, or what its language of origin writes as one word


def _open_jmdict() -> sqlite3.Connection:
    return sqlite3.connect(package_folder("jamdict_data") / "jamdict.db")


def jmdict_spellings() -> list[str]:
    return [text for (text,) in _open_jmdict().execute("SELECT text FROM Kanji ORDER BY ID")]


def jmdict_words() -> Iterator[Glossed]:
    database = _open_jmdict()

    def by_entry(query: str) -> dict[int, list[str]]:
        values = defaultdict(list)
        for entry, text in database.execute(query):
            values[entry].append(text)
        return values

    first_senses = "SELECT idseq, text FROM {} JOIN (SELECT idseq, min(ID) sid FROM Sense GROUP BY idseq) USING (sid)"  # noqa: E501
    classes, notes, glosses = (
        by_entry(first_senses.format(table)) for table in ("pos", "misc", "SenseGloss")
    )
    spellings = by_entry("SELECT idseq, text FROM Kanji WHERE ID NOT IN (SELECT kid FROM KJI)")
    for entry, kanas in by_entry("SELECT idseq, text FROM Kana ORDER BY ID").items():
        fitting = (
            rest
            for pattern, *rest in _JMDICT_CLASSES
            if any(re.search(pattern, name) for name in classes[entry])
        )
        tag, inflection_type = next(fitting, ("", ""))
        note, reading = " ".join(notes[entry]), to_katakana(kanas[0])
        if not tag or _DATED(note) or not is_kana(reading):
            continue
        bases = spellings[entry][:2]
        if not bases or "kana alone" in note:
            bases = [kanas[0], *bases[:1]]
        if _INFORMAL(note) or bases[0] == reading:
            bases += [kana for kana in kanas[1:3] if kana != to_hiragana(kana)]
        gloss = re.sub(r" ?\(.*?\)", "", glosses[entry][0]).split(" ")
        is_one_word = "abbreviation" in note or len(gloss) == 1 or "-" in gloss[0]
        for base in filter(is_japanese, bases):
            sounds = to_katakana(base) if is_kana(base) else reading
            yield Glossed(
                Lexeme(base, tag, inflection_type, sounds, _spoken(base, sounds), bases[0]),
                entry >= _FIRST_RECENT_ENTRY,
                bool(_INFORMAL(note)),
                is_one_word and ("abbreviation" in note or "・" not in "".join(kanas)),
            )
