"""Writes the labelled text that the shipped lemma model learns from, beside the public corpora.

    python scripts/reading_labels DATA_DIR OUT_DIR

It needs `spacy-jma[reading-lists]`. docs/rebuilding.md has the next steps.
"""

import json
import lzma
import random
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from peers import Peers, Ruby

from jma_core import Analyzer
from jma_core.base.kana import KANJI, has_kanji, sound_of
from jma_core.stages.lemma.lists import shipped_lists

HERE = Path(__file__).parent
N_LINES = {"chat": 90_000, "wikipedia": 22_000}
# A spelling that occurs n times is labelled about this many times the root of n.
DENSITY = 2.0
N_SWAPPED_NAMES = 6000
N_LISTED = {"W": 3000, "P": 1200, "N": 1000, "T": 600, "w": 300, "p": 300, "n": 300, "t": 600}
N_SET_PHRASES = 80
SET_PHRASES = (
    "について", "によって", "にあたって", "にわたって", "において", "にとって", "をめぐって",
    "にかけて", "であった", "といった", "ものの", "ものである",
)  # fmt: skip
KINDS_OF_ENTITY = {"人名": "NSG", "地名": "P", "施設名": "TP"}
LISTS = shipped_lists()
_is_usable = re.compile(r"[^《》｜\t#\[\]|^\\]+").fullmatch


def raw_lines(data: Path, name: str) -> list[str]:
    return lzma.decompress((data / "raw" / f"{name}.xz").read_bytes()).decode().splitlines()


def marked(text: str, rubies: Iterable[Ruby]) -> str:
    for start, end, reading in sorted(rubies, reverse=True):
        text = f"{text[:start]}｜{text[start:end]}《{reading}》{text[end:]}"
    return text


def expanded(name: str) -> Iterator[str]:
    for line in (HERE / name).read_text("utf-8").splitlines():
        if not line.startswith("#"):
            # A ruby must not take in the kanji of the choice before it.
            line = re.sub(f"(?<![｜{KANJI}])(?=[{KANJI}]+《)", "｜", line)
            slots = [part.split(",") for part in re.split("[{}]", line)]
            for turn in range(max(map(len, slots))):
                yield "".join(slot[turn % len(slot)] for slot in slots)


def checked(texts: dict[str, list[str]]) -> Iterator[str]:
    for line in (HERE / "checked.tsv").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            name, number, offset, spelling, reading = line.split("\t")
            text, start = texts[name][int(number) - 1], int(offset)
            if not text.startswith(spelling, start):
                sys.exit(f"Line {number} of {name} is not the text that was labelled.")
            if _is_usable(text):
                yield marked(text, [(start, start + len(spelling), reading)])


def contested(lines: Iterable[str]) -> set[str]:
    """The words whose reading turns on the context, where even peers that agree may be wrong."""
    readings = defaultdict(set)
    for line in lines:
        for spelling, reading in re.findall("｜(.+?)《(.+?)》", line):
            readings[spelling].add(reading)
    return {spelling for spelling, found in readings.items() if len(found) > 1}


def agreed(peers: Peers, texts: list[str], doubted: set[str], rng: random.Random) -> Iterator[str]:
    """Labels what both peers read alike. Rare words are kept in more of their sentences."""
    labelled = []
    for text in filter(_is_usable, texts):
        rubies = [
            ruby
            for ruby in peers.agreed(text)
            if re.sub("[ぁ-ゖ]", "", text[ruby[0] : ruby[1]]) not in doubted
        ]
        labelled.append((text, without_names_that_peers_lack(text, rubies)))
    counts = Counter(text[start:end] for text, rubies in labelled for start, end, _ in rubies)
    for text, rubies in labelled:
        kept = [r for r in rubies if rng.random() < DENSITY / counts[text[r[0] : r[1]]] ** 0.5]
        if kept:
            # A neighbour's label is needed to rule out a phrase that covers both.
            near = [r for r in rubies if any(r[0] <= k[1] and k[0] <= r[1] for k in kept)]
            yield marked(text, near)


def without_names_that_peers_lack(text: str, rubies: list[Ruby]) -> list[Ruby]:
    edges = sorted({at for ruby in rubies for at in ruby[:2]})
    for start in edges:
        for end in (end for end in edges if 2 < end - start < 12):
            for code, reading in LISTS[text[start:end]][:1]:
                inside = [r for r in rubies if start <= r[0] and r[1] <= end]
                said = sound_of("".join(ruby[2] for ruby in inside))
                if code not in "SG" and len(inside) > 1 and said != sound_of(reading):
                    rubies = [ruby for ruby in rubies if ruby not in inside]
    return rubies


