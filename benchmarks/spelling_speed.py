"""Times a first pass with and without spelling variants, each in a new process, in CPU time.

Usage: python benchmarks/spelling_speed.py TEXT_FILE [DICTIONARY]
"""

import subprocess
import sys
import time

from jma_core import Analyzer
from jma_core.base.text_files import read_lines
from jma_core.dictionary.lexicon import Lexicon
from jma_core.lattice.tables import Tables

ROUNDS = 15


def first_pass(path: str, dictionary: str, method: str, variants: str) -> float:
    lines = list(read_lines(path))
    analyzer = Analyzer(dictionary)
    engine = analyzer.engine
    if variants == "without":
        lexicon = engine.system_lexicon
        arrays = dict(lexicon.tables.arrays)
        del arrays["respelling_rules"]
        tables = Tables(arrays, lexicon.tables.settings)
        engine.system_lexicon = Lexicon(lexicon.dictionary, tables, lexicon.entries)
        del engine.stages["spelling"]
    run = getattr(analyzer, method)
    run("準備です。")
    started = time.process_time()
    for line in lines:
        run(line)
    return time.process_time() - started


def main(path: str, dictionary: str = "unidic") -> None:
    print("| Method | With, s | Without, s | Cost |\n|---|--:|--:|--:|")
    for method in "split", "analyze":
        best = {"with": float("inf"), "without": float("inf")}
        for variants in [*best] * ROUNDS:
            command = [sys.executable, __file__, path, dictionary, method, variants]
            best[variants] = min(best[variants], float(subprocess.check_output(command)))
        slow, fast = best.values()
        print(f"| {method} | {slow:.3f} | {fast:.3f} | {slow / fast - 1:.1%} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) == 5:
        print(first_pass(*sys.argv[1:]))
    else:
        main(*sys.argv[1:])
