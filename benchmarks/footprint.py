"""Measures start-up and memory beside the peers, growth with the input, and conversion. Linux only.

Usage: python benchmarks/footprint.py TEXT_FILE
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

OPEN = {
    "spacy-jma, mecab": "import jma_core; run = jma_core.Analyzer(mode='mecab').wakati",
    "spacy-jma, accurate": "import jma_core; run = jma_core.Analyzer().wakati",
    "fugashi": "import fugashi; run = fugashi.Tagger('-Owakati').parse",
    "SudachiPy": "import sudachipy; run = sudachipy.Dictionary().create().tokenize",
}
EACH_LINE = """
for _ in range({times}):
    for line in open(sys.argv[1], encoding='utf-8'):
        run(line)
"""
ONE_LINE = "run(open(sys.argv[1], encoding='utf-8').read().replace('\\n', '') * {times})"
PIPELINE = "import spacy_jma; nlp = spacy_jma.blank({name!r}); nlp.add_pipe('jma_lemmatizer')"
IN_ZONES = """
for zone in range({n_lines} // 1000):
    with nlp.memory_zone():
        for number in range(zone * 1000, zone * 1000 + 1000):
            nlp(f'商品x{{number}}を{{number * 7919}}円で買った。')
"""


def measure(opening: str, work: str, n_processes: int = 1) -> tuple[float, float, dict[str, float]]:
    """Returns the seconds to open and to work, and the processes' summed megabytes by kind."""
    program = (
        f"import sys, time\nstart = time.perf_counter()\n{opening}\nopened = time.perf_counter()\n"
        f"{work}\nprint(opened - start, time.perf_counter() - opened, flush=True)\nsys.stdin.read()"
    )
    command = [sys.executable, "-W", "ignore", "-c", program, sys.argv[1]]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    processes = [subprocess.Popen(command, **pipes) for _ in range(n_processes)]
    times = [process.stdout.readline().split() for process in processes]
    memory: dict[str, float] = {}
    for process in processes:
        for name in "smaps_rollup", "status":
            for line in Path(f"/proc/{process.pid}/{name}").read_text().splitlines():
                if line.endswith(" kB"):
                    kind, size = line.split()[:2]
                    memory[kind[:-1]] = memory.get(kind[:-1], 0) + int(size) / 1024
    for process in processes:
        process.communicate()
    return float(times[0][0]), float(times[0][1]), memory


def main() -> None:
    print("| | Import and open, s | Resident, MB | Of that shareable | Four processes in all |")
    print("|---|--:|--:|--:|--:|")
    for name, opening in OPEN.items():
        start_up = statistics.median(measure(opening, "")[0] for _ in range(5))
        one, four = (measure(opening, EACH_LINE.format(times=1), n)[2] for n in (1, 4))
        sizes = one["VmRSS"], one["RssFile"], four["Pss"]
        print(f"| {name} | {start_up:.3f} | {' | '.join(f'{size:.0f}' for size in sizes)} |")
    print("\n| Input, accurate mode | Seconds | Peak MB |\n|---|--:|--:|")
    for shape, work, sizes in ("lines", EACH_LINE, (1, 10)), ("one line", ONE_LINE, (3, 30)):
        for times in sizes:
            _, seconds, memory = measure(OPEN["spacy-jma, accurate"], work.format(times=times))
            megabytes = Path(sys.argv[1]).stat().st_size * times / 1e6
            print(f"| {megabytes:.0f} MB as {shape} | {seconds:.2f} | {memory['VmHWM']:.0f} |")
    print("\n| Sentences with new numbers, in memory zones | Private MB |\n|---|--:|")
    for n_lines in 1_000, 40_000, 200_000:
        memory = measure(PIPELINE.format(name="unidic"), IN_ZONES.format(n_lines=n_lines))[2]
        print(f"| {n_lines:,} | {memory['RssAnon']:.0f} |")
    print("\n| With the lemmatizer, from an empty cache | Seconds | Cache, MB |\n|---|--:|--:|")
    for name in "unidic", "ipadic", "juman":
        with tempfile.TemporaryDirectory() as os.environ["JMA_CACHE"]:
            seconds = measure("import spacy", f"{PIPELINE.format(name=name)}; nlp('猫')")[1]
            n_bytes = sum(path.stat().st_size for path in Path(os.environ["JMA_CACHE"]).iterdir())
        print(f"| {name} | {seconds:.1f} | {n_bytes / 1e6:.0f} |")


if __name__ == "__main__":
    main()
