"""Scores the aligner: Japanese links against gold, Korean glossaries against a dictionary.

python benchmarks/align_accuracy.py ja|ko $JMA_DATA/parallel [--sample FILE]
"""

import argparse
import collections
import random
import re
from pathlib import Path

import numpy as np
import simplemma

from jma_core import align
from jma_core.align.blocks import make_blocks, split_pair_keys
from jma_core.align.corpus import Corpus
from jma_core.base.text_files import read_lines

JAPANESE_FILES = ("ja-en-kyoto.tokens.tsv", "ja-en-tanaka.tokens.tsv.xz")
KOREAN_FILES = ("ko-en-textbooks.tsv", "ko-en-news.tsv", "ko-en-tatoeba.tsv")
SAMPLE_SEED, SAMPLE_SIZE = 1, 200


def read(folder: Path, names: tuple[str, ...], lang: str) -> list[tuple[str, str]]:
    return [pair for name in names for pair in align.read_pairs(folder / name, lang=lang)]


def link_scores(found: list[list[tuple[int, int]]], gold: list[str]) -> str:
    n_right = n_found = n_gold = 0
    for links, line in zip(found, gold, strict=True):
        n_right += len({f"{i}-{j}" for i, j in links}.intersection(line.split()))
        n_found += len(links)
        n_gold += len(line.split())
    precision, recall, f = n_right / n_found, n_right / n_gold, 2 * n_right / (n_found + n_gold)
    return f"P {precision:.1%}  R {recall:.1%}  F {f:.1%}"


def score_japanese(folder: Path) -> None:
    pairs = read(folder, JAPANESE_FILES, "ja")
    gold = list(read_lines(folder / "ja-en-kyoto.first200.links"))
    for method in ("word", "phrase"):
        links = align.train(pairs, "ja", method=method, pretokenized=True).links
        for first, last in ((0, 200), (0, 100), (100, 200)):
            scores = link_scores(links[first:last], gold[first:last])
            print(f"{method:7} pairs {first + 1:3}-{last}  {scores}")


def plain(gloss: str) -> str:
    gloss = re.sub(r"^(to be|to|be|a|an|the) ", "", gloss.lower().strip(" :."))
    words = re.findall("[a-z0-9]+", gloss)
    return " ".join(simplemma.lemmatize(word, "en").lower() for word in words)


def best_translations(glossary: list[align.Translation]) -> dict[str, str]:
    return {row.source: row.english for row in reversed(glossary)}


def base_method(corpus: Corpus) -> dict[str, str]:
    """The paper's equation 3 with nothing added: each word's likeliest English content word."""
    blocks, table = make_blocks(corpus.source, corpus.english)
    rows, columns = split_pair_keys(table)
    emitted = [block.cell_words(np.arange(len(block.entries)))[1] for block in blocks]
    probabilities = np.ones(len(table))
    for _ in range(8):
        counts = np.zeros(len(table))
        for block, words in zip(blocks, emitted, strict=True):
            weights = probabilities[block.entries]
            np.add.at(counts, block.entries, weights / np.bincount(words, weights)[words])
        probabilities = counts / np.bincount(rows, counts)[rows]
    source, english = corpus.source, corpus.english
    is_content = np.isin(columns, english.key_ids[english.has_tag(english.tag_set.content)])
    order = np.argsort(probabilities * is_content)
    best = dict(zip(rows[order].tolist(), columns[order].tolist(), strict=True))
    keys = list(english.vocabulary.key_numbers)
    words = [w for w in source.words(0, len(source.word_ids)) if w.tag in source.tag_set.content]
    uses = collections.Counter(word.lemma for word in words)
    numbers = source.vocabulary.key_numbers
    return {word.lemma: keys[best[numbers[word.key]]] for word in words if uses[word.lemma] > 5}


def score_korean(folder: Path, sample: Path | None) -> None:
    glosses = collections.defaultdict(set)
    for line in read_lines(folder / "ko-en-dictionary.tsv"):
        word, _, text = line.split("\t")
        glosses[word].update(map(plain, re.split("[,;/]", re.sub(r"\(.*?\)", "", text))))
    pairs = read(folder, KOREAN_FILES, "ko")
    results = {method: align.train(pairs, "ko", method=method) for method in ("word", "phrase")}
    best = {method: best_translations(result.words) for method, result in results.items()}
    shared = best["word"].keys() & best["phrase"].keys() & glosses.keys()
    best["paper"] = base_method(results["word"]._corpus)
    for method, translations in best.items():
        listed = {word: plain(text) for word, text in translations.items() if word in glosses}
        exact = {word for word, text in listed.items() if text in glosses[word]}
        print(
            f"{method:7} {len(exact)} of {len(listed)} equal a gloss: "
            f"{len(exact) / len(listed):.1%}; "
            f"of the {len(shared)} that all list: {len(exact & shared) / len(shared):.1%}"
        )
    if sample is not None:
        lines = []
        for kind in ("words", "phrases"):
            rows = sorted(best_translations(getattr(results["phrase"], kind)).items())
            print(f"{kind}: {SAMPLE_SIZE} drawn from {len(rows)}")
            drawn = random.Random(SAMPLE_SEED).sample(rows, SAMPLE_SIZE)
            lines += [f"{kind}\t{source}\t{english}\n" for source, english in drawn]
        sample.write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lang", choices=["ja", "ko"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sample", type=Path, help="write a seeded sample of Korean pairs here")
    arguments = parser.parse_args()
    if arguments.lang == "ja":
        score_japanese(arguments.folder)
    else:
        score_korean(arguments.folder, arguments.sample)
