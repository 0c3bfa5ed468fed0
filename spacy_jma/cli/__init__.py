"""The `jma` command. A subcommand's module is imported only when it is run."""

import importlib
import sys
from collections.abc import Sequence
from typing import Any

from .running import run, run_guarded

# These start without Typer, which takes as long to load as a novel does to analyse.
LEAN_COMMANDS = ("analyze", "mecab")


def main(arguments: Sequence[str] | None = None) -> None:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if given and given[0] in LEAN_COMMANDS:
        lean = f"{__name__}.{given[0]}"
        run_guarded("jma", lambda: importlib.import_module(lean).main(given[1:]), f"jma {given[0]}")
    run(__getattr__("app"), "jma", given)


def __getattr__(name: str) -> Any:
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(f"{__name__}.commands").app
