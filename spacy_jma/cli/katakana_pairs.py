"""`jma katakana-pairs`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE...]",
            help="Parallel text or a glossary: Japanese, a tab and English on each line.",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FILE", help="By default, standard output."),
    ] = None,
    corpora: Annotated[
        list[Path] | None,
        typer.Option("--corpus", metavar="FILE", help="Also take a labelled corpus's runs."),
    ] = None,
    english: Annotated[
        bool, typer.Option("--english", help="Add a tab and each piece's English word.")
    ] = False,
    hold_out: opt.HoldOut = False,
    encoding: opt.Encoding = None,
) -> None:
    """Split katakana runs by the sound of their translation, to train the splitter on."""
    from jma_core.base.atomic import write_atomically
    from jma_core.stages.katakana.spelling import is_held_out
    from jma_core.training.katakana.harvest import harvest

    found = harvest(files or ([] if corpora else [Path("-")]), corpora or [], encoding)
    text = "".join(
        f"{item if english else ' '.join(item.pieces)}\n"
        for item in found
        if not (hold_out and is_held_out(item.text))
    )
    if out is None:
        sys.stdout.write(text)
    else:
        write_atomically(out, text)
        print(f"Wrote {out}: {len(text.splitlines()):,} expressions.")
