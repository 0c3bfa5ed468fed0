"""`jma evaluate katakana`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    gold: Annotated[
        Path, typer.Argument(metavar="GOLD", help="One expression a line, with its words spaced.")
    ],
    model: Annotated[
        Path | None,
        typer.Option("--model", metavar="FILE", help="A model from `jma train katakana`."),
    ] = None,
    dictionary: Annotated[
        str | None,
        typer.Option(
            "--dictionary",
            "--dict",
            "-d",
            metavar="DICT",
            help="Score the analyzer with this dictionary and split_katakana, not the bare model.",
        ),
    ] = None,
    errors: Annotated[
        int, typer.Option("--errors", min=0, metavar="N", help="How many wrong splits to list.")
    ] = 10,
    encoding: opt.Encoding = None,
) -> None:
    """Score the splitting of katakana compounds."""
    import jma_core
    from jma_core.training.katakana.lists import read_expressions
    from jma_core.training.scoring import PRF, spans_of

    if model is not None and dictionary is not None:
        raise jma_core.JmaError(
            "The analyzer uses the shipped model. Drop --model or --dictionary."
        )
    expressions = read_expressions(gold, encoding)
    split = (
        jma_core.KatakanaSplitter(model).split
        if dictionary is None
        else jma_core.Analyzer(dictionary, split_katakana=True).split
    )
    words, wrong = PRF(), []
    for item in expressions:
        pieces = split(item.text)
        words.add(spans_of(pieces), spans_of(item.pieces))
        if tuple(pieces) != item.pieces:
            wrong.append(f"  {'/'.join(item.pieces)} -> {'/'.join(pieces)}")
    print(
        f"Words: precision {100 * words.precision:.2f}, recall {100 * words.recall:.2f}, "
        f"F {100 * words.f:.2f}"
    )
    print(f"Expressions: {100 - 100 * len(wrong) / len(expressions):.2f}% of {len(expressions):,}")
    if wrong and errors:
        print("Wrong splits (gold -> ours):", *wrong[:errors], sep="\n")
