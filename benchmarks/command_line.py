"""Times the commands and the stand-ins beside what they replace. Each run is a new process.

formats    `jma analyze` and `jma mecab` beside the `fugashi` command, whole process, one thread.
stand-ins  jma_core.compat beside fugashi and mecab-python3: a first pass, after opening.
memory     Private memory at the end of `jma analyze`, after a little and after much new text.
large      `jma analyze -O wakati` beside `mecab -Owakati`, on the file repeated.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path

from jma_core.base.text_files import read_text
from jma_core.dictionary.system import open_dictionary

JMA = [sys.executable, "-m", "spacy_jma.cli"]
FUGASHI = [sys.executable, "-c", "from fugashi.cli import main; main()"]
PARTS = ("formats", "stand-ins", "memory", "large")
JOBS = {
    "fugashi: surfaces": ("fugashi", "[word.surface for word in tagger(line)]"),
    "fugashi: lemmas": ("fugashi", "[word.feature.lemma for word in tagger(line)]"),
    "fugashi: parse": ("fugashi", "tagger.parse(line)"),
    "MeCab: parse": ("MeCab", "tagger.parse(line)"),
    "MeCab: parseToNode": (
        "MeCab",
        "node = tagger.parseToNode(line)\n"
        "        while node: node.surface, node.feature; node = node.next",
    ),
}
FIRST_PASS = """
import sys, time
{imports} as module
def work(tagger, lines):
    for line in lines:
        {job}
