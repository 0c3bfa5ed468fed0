"""Trains the four models of case frames, with and without smoothing, and runs the paper's test.

python benchmarks/subcat_models.py $JMA_DATA
"""

import argparse
from pathlib import Path

from jma_core.subcat import load
from jma_core.training.subcat.evaluation import examples_of, score_moved_cases
from jma_core.training.subcat.fitting import Fitting
from jma_core.training.subcat.training import gather
from jma_core.training.subcat.treebank import read_treebank

TREEBANKS = ["wikipedia/train.knp.xz", "gsd/train.conllu.xz"]
RAW = [
    "raw/wikipedia.txt.xz",
    "raw/chat.txt.xz",
    "readings/aozora-ruby.tsv.xz",
    "parallel/ja-en-tanaka.tokens.tsv.xz",
    "readings/jsut-train.tsv",
]
DEV = {"Wikipedia": "wikipedia/dev.knp.xz", "GSD": "gsd/dev.spacy"}
MODELS = [
    ("independent-case", 1.0),
    ("partial-frame", 1.0),
    ("one-frame", 1.0),
    ("independent-frame", 0.5),
    ("independent-frame", 0.9),
]
N_PARTNERS = 50


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    gathered = gather([data / name for name in TREEBANKS], [data / name for name in RAW])
    sources = gathered.sources
    print("Examples, labelled and mined:", [source.total() for source in sources])
    dev = {name: examples_of(list(read_treebank(data / path))) for name, path in DEV.items()}
    for smoothing in (True, False):
        print(f"\nsmoothing={smoothing}: features, then r_b r_h r_c coverage for", *DEV)
        fitting = Fitting(sources, load().thesaurus, smoothing=smoothing, cluster=False)
        for kind, alpha in MODELS:
            content = fitting.content(kind, alpha)
            model = gathered._replace(hidden=[]).model(content)
            cells = [f"{kind} {model.alpha or ''}", f"{content['n_features'].sum():,}"]
            for examples in dev.values():
                scores = score_moved_cases(model, examples, N_PARTNERS).values()
                cells += [f"{100 * score.value:.1f}" for score in scores]
            print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
