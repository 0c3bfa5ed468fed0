"""What `split_katakana` costs, as a share of the analyzer's speed without it.

    python benchmarks/katakana_speed.py $JMA_DATA/benchmark.txt

The stage remembers the runs that it has seen, so each round also times a stage that is new.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import jma_core
import spacy_jma
from jma_core.base.text_files import read_lines
from jma_core.engine.engine import Engine

N_ROUNDS = 7


def seconds(work: Callable[[str], object], lines: list[str]) -> float:
    started = time.process_time()
    for line in lines:
        work(line)
    return time.process_time() - started


def method(name: str, split_katakana: bool) -> tuple[jma_core.Analyzer, Callable[[str], object]]:
    if name == "spaCy":
        tokenizer = spacy_jma.blank(split_katakana=split_katakana).tokenizer
        return tokenizer.analyzer, tokenizer
    analyzer = jma_core.Analyzer(split_katakana=split_katakana)
    return analyzer, getattr(analyzer, name)


def main(path: str) -> None:
    lines = list(read_lines(path))
    print("call      without   speed lost: new stage   same stage")
    for name in "spaCy", "analyze", "split", "wakati":
        (_, without), (analyzer, splitting) = map(partial(method, name), (False, True))
        rounds = []
        for _ in range(N_ROUNDS):
            analyzer.engine.stages["katakana"] = Engine(analyzer.engine.settings).stages["katakana"]
            rounds.append([seconds(work, lines) for work in (splitting, splitting, without)])
        new, same, plain = map(min, zip(*rounds, strict=True))
        print(f"{name:9} {1000 * plain:4.0f} ms {1 - plain / new:23.1%} {1 - plain / same:12.1%}")

    splitter = jma_core.KatakanaSplitter()
    for n_chars in 10_000, 100_000, 1_000_000:
        run = "プリントダイポールアレイアンテナ" * (n_chars // 16)
        print(f"A run of {n_chars:,} characters: {1000 * seconds(splitter.split, [run]):.0f} ms")


if __name__ == "__main__":
    main(*sys.argv[1:2] or sys.exit(__doc__))
