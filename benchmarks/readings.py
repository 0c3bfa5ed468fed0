"""Scores readings beside MeCab, Sudachi and haqumei, in one run.

Usage: python benchmarks/readings.py DATA_DIR [CASES.tsv...] [--model FILE] [--ours]

It needs `spacy-jma[reading-lists]`. A file of cases has the columns kind, check, text and expected,
and its `reading` rows are scored: the sentence must say one of the answers, which bars part.
"""

import argparse
import random
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import jamdict_data

from jma_core import Analyzer, furigana
from jma_core.base.kana import has_kanji, is_kana, sound_of
from jma_core.base.kanji_readings import is_known
from jma_core.training.lemma.evaluation import LemmaScorer
from jma_core.training.lemma.respelling import respell
from jma_core.training.lemma.sources import read_labelled

N_SAMPLED = 2000
NAMES = (
    "SELECT k.text, r.text FROM NEKanji k JOIN NEKana r USING (idseq) WHERE k.text IN (SELECT"
    " k.text FROM NEKanji k JOIN NETranslation n USING (idseq)"
    " JOIN NETransType t ON t.tid = n.ID WHERE t.text = '{}')"
)
SAMPLES = {
    "JMnedict places": NAMES.format("place"),
    "JMnedict full names": NAMES.format("person"),
    "JMdict common compounds": "SELECT k.text, r.text FROM Kanji k JOIN Kana r USING (idseq)"
    " WHERE k.ID IN (SELECT kid FROM KJP WHERE text IN ('news1', 'ichi1', 'spec1', 'spec2'))",
}


class Said(NamedTuple):
    start: int
    end: int
    sound: str
    norm: str


Read = Callable[[str], list[Said]]
Check = Callable[[Read], Iterable[bool]]


def ours(analyzer: Analyzer) -> Read:
    def read(text: str) -> list[Said]:
        return [
            Said(w.start, w.end, w.surface if w.pronunciation is None else w.pronunciation, w.norm)
            for w in analyzer.analyze(text)
        ]

    return read


def sudachi() -> Read:
    """It has no pronunciations, so the particles は and へ are turned into theirs."""
    import sudachipy

    tokenizer = sudachipy.Dictionary().tokenizer()

    def sound(word: sudachipy.Morpheme) -> str:
        reading, tag = word.reading_form(), word.part_of_speech()[0]
        if tag in ("助詞", "接続詞") and word.surface().endswith(("は", "へ")):
            return reading[:-1] + ("ワ" if reading.endswith("ハ") else "エ")
        return "" if reading == "キゴウ" and tag in ("補助記号", "空白") else reading

    return lambda text: [
        Said(w.begin(), w.end(), sound(w), w.normalized_form()) for w in tokenizer.tokenize(text)
    ]


def haqumei() -> Read:
    """Of its settings for 言う, this one scores best on JSUT."""
    from haqumei import Haqumei, IuPronunciation

    words = Haqumei(normalize_iu=IuPronunciation.YuuBase).g2p_mapping_detailed
    return lambda text: [Said(*w.char_span, w.pron, "") for w in words(text)]


def sound(words: Iterable[Said]) -> str:
    return sound_of("".join(word.sound for word in words))


def over(words: list[Said], start: int, end: int) -> list[Said]:
    return [word for word in words if word.start < end and word.end > start]


def sentences(path: Path) -> Check:
    gold = [(s.text, sound_of(s.rubies[0].reading)) for s in read_labelled(path)]
    return lambda read: (sound(read(text)) == wanted for text, wanted in gold)


def says(words: list[Said], kana: str) -> bool:
    """A first vowel may have merged with the sound before it."""
    return any(sound_of(kana, before) in sound(words) for before in ("", "オ", "エ"))


def heteronyms(path: Path, analyzer: Analyzer) -> Check:
    """Analyzers cut differently, so a word is right if the tokens over it have its sound."""
    scorer = LemmaScorer(analyzer.engine.dictionary)
    gold = [
        (sentence.text, [w for w in sentence.words if w.pronunciation and scorer.is_heteronym(w)])
        for sentence in read_labelled(path)
    ]

    def check(read: Read) -> Iterator[bool]:
        for text, words in gold:
            said = read(text)
            yield from (says(over(said, w.start, w.end), w.pronunciation or "") for w in words)

    return check


