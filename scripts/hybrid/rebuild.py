"""Rebuilds the shipped supplements and hybrid models. docs/accuracy.md says what it needs.

python scripts/hybrid/rebuild.py WORK_DIR [--only supplements|models] [-d DICTIONARY]...
"""

import argparse
from pathlib import Path

import models
from supplements import DICTIONARIES, write_supplements
from word_lists import Counts

from jma_core.dictionary.lexicon import SHIPPED_MODEL

DICTS = Path(__file__).parents[2] / "dicts"
TRAINERS = {
    "unidic": models.train_unidic,
    "ipadic": models.train_ipadic,
    "juman": models.train_juman,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="A folder that keeps other analyzers' output.")
    parser.add_argument("--only", choices=["supplements", "models"])
    parser.add_argument("-d", "--dictionary", action="append", choices=TRAINERS)
    parser.add_argument("-j", "--threads", type=int, default=1)
    arguments = parser.parse_args()
    names = arguments.dictionary or list(TRAINERS)
    arguments.work.mkdir(parents=True, exist_ok=True)
    if arguments.only != "models":
        write_supplements(Counts(arguments.work), [n for n in names if n in DICTIONARIES], DICTS)
    if arguments.only != "supplements":
        labels = models.Labels(arguments.work)
        for name in names:
            model = TRAINERS[name](labels, arguments.threads)
            model.write(DICTS / name / SHIPPED_MODEL)
            print(f"{name}: {len(model.keys):,} features")


if __name__ == "__main__":
    main()
