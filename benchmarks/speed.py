"""Times first passes beside the peers: each side reads each text once, in a new process.

    python benchmarks/speed.py $JMA_DATA [--runs 3] [--only WORD]

A pass is a call a line on one thread, and starts after opening and one short sentence. Memory is
the private memory (RssAnon) after the pass over the first text, so this needs Linux.
"""

import argparse
import itertools
import lzma
import statistics
import subprocess
import sys
from pathlib import Path

from jma_core.dictionary.system import open_dictionary

TEXTS = {"News": "benchmark.txt", "Chat": "raw/chat.txt.xz", "Wikipedia": "raw/wikipedia.txt.xz"}
N_LINES = 20_000
ONE_PASS = """
import re, sys, time
{opening}
lines = sys.stdin.buffer.read().decode().split("\\n")
run("猫が好きだ。")
start = time.perf_counter()
for line in lines:
    run(line)
seconds = time.perf_counter() - start
print(seconds, int(re.search(r"RssAnon:\\s+(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


def pipeline(dictionary: str = "unidic", mode: str = "accurate", lemmas: bool = False) -> str:
    opening = f"import spacy_jma; run = spacy_jma.blank({dictionary!r}, mode={mode!r})"
    return opening + "; run.add_pipe('jma_lemmatizer')" * lemmas


def analyzer(dictionary: str, mode: str, job: str = "analyzer.wakati") -> str:
    return f"import jma_core; analyzer = jma_core.Analyzer({dictionary!r}, {mode!r}); run = {job}"


def fugashi(dictionary: str) -> str:
    options = f'-r /dev/null -d "{open_dictionary(dictionary).folder}" -Owakati'
    return f"import fugashi; run = fugashi.GenericTagger({options!r}).parse"


def comparisons() -> list[dict[str, str]]:
    """Each gives the code that opens its sides, the peer's first."""
    sudachi = (
        "import sudachipy; cut = sudachipy.Dictionary().create('A', fields={'surface'}).tokenize\n"
        "run = lambda line: ' '.join([word.surface() for word in cut(line)])"
    )
    values = "lambda line: [(word.tag, word.lemma) for word in analyzer.analyze(line)]"
    return [
        {
            '`spacy.blank("ja")`, which is Sudachi': "import spacy; run = spacy.blank('ja')",
            "Our tokenizer": pipeline(),
            "With `jma_lemmatizer`": pipeline(lemmas=True),
            "With `jma_lemmatizer`, on ipadic": pipeline("ipadic", lemmas=True),
            "Our tokenizer in `fast` mode": pipeline(mode="fast"),
        },
        {
            "fugashi `-Owakati`": fugashi("unidic"),
            "SudachiPy, words alone": sudachi,
            **{
                f"`wakati`, `{m}` mode": analyzer("unidic", m)
                for m in ("accurate", "mecab", "fast")
            },
        },
        *(
            {
                f"fugashi `-Owakati` on {name}": fugashi(name),
                f"`wakati`, `mecab` mode on {name}": analyzer(name, "mecab"),
            }
            for name in ("ipadic", "juman")
        ),
        {
            "fugashi, with tags and lemmas": "import fugashi; tagger = fugashi.Tagger()\n"
            "run = lambda line: [(word.pos, word.feature.lemma) for word in tagger(line)]",
            "`analyze`, with tags and lemmas": analyzer("unidic", "accurate", values),
        },
    ]


def read_lines(path: Path) -> list[str]:
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as file:
        return [line.rstrip("\n") for line in itertools.islice(file, N_LINES)]


def one_pass(opening: str, lines: list[str]) -> tuple[float, float]:
    """Returns the seconds and the megabytes."""
    command = [sys.executable, "-W", "ignore", "-c", ONE_PASS.format(opening=opening)]
    seconds, megabytes = subprocess.check_output(command, input="\n".join(lines).encode()).split()
    return float(seconds), float(megabytes)


def compare(sides: dict[str, str], texts: list[list[str]], n_runs: int) -> None:
    for opening in sides.values():
        one_pass(opening, [])  # converts what has not been converted yet
    runs = [
        [[one_pass(opening, lines) for opening in sides.values()] for _ in range(n_runs)]
        for lines in texts
    ]
    for side, name in enumerate(sides):
        ratios = [statistics.median(run[0][0] / run[side][0] for run in each) for each in runs]
        seconds, megabytes = map(
            statistics.median, zip(*(run[side] for run in runs[0]), strict=True)
        )
        cells = [f"{ratio:.1f}×" if side else "1" for ratio in ratios]
        rate = round(len(texts[0]) / seconds, -2)
        print(f"| {name} | {' | '.join(cells)} | {rate:,.0f} | {megabytes:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=int, default=3, help="The median counts.")
    parser.add_argument("--only", default="", help="Keeps the groups with this word in a name.")
    options = parser.parse_args()
    texts = [read_lines(options.data / file) for file in TEXTS.values()]
    print(f"| | {' | '.join(TEXTS)} | News, sentences a second | Private MB |")
    print("|---" + "|--:" * (len(TEXTS) + 2) + "|")
    for sides in comparisons():
        if any(options.only in name for name in sides):
            compare(sides, texts, options.runs)


if __name__ == "__main__":
    main()
