"""`jma train pos`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    corpora: Annotated[
        list[Path], typer.Argument(metavar="CORPUS...", help="CoNLL-U or DocBin files.")
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    dictionary: opt.Dictionary = "unidic",
    encoding: opt.Encoding = None,
) -> None:
    """Train the model of Universal POS in context: the pos.model of a folder in dicts/."""
    from jma_core import Analyzer
    from jma_core.training.corpora import read_corpus
    from jma_core.training.universal_pos import train_pos_model

    analyzers = [Analyzer(dictionary, mode=mode) for mode in ("accurate", "mecab")]
    sentences = (sentence for path in corpora for sentence in read_corpus(path, encoding))
    model = train_pos_model(analyzers, sentences)
    model.write(out)
    print(f"Wrote {out}: {len(model.keys):,} features.")
