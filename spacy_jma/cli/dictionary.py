"""`jma dict`: compiles, checks and describes dictionaries."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ._running import make_app

app = make_app(no_args_is_help=True, help="Compile, check and describe dictionaries.")

_Destination = Annotated[Path, typer.Argument(metavar="DST", help="The folder to write.")]


def _note(message: str) -> None:
    print(message, file=sys.stderr)


@app.command("compile")
def compile_sources(
    source: Annotated[Path, typer.Argument(metavar="SRC", help="A folder of MeCab sources.")],
    destination: _Destination,
    encode: Annotated[
        str, typer.Option("--encode", metavar="NAME", help="utf8, eucjp or sjis.")
    ] = "utf8",
) -> None:
    """Compile MeCab sources into a dictionary that MeCab opens too."""
    from jma_core.dictionary.compiler import compile_dictionary

    n_words = compile_dictionary(source, destination, encode, report=_note)
    print(f"Compiled {n_words:,} words into {destination}.")
