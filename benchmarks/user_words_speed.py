"""Times the loading of user words, and analysis with and without them.

    python benchmarks/user_words_speed.py $JMA_DATA/benchmark.txt [--words N] [--dictionary NAME]

The words join two nouns of the text. One in twenty occurs in it.
"""

import argparse
import itertools
import random
import tempfile
import time
from pathlib import Path

import numpy as np

import jma_core

N_ROUNDS = 5
BLOCK_LINES = 2000
FORMS = {
    "words.txt": ("", "{}\n"),
    "named.txt": ("", "{} NP\n"),
    "table.csv": ("surface,pos,reading,lemma\n", "{0},固有名詞,ヨミ,{0}\n"),
    "mecab.csv": ("", "{0},-1,-1,0,名詞,固有名詞,一般,*,*,*,{0},ヨミ,ヨミ\n"),
}


def make_words(analyzer, lines, count):
    rng = random.Random(0)
    nouns, pairs = set(), set()
    for line in lines:
        for first, second in itertools.pairwise(analyzer.analyze(line)):
            if first.tag.startswith("名詞") and first.surface.isalpha():
                nouns.add(first.surface)
                if second.tag.startswith("名詞") and second.surface.isalpha():
                    pairs.add(first.surface + second.surface)
    words = set(rng.sample(sorted(pairs), min(len(pairs), count // 20)))
    nouns = sorted(nouns)
    while len(words) < count:
        words.add(rng.choice(nouns) + rng.choice(nouns))
    return rng.sample(sorted(words), count)


def seconds(work, *arguments, **settings):
    start = time.perf_counter()
    result = work(*arguments, **settings)
    return time.perf_counter() - start, result


def run_all(work, lines):
    for line in lines:
        work(line)


def least_seconds(works, lines):
    """Times the works in turn on each block, and keeps each block's best round."""
    blocks = [lines[start : start + BLOCK_LINES] for start in range(0, len(lines), BLOCK_LINES)]
    rounds = [
        [[seconds(run_all, work, block)[0] for work in works] for block in blocks]
        for _ in range(N_ROUNDS)
    ]
    return np.min(rounds, axis=0).sum(axis=0)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("text", type=Path)
    parser.add_argument("--words", type=int, default=100_000)
    parser.add_argument("--dictionary", default="unidic")
    parser.add_argument("--mode", default="accurate")
    options = parser.parse_args()
    settings = {"dictionary": options.dictionary, "mode": options.mode}
    lines = options.text.read_text(encoding="utf-8").splitlines()
    plain = jma_core.Analyzer(**settings)
    words = make_words(plain, lines, options.words)
    with tempfile.TemporaryDirectory() as folder:
        for name, (header, row) in FORMS.items():
            path = Path(folder, name)
            path.write_text(header + "".join(map(row.format, words)), encoding="utf-8")
            taught = None
            load_time, taught = seconds(jma_core.Analyzer, user_dicts=[path], **settings)
            print(f"{len(words):,} words of {name}: {load_time:.2f} s")
    for method in "analyze", "wakati":
        without, with_words = least_seconds(
            [getattr(each, method) for each in (plain, taught)], lines
        )
        print(
            f"{method}: {without:.3f} s, then {with_words:.3f} s, {with_words / without - 1:+.0%}"
        )


if __name__ == "__main__":
    main()
