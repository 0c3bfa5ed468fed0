"""`jma train units`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    corpora: Annotated[
        list[Path],
        typer.Argument(
            metavar="CORPUS...",
            help="CoNLL-U or DocBin files in long units, or CoNLL-U with LUWBILabel.",
        ),
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    dictionary: opt.Dictionary = "unidic",
    encoding: opt.Encoding = None,
) -> None:
    """Train the model of long units and bunsetsu. The setting `units` takes its path."""
    from jma_core import Analyzer
    from jma_core.training.corpora import read_corpus
    from jma_core.training.units.training import train_units_model

    engines = [Analyzer(dictionary, mode=mode).engine for mode in ("accurate", "mecab")]
    sentences = (sentence for path in corpora for sentence in read_corpus(path, encoding))
    model = train_units_model(engines, sentences)
    model.write(out)
    learnt = "long units and bunsetsu" if model.has_long_units else "bunsetsu"
    print(f"Wrote {out}: {len(model.keys):,} features for {learnt}.")
