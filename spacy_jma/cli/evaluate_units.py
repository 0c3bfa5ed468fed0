"""`jma evaluate units`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    gold: Annotated[
        list[Path],
        typer.Argument(metavar="GOLD", help="A corpus in long units, or CoNLL-U with LUWBILabel."),
    ],
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    mode: opt.Mode = "accurate",
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A model from `jma train units`.")
    ] = None,
    encoding: opt.Encoding = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Score long units, bunsetsu and their heads, from raw text."""
    from jma_core.base.model_file import read_model_bytes
    from jma_core.engine.analyzer import analyzer_over
    from jma_core.engine.engine import Engine
    from jma_core.engine.settings import Settings
    from jma_core.stages.units import has_long_units
    from jma_core.training.corpora import read_corpus
    from jma_core.training.units.evaluation import score_units

    settings = Settings(dictionary, mode, user_dicts)
    settings.units_model = None if model is None else read_model_bytes(model)
    if has_long_units(settings.dictionary.profile, settings.units_model):
        settings.units, settings.lemmatize = "long", True
    sentences = (sentence for path in gold for sentence in read_corpus(path, encoding))
    scores = score_units(analyzer_over(Engine(settings)), sentences)
    if as_json:
        report = {
            name: {"precision": s.precision, "recall": s.recall, "f": s.f, "gold": s.n_gold}
            for name, s in scores.items()
        }
        print(json.dumps(report, indent=2))
        return
    print(f"{'':16}{'precision':>10}{'recall':>8}{'F':>8}{'gold':>10}")
    for name, score in scores.items():
        print(
            f"{name.replace('_', ' '):16}{score.precision * 100:10.2f}{score.recall * 100:8.2f}"
            f"{score.f * 100:8.2f}{score.n_gold:10,}"
        )