def names(data: Path, rng: random.Random) -> Iterator[str]:
    """Labels entities by the lists, and then puts other listed names in their places."""
    places = []
    for line in raw_lines(data, "entities.jsonl"):
        text, entities = json.loads(line).values()
        if not _is_usable(text):
            continue
        rubies = []
        for start, end, kind in entities:
            wanted = KINDS_OF_ENTITY.get(kind, "TP")
            listed = [r for code, r in LISTS[text[start:end]] if code.upper() in wanted]
            rubies += [(start, end, reading) for reading in listed[:1]]
            if kind in KINDS_OF_ENTITY and has_kanji(text[start:end]):
                places.append((text[max(start - 12, 0) : start], text[end : end + 12], wanted))
        if rubies:
            yield marked(text, rubies)
    by_kind = defaultdict(list)
    for spelling, code, reading in LISTS.firsts():
        by_kind[code.upper()].append((spelling, reading))
    for before, after, wanted in rng.choices(places, k=N_SWAPPED_NAMES):
        kinds = rng.choice(["N", "N", "SG", "S"]) if "N" in wanted else rng.choice(wanted)
        parts = (rng.choice(by_kind[kind]) for kind in kinds)
        yield before + "".join(f"｜{spelling}《{reading}》" for spelling, reading in parts) + after


def listed(data: Path, rng: random.Random) -> Iterator[str]:
    """Puts long listed words in entities' places. Other labels undervalue the lists, since many
    come from analyzers that lack those words.
    """
    places = [
        (text[max(start - 8, 0) : start], text[end : end + 8])
        for text, entities in (json.loads(x).values() for x in raw_lines(data, "entities.jsonl"))
        for start, end, _ in entities
        if _is_usable(text)
    ]
    by_code = defaultdict(list)
    for spelling, code, reading in LISTS.firsts():
        if len(spelling) > 2 + code.islower() and len(LISTS[spelling]) == 1:
            by_code[code].append(f"｜{spelling}《{reading}》")
    for code, count in N_LISTED.items():
        for word in rng.choices(by_code[code], k=count):
            yield word.join(rng.choice(places))


def set_phrases(texts: list[str]) -> Iterator[str]:
    """Yields CoNLL-U. In these phrases MeCab's lexeme is right, and no kanji would teach it."""
    analyzer = Analyzer(mode="mecab")
    for phrase in SET_PHRASES:
        for text in [text for text in texts if phrase in text][:N_SET_PHRASES]:
            start = text.index(phrase)
            for number, word in enumerate(analyzer.analyze(text), 1):
                is_inside = start <= word.start < start + len(phrase)
                label = f"|Norm={word.norm}|LemmaReading={word.lemma_reading}" * is_inside
                yield f"{number}\t{word.surface}" + "\t_" * 7 + f"\tSpaceAfter=No{label}"
            yield ""


def main(data: Path, out: Path) -> None:
    def write(name: str, lines: Iterable[str]) -> None:
        (out / name).write_text("".join(f"{line}\n" for line in lines), "utf-8")

    out.mkdir(parents=True, exist_ok=True)
    rng = random.Random(0)
    texts = {name: raw_lines(data, f"{name}.txt") for name in N_LINES}
    texts["benchmark"] = (data / "benchmark.txt").read_text("utf-8").splitlines()
    write("collocations.txt", expanded("collocations.txt"))
    write("homophones.txt", ["# jma-partial 1", *expanded("homophones.txt")])  # it has no labels
    phrases = (data / "readings" / "everyday-phrases.tsv").read_text("utf-8")
    write("phrases.tsv", phrases.replace("|", "").splitlines())
    write("checked.txt", checked(texts))
    write("names.txt", names(data, rng))
    sample = [text for name, n in N_LINES.items() for text in rng.sample(texts[name], n)]
    write("agreed.txt", agreed(Peers(), sample, contested(expanded("collocations.txt")), rng))
    write("listed.txt", listed(data, random.Random(0)))
    write("set-phrases.conllu", set_phrases(texts["wikipedia"]))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