tagger, lines = module.Tagger(), sys.stdin.buffer.read().decode().splitlines()
work(tagger, ["猫が鳴いた。"])
started = time.{clock}()
work(tagger, lines)
print(time.{clock}() - started)
"""
PRIVATE_MEMORY = """
import atexit, re, sys
from spacy_jma.cli import main
status = open("/proc/self/status")
atexit.register(lambda: print(re.search(r"RssAnon:\\s*(\\d+)", status.read())[1]))
main(sys.argv[1:])
"""


class Runner:
    def __init__(self, scratch: Path, counts_cpu: bool) -> None:
        self.scratch, self.counts_cpu = scratch, counts_cpu
        self.output = scratch / "output"
        # As an installed package runs: from compiled bytecode, and with buffered output.
        unusual = ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
        self.environment = {name: os.environ[name] for name in os.environ if name not in unusual}
        self.environment["PYTHONPYCACHEPREFIX"] = str(scratch / "bytecode")

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_bytes(text.encode())
        return self.scratch / name

    def time(self, command: list[str], source: Path, keeps_output: bool = True) -> float:
        target = self.output if keeps_output else os.devnull
        with open(source, "rb") as stdin, open(target, "wb") as stdout:
            started, before = time.perf_counter(), os.times()
            subprocess.run(command, stdin=stdin, stdout=stdout, env=self.environment, check=True)
        if self.counts_cpu:
            return sum(os.times()[2:4]) - sum(before[2:4])
        return time.perf_counter() - started

    def number(self, command: list[str], source: Path) -> float:
        self.time(command, source)
        return float(self.output.read_text())

    def checksum(self) -> int:
        total = 0
        with open(self.output, "rb") as file:
            while chunk := file.read(1 << 20):
                total = zlib.crc32(chunk, total)
        return total


def time_formats(runner: Runner, text: str, n_runs: int) -> None:
    # The fugashi command strips each line.
    source = runner.write("text", "".join(f"{line.strip()}\n" for line in text.splitlines()))
    analyze = [*JMA, "analyze", "-j", "1"]
    commands = {
        "fugashi": FUGASHI,
        "jma analyze --mode mecab -O mecab": [*analyze, "--mode", "mecab", "-O", "mecab"],
        "jma mecab": [*JMA, "mecab", "-d", "unidic"],
        **{f"jma analyze -O {name}": [*analyze, "-O", name] for name in ("table", "json", "yomi")},
    }
    checksums, times = {}, {name: [] for name in commands}
    for name, command in commands.items():
        runner.time(command, source)  # Also fills the caches.
        checksums[name] = runner.checksum()
    for _ in range(n_runs):
        for name, command in commands.items():
            times[name].append(runner.time(command, source, keeps_output=False))
    for name, seconds in times.items():
        is_same = name != "fugashi" and checksums[name] == checksums["fugashi"]
        ratio = min(times["fugashi"]) / min(seconds)
        print(f"{name:36}{min(seconds):6.2f} s{ratio:6.2f}x{'  the same output' * is_same}")


def time_stand_ins(runner: Runner, text: str, n_runs: int) -> None:
    source = runner.write("text", text)
    clock = "process_time" if runner.counts_cpu else "perf_counter"
    for name, (module, job) in JOBS.items():
        sides = f"import {module}", f"from jma_core.compat import {module.lower()}"
        programs = [FIRST_PASS.format(imports=side, job=job, clock=clock) for side in sides]
        runs = [
            [runner.number([sys.executable, "-c", program], source) for program in programs]
            for _ in range(n_runs)
        ]
        theirs, ours = map(min, zip(*runs, strict=True))
        print(f"{name:24}theirs{theirs:6.2f} s   ours{ours:6.2f} s{theirs / ours:6.2f}x")


def measure_memory(runner: Runner, text: str) -> None:
    """Every line gets a number and a name that have not been seen."""
    chooser, lines = random.Random(0), text.splitlines()[:2000]

    def new_line(index: int) -> str:
        name = "".join(chooser.choices("アカサタナハマヤラワガザダバ", k=6))
        return f"{name}は{chooser.randrange(10**8)}円。{lines[index % len(lines)][:20]}\n"

    sources = [runner.write(str(n), "".join(map(new_line, range(n)))) for n in (20_000, 60_000)]
    for name in "table", "json", "yomi", "chasen", "conllu", "mecab":
        command = [sys.executable, "-c", PRIVATE_MEMORY, "analyze", "-O", name, "-o", os.devnull]
        few, many = (runner.number(command, source) / 1024 for source in sources)
        print(f"-O {name:8}{few:5.0f} MB after 20,000 lines,{many:5.0f} MB after 60,000")


def time_large_file(runner: Runner, text: str, megabytes: float, dictionary: str) -> None:
    source = runner.write("large", text * max(1, round(megabytes * 1e6 / len(text.encode()))))
    folder = str(open_dictionary(dictionary).folder)
    ours = [*JMA, "analyze", "-d", dictionary, "-Owakati"]
    commands = {
        "mecab": ["mecab", "-r", os.devnull, "-d", folder, "-Owakati"],
        "jma --mode mecab": [*ours, "--mode", "mecab"],
        "jma --mode mecab -j 1": [*ours, "--mode", "mecab", "-j", "1"],
        "jma": ours,
    }
    print(f"{source.stat().st_size / 1e6:.0f} MB, {dictionary}")
    results = {}
    for name, command in commands.items():
        runner.time(command, Path(os.devnull))  # Fills the caches.
        seconds, checksum = results[name] = runner.time(command, source), runner.checksum()
        is_same = name != "mecab" and checksum == results["mecab"][1]
        ratio = results["mecab"][0] / seconds
        print(f"{name:24}{seconds:6.2f} s{ratio:6.1f}x{'  the same output' * is_same}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("text_file")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS[:2])
    parser.add_argument("--runs", type=int, default=3, help="The fastest counts.")
    parser.add_argument("--cpu", action="store_true", help="Count CPU time, on a busy machine.")
    parser.add_argument("--megabytes", type=float, default=100, help="Of the large file.")
    parser.add_argument("--dictionary", default="ipadic", help="For the large file.")
    options = parser.parse_args()
    text = read_text(options.text_file)
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), options.cpu)
        if "formats" in options.parts:
            time_formats(runner, text, options.runs)
        if "stand-ins" in options.parts:
            time_stand_ins(runner, text, options.runs)
        if "memory" in options.parts:
            measure_memory(runner, text)
        if "large" in options.parts:
            time_large_file(runner, text, options.megabytes, options.dictionary)


if __name__ == "__main__":
    main()
