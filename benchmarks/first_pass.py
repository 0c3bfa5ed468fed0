"""Times a first pass of spaCy pipelines, each in a new process, beside `spacy.blank("ja")`.

    python benchmarks/first_pass.py $JMA_DATA [--runs 3]

A pass starts after opening and one short sentence. Memory is RssAnon after it, on Linux.
"""

import argparse
import itertools
import json
import lzma
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

TEXTS = {"news": "benchmark.txt", "chat": "raw/chat.txt.xz", "Wikipedia": "raw/wikipedia.txt.xz"}
PEER = "Sudachi"
# Each one's dictionary, and whether it has the lemmatizer.
PIPELINES = {
    "Tokenizer": ("unidic", False),
    "With `jma_lemmatizer`": ("unidic", True),
    "With `jma_lemmatizer`, ipadic": ("ipadic", True),
}
N_LINES = 20_000


def read_lines(path: Path) -> list[str]:
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as file:
        return [line.rstrip("\n") for line in itertools.islice(file, N_LINES)]


def one_pass(name: str, path: Path) -> dict[str, float]:
    import spacy

    if name == PEER:
        nlp = spacy.blank("ja")
    else:
        import spacy_jma

        dictionary, has_lemmatizer = PIPELINES[name]
        nlp = spacy_jma.blank(dictionary)
        if has_lemmatizer:
            nlp.add_pipe("jma_lemmatizer")
    lines = read_lines(path)
    nlp("猫が好きだ。")
    start = time.perf_counter()
    for line in lines:
        nlp(line)
    seconds = time.perf_counter() - start
    resident = re.search(r"RssAnon:\s+(\d+)", Path("/proc/self/status").read_text())
    return {"seconds": seconds, "megabytes": int(resident[1]) / 1024}


def in_new_process(name: str, path: Path) -> dict[str, float]:
    return json.loads(subprocess.check_output([sys.executable, __file__, path, "--only", name]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", choices=[PEER, *PIPELINES], help="One pass over one file.")
    options = parser.parse_args()
    if options.only:
        print(json.dumps(one_pass(options.only, options.data)))
        return
    print("| Text | Pipeline | Seconds | Speed | Private memory, MB |\n|---|---|--:|--:|--:|")
    for text, file in TEXTS.items():
        names = [PEER, *PIPELINES]
        runs = [
            {name: in_new_process(name, options.data / file) for name in names}
            for _ in range(options.runs)
        ]
        for name in names:
            seconds = statistics.median(run[name]["seconds"] for run in runs)
            ratio = statistics.median(run[PEER]["seconds"] / run[name]["seconds"] for run in runs)
            megabytes = statistics.median(run[name]["megabytes"] for run in runs)
            print(
                f"| {text} | {name} | {seconds:.2f} | {ratio:.1f}× | {megabytes:.0f} |", flush=True
            )


if __name__ == "__main__":
    main()