def kana_lexemes(paths: list[Path], analyzer: Analyzer, goshu: str) -> Check:
    """A word is written in kana, and must keep the norm that the analyzer gave its kanji."""
    engine, gold = analyzer.engine, []
    analysed = [engine.search(s.text) for path in paths for s in read_labelled(path)]
    for word in respell(engine.dictionary, analysed, limit=20):
        origins = {start: entry.goshu for start, _, entry in engine.search(word.original)}
        if origins[word.start] == goshu and is_kana(word.text[word.start : word.end]):
            gold.append(word)

    def norm(read: Read, text: str, at: int) -> str:
        return "".join(word.norm for word in over(read(text), at, at + 1))

    def check(read: Read) -> Iterator[bool]:
        for word in gold:
            if wanted := norm(read, word.original, word.start):
                yield norm(read, word.text, word.start) == wanted

    return check


def sampled(query: str, is_wanted: Callable[[str], bool]) -> dict[str, set[str]]:
    """Returns some spellings, each with the sounds of all its listed readings."""
    listed = defaultdict(set)
    for spelling, reading in sqlite3.connect(jamdict_data.JAMDICT_DB_PATH).execute(query):
        listed[spelling].add(reading)
    spellings = random.Random(0).sample(sorted(listed), min(len(listed), 20 * N_SAMPLED))
    wanted = [spelling for spelling in spellings if has_kanji(spelling) and is_wanted(spelling)]
    return {spelling: set(map(sound_of, listed[spelling])) for spelling in wanted[:N_SAMPLED]}


def listed_words(sample: dict[str, set[str]]) -> Check:
    return lambda read: (sound(read(spelling)) in sounds for spelling, sounds in sample.items())


def cases(path: Path) -> Check:
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    return lambda read: (
        any(says(read(text), answer) for answer in expected.split("|"))
        for _, check, text, expected in rows
        if check == "reading"
    )


def fitted(analyzer: Analyzer, spellings: Iterable[str]) -> Iterator[bool]:
    """Whether each ruby of each spelling is made of known readings of its kanji."""
    for spelling in spellings:
        words = [word for word in analyzer.analyze(spelling) if has_kanji(word.surface)]
        pieces = [piece for word in words for piece in furigana.fit(word.surface, word.reading)]
        yield all(ruby and is_known(base, ruby) for base, ruby in pieces if has_kanji(base))


def percent(results: list[bool]) -> str:
    return f"{100 * sum(results) / len(results):.1f}" if results else "-"


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("cases", type=Path, nargs="*")
    parser.add_argument("--model")
    parser.add_argument("--ours", action="store_true")
    args = parser.parse_args()
    plain, analyzer = Analyzer(), Analyzer(lemmatize=args.model or True)
    readers = {"spacy-jma": ours(analyzer)}
    if not args.ours:
        readers |= {"haqumei": haqumei(), "Sudachi": sudachi()}
        readers["MeCab"] = ours(Analyzer(mode="mecab"))
    jsut, gsd = args.data / "readings" / "jsut-dev.tsv", args.data / "gsd" / "dev.conllu.xz"
    samples = {
        name: sampled(query, lambda word, name=name: "JMne" in name or len(plain.split(word)) > 1)
        for name, query in SAMPLES.items()
    }
    checks = {
        "JSUT sentences": sentences(jsut),
        "GSD heteronyms": heteronyms(gsd, plain),
        "Kana lexemes, native": kana_lexemes([jsut, gsd], plain, "和"),
        "Kana lexemes, Sino-Japanese": kana_lexemes([jsut, gsd], plain, "漢"),
        **{name: listed_words(sample) for name, sample in samples.items()},
        **{path.name: cases(path) for path in args.cases},
    }
    print("| Percent right | Count |", " | ".join(readers), "|")
    print("|---|--:|" + "--:|" * len(readers))
    for name, check in checks.items():
        results = [list(check(read)) for read in readers.values()]
        print(f"| {name} | {len(results[0]):,} |", " | ".join(map(percent, results)), "|")
    for name, sample in samples.items():
        print(f"{name}: {percent(list(fitted(analyzer, sample)))}% fit known readings of kanji")


if __name__ == "__main__":
    main()
