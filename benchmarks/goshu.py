"""Measures what goshu is worth for heteronyms, in the connection costs and in the features.

Usage: python benchmarks/goshu.py DATA_DIR

UniDic's connection ids tell goshu apart. To take it out, each cost becomes the mean over the ids
that differ only in goshu. The cuts, the tags and the words' own costs are the same in every row.
"""

import dataclasses
import sys
from pathlib import Path

import numpy as np
import scipy.sparse

from jma_core import Analyzer
from jma_core.dictionary.system import SystemDictionary
from jma_core.stages.lemma.model import LemmaModel
from jma_core.stages.lemma.model_file import load_model, parsed
from jma_core.training.lemma.evaluation import LemmaScorer
from jma_core.training.lemma.sources import read_labelled
from jma_core.training.lemma.training import Trainer

EXAMPLES = Path(__file__).parents[1] / "dicts" / "unidic" / "lemma-examples.txt"
TRAIN = ("readings/jsut-train.tsv", "readings/kanji-homographs.tsv")
DEV = ("gsd/dev.conllu.xz", "readings/jsut-dev.tsv", "readings/aozora-heteronyms-dev.tsv.xz")


def averaged(costs: np.ndarray, id_file: Path) -> np.ndarray:
    """Gives each row the mean of those whose ids are alike but for their last field, goshu."""
    features = [line.split(" ", 1)[1] for line in id_file.read_text("utf-8").splitlines()]
    _, groups = np.unique([feature.rsplit(",", 1)[0] for feature in features], return_inverse=True)
    shares = (1 / np.bincount(groups)[groups]).astype(np.float32)
    return (scipy.sparse.csr_matrix((shares, (groups, np.arange(len(groups))))) @ costs)[groups]


def remove_goshu(dictionary: SystemDictionary) -> None:
    """The search has its own copy of the costs, so only the choice of readings sees this."""
    costs = averaged(dictionary.matrix, dictionary.folder / "left-id.def")
    costs = averaged(costs.T, dictionary.folder / "right-id.def").T
    dictionary.matrix_bytes = memoryview(np.rint(costs).astype("<i2").tobytes())
    vars(dictionary).pop("matrix", None)


def main(data: Path) -> None:
    analyzer, shipped = Analyzer(), parsed(load_model())
    engine = analyzer.engine
    blank = LemmaModel(phrases=shipped.phrases, meanings=shipped.meanings)
    train = [
        s for path in (EXAMPLES, *(data / name for name in TRAIN)) for s in read_labelled(path)
    ]
    dev = [sentence for name in DEV for sentence in read_labelled(data / name)]

    def report(costs: str, features: str, model: LemmaModel) -> None:
        stage, scorer = engine.lemma_stage(model), LemmaScorer(engine.dictionary)
        for sentence in dev:
            tokens = engine.search(sentence.text)
            stage(tokens)
            scorer.add(tokens.morphemes(), sentence)
        figures = scorer.heteronyms, scorer.sentence_readings, scorer.word_readings
        print(f"| {costs} | {features} |", *(f"{100 * f.share:.2f} |" for f in figures), flush=True)

    print("| In the costs | In the features | GSD heteronyms | JSUT sentences | Aozora words |")
    print("|---|---|--:|--:|--:|")
    for costs in ("yes", "no"):
        if costs == "no":
            remove_goshu(engine.dictionary)
        report(costs, "no model", blank)
        for uses_goshu in (True, False):
            trainer = Trainer(analyzer, dataclasses.replace(blank, uses_goshu=uses_goshu))
            for sentence in train:
                trainer.add(sentence)
            report(costs, "yes" if uses_goshu else "no", trainer.fit())


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
