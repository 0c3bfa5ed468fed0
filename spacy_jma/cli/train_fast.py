"""`jma train fast`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Raw text, with no labels.")
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    dictionary: opt.Dictionary = "unidic",
    teacher: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A model from `jma train hybrid`, in place of the shipped one."
        ),
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column of a table that holds the texts.")
    ] = None,
    encoding: opt.Encoding = None,
) -> None:
    """Train fast mode's model, from the way that accurate mode cuts your text."""
    from jma_core import Analyzer
    from jma_core.base.atomic import write_atomically
    from jma_core.base.progress import progress
    from jma_core.base.text_columns import read_texts
    from jma_core.training.fast.examples import label_texts
    from jma_core.training.fast.training import N_PASSES, train_fast_model

    lexicon = Analyzer(dictionary).engine.lexicon
    labeller = lexicon if teacher is None else Analyzer(dictionary, model=teacher).engine.lexicon
    with progress("Training", total=1 + N_PASSES) as advance:
        texts = (row.text for path in files for row in read_texts(path, column, encoding))
        examples = label_texts(labeller, texts)
        advance()
        model = train_fast_model(lexicon, examples, advance)
    write_atomically(out, model.to_bytes())
    print(
        f"Wrote {out}: {len(model.patterns.lengths):,} patterns, "
        f"from {examples.n_characters:,} characters."
    )
