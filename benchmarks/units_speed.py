"""The time that long units, bunsetsu and terms add to a first pass, each in a new process.

python benchmarks/units_speed.py TEXT_FILE [N_ROUNDS]
"""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

# Each job, and the one that it is set beside.
JOBS = {
    "analyze": None,
    "analyze, long": "analyze",
    "bunsetsu": "analyze",
    "terms": "analyze",
    "spaCy": None,
    "spaCy, long": "spaCy",
    "spaCy, jma_bunsetsu": "spaCy",
}


def open_job(name: str) -> Callable[[str], object]:
    units = "long" if name.endswith("long") else "short"
    if not name.startswith("spaCy"):
        from jma_core import Analyzer

        return getattr(Analyzer(units=units), name.partition(",")[0])
    import spacy_jma
    import spacy_jma.bunsetsu

    nlp = spacy_jma.blank(units=units)
    if name.endswith("bunsetsu"):
        nlp.add_pipe("jma_bunsetsu")
    return nlp


def first_pass(name: str, path: str) -> float:
    job, lines = open_job(name), Path(path).read_text("utf-8").splitlines()
    job("猫が好きだ。")
    start = time.process_time()
    for line in lines:
        job(line)
    return time.process_time() - start


def main(path: str, n_rounds: str = "3") -> None:
    best = dict.fromkeys(JOBS, float("inf"))
    for name in list(JOBS) * int(n_rounds):
        printed = subprocess.check_output([sys.executable, __file__, "--job", name, path])
        best[name] = min(best[name], float(printed))
    for name, base in JOBS.items():
        change = f"{best[name] / best[base] - 1:+6.0%} on {base}" if base else ""
        print(f"{name:22}{best[name]:6.3f} s  {change}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--job"]:
        print(first_pass(*sys.argv[2:]))
    elif len(sys.argv) in (2, 3):
        main(*sys.argv[1:])
    else:
        sys.exit(__doc__)
