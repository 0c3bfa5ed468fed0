"""Times and scores the three modes and their peers, and draws speed against accuracy.

    python benchmarks/fast_mode.py $JMA_DATA [--chart docs/images/modes.svg]

Each timing is a first pass in a new process, over text that the fast model was not trained on.
The fastest run counts. Needs the `test` extra.
"""

import argparse
import functools
import math
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from accuracy import dev_set, f_scores, open_peer
from command_line import FUGASHI, JMA, Runner

from jma_core import Analyzer

MODES = ("fast", "mecab", "accurate")
SETS = ("gsd", "stories")
FIRST_PASS = """
import sys, time
from collections import deque
{opening}
lines = sys.stdin.buffer.read().decode().splitlines()
work = lambda lines: deque({job}, 0)
work(["猫が鳴いた。"])
started = time.{clock}()
work(lines)
print(time.{clock}() - started)
"""
OURS = "import jma_core; analyzer = jma_core.Analyzer(mode={!r})"


class Contender(NamedTuple):
    """Pieces of FIRST_PASS: what opens it, and what gives spaced text or tagged words."""

    opening: str
    wakati: str
    tagged: str


CONTENDERS = {
    "MeCab": Contender(
        "import fugashi; tagger = fugashi.Tagger('-Owakati')",
        "map(tagger.parse, lines)",
        "([word.pos for word in tagger(line)] for line in lines)",
    ),
    "Sudachi": Contender(
        "import sudachipy; tokenize = sudachipy.Dictionary().tokenizer('A', {'pos'}).tokenize",
        "(' '.join([word.surface() for word in tokenize(line)]) for line in lines)",
        "([word.part_of_speech() for word in tokenize(line)] for line in lines)",
    ),
    **{
        mode: Contender(
            OURS.format(mode),
            "map(analyzer.wakati, lines)",
            "([word.tag for word in analyzer.analyze(line)] for line in lines)",
        )
        for mode in MODES
    },
}


def first_pass(runner: Runner, opening: str, job: str, source: Path, n_runs: int) -> float:
    clock = "process_time" if runner.counts_cpu else "perf_counter"
    program = FIRST_PASS.format(opening=opening, job=job, clock=clock)
    return min(runner.number([sys.executable, "-c", program], source) for _ in range(n_runs))


@functools.cache
def scores_of(name: str) -> list[tuple[float, float]]:
    if name in MODES:
        analyzer = Analyzer(mode=name)

        def analyze(text: str) -> list[tuple[int, int, str]]:
            return [(word.start, word.end, word.tag) for word in analyzer.analyze(text)]
    else:
        analyze = open_peer({"MeCab": "unidic-2", "Sudachi": "sudachi"}[name])
    return [f_scores(analyze, dev_set(corpus)) for corpus in SETS]


def compare_calls(runner: Runner, source: Path, n_runs: int) -> dict[str, float]:
    """Prints a table, and returns how many times as fast as fugashi each `wakati` is."""
    print("| | Words alone | With tags | GSD: words F / tags F | Stories |\n|---|--:|--:|--:|--:|")
    seconds, speeds = {}, {}
    for name, (opening, *jobs) in CONTENDERS.items():
        scores = [f"{100 * words:.2f} / {100 * tags:.2f}" for words, tags in scores_of(name)]
        seconds[name] = [first_pass(runner, opening, job, source, n_runs) for job in jobs]
        ratios = [peer / own for peer, own in zip(seconds["MeCab"], seconds[name], strict=True)]
        speeds[name] = ratios[0]
        print(f"| {name} | {' | '.join([*(f'{r:.1f}×' for r in ratios), *scores])} |", flush=True)
    return speeds


def compare_commands(runner: Runner, source: Path, n_runs: int) -> None:
    megabytes = source.stat().st_size / 1e6
    print(f"\n| {megabytes:.0f} MB, whole process | Seconds | Speed |\n|---|--:|--:|")
    peer = min(runner.time([*FUGASHI, "-Owakati"], source, False) for _ in range(min(n_runs, 2)))
    print(f"| `fugashi -Owakati` | {peer:.2f} | 1.0× |")
    for threads in "1", "2":
        flags = ["analyze", "--mode", "fast", "-O", "wakati", "-j", threads]
        seconds = min(runner.time([*JMA, *flags], source, False) for _ in range(n_runs + 1))
        print(f"| `jma {' '.join(flags)}` | {seconds:.2f} | {peer / seconds:.1f}× |", flush=True)
    one, two = (
        first_pass(
            runner, OURS.format("fast"), f"analyzer.wakati_batch(lines, {n})", source, n_runs
        )
        for n in (1, 2)
    )
    print(
        f"\n`wakati_batch` takes {one:.2f} s on one thread, and two are {one / two:.2f}× as fast."
    )


def draw_chart(points: dict[str, tuple[float, float]]) -> str:
    """Takes each one's speed, and its words F in percent."""
    speeds, scores = zip(*points.values(), strict=True)
    first_power, last_power = math.floor(math.log2(min(speeds))), math.ceil(math.log2(max(speeds)))
    lowest, highest = math.floor(min(scores) * 2 - 0.2) / 2, math.ceil(max(scores) * 2 + 0.2) / 2

    def x_of(speed: float) -> int:
        return round(70 + 540 * (math.log2(speed) - first_power) / (last_power - first_power))

    def y_of(score: float) -> int:
        return round(300 - 260 * (score - lowest) / (highest - lowest))

    def label(x: int, y: int, text: str, anchor: str = "middle") -> str:
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'

    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="680" height="350" font-family="sans-serif" '
        'font-size="13"><rect width="100%" height="100%" fill="white"/>',
        label(20, 22, "Words F on UD Japanese GSD", "start"),
        label(340, 342, "Speed beside MeCab, a call a sentence"),
    ]
    for speed in (2**power for power in range(first_power, last_power + 1)):
        parts += (
            f'<path d="M{x_of(speed)} 40V300" stroke="#ddd"/>',
            label(x_of(speed), 318, f"{speed:g}×"),
        )
    for score in (half / 2 for half in range(int(lowest * 2), int(highest * 2) + 1)):
        y = y_of(score)
        parts += f'<path d="M70 {y}H610" stroke="#ddd"/>', label(62, y + 4, f"{score:.1f}", "end")
    for name, (speed, score) in points.items():
        x, y, colour = x_of(speed), y_of(score), "#2f6f9f" if name in MODES else "#888"
        parts.append(f'<circle cx="{x}" cy="{y}" r="6" fill="{colour}"/>')
        parts.append(label(x, y - 11, f'mode="{name}"' if name in MODES else name))
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--megabytes", type=float, default=50, help="Of the text, repeated.")
    parser.add_argument("--cpu", action="store_true", help="Count CPU time, on a busy machine.")
    parser.add_argument("--chart", type=Path)
    options = parser.parse_args()
    source = options.data / "benchmark.txt"
    n_copies = math.ceil(options.megabytes * 1e6 / source.stat().st_size)
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), options.cpu)
        speeds = compare_calls(runner, source, options.runs)
        large = runner.write("large", source.read_text("utf-8") * n_copies)
        compare_commands(runner, large, options.runs)
    if options.chart:
        points = {name: (speed, 100 * scores_of(name)[0][0]) for name, speed in speeds.items()}
        options.chart.write_text(draw_chart(points), "utf-8")


if __name__ == "__main__":
    main()
