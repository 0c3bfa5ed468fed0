"""Times `jma align` beside eflomal (pip install eflomal), or shows how its memory grows.

python benchmarks/align_speed.py [--times N] TOKENS.tsv...
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from jma_core import align

COPY_MARKS = "bcdfghjklmnpqrstvwxz"


def measure(name: str, command: list[str], folder: Path) -> tuple[float, float]:
    """Returns the seconds and the peak megabytes of a whole process."""
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder)
    _, status, usage = os.wait4(process.pid, 0)
    seconds, megabytes = time.perf_counter() - started, usage.ru_maxrss / 1024
    if status:
        sys.exit(f"{name} failed.")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    print(f"{name}: {seconds:.1f} s, {cpu_seconds:.1f} s of CPU, {megabytes:.0f} MB")
    return seconds, megabytes


def measure_ours(pairs: list[tuple[str, str]], folder: Path) -> tuple[float, float]:
    (folder / "pairs.tsv").write_text("".join(f"{a}\t{b}\n" for a, b in pairs), encoding="utf-8")
    arguments = ["align", "pairs.tsv", "--lang", "ja", "--pretokenized", "--out", "out"]
    command = [sys.executable, "-m", "spacy_jma.cli", *arguments]
    return measure(f"jma align, {len(pairs):,} pairs", command, folder)


def measure_eflomal(pairs: list[tuple[str, str]], folder: Path) -> tuple[float, float]:
    for name, lines in zip(("ja", "en"), zip(*pairs, strict=True), strict=True):
        # eflomal would split at the ideographic space too.
        text = "\n".join(lines).replace("\u3000", "_") + "\n"
        (folder / name).write_text(text, encoding="utf-8")
    command = ["eflomal-align", "-s", "ja", "-t", "en", "-f", "forward", "-r", "reverse"]
    return measure("eflomal", command, folder)


def enlarged(pairs: list[tuple[str, str]], times: int) -> list[tuple[str, str]]:
    """Each copy respells a tenth of its English, so that the tables grow as in real text."""
    generator = random.Random(0)
    copies = list(pairs)
    for mark in COPY_MARKS[: times - 1]:
        for source, english in pairs:
            words = [word + mark * (generator.random() < 0.1) for word in english.split(" ")]
            copies.append((source, " ".join(words)))
    return copies


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--times", type=int, choices=range(2, 21), metavar="N")
    arguments = parser.parse_args()
    text = [pair for path in arguments.files for pair in align.read_pairs(path, lang="ja")]
    with tempfile.TemporaryDirectory() as scratch:
        ours = measure_ours(text, Path(scratch))
        if arguments.times:
            larger = measure_ours(enlarged(text, arguments.times), Path(scratch))
            print(f"time x{larger[0] / ours[0]:.1f}, memory x{larger[1] / ours[1]:.1f}")
        else:
            print(
                f"time against eflomal's: {ours[0] / measure_eflomal(text, Path(scratch))[0]:.2f}"
            )
