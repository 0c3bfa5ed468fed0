"""Options that several Typer commands share. The comment on each gives its usual default."""

from pathlib import Path
from typing import Annotated, Any

import typer

from . import flags


def _option(flag: flags.Flag, **limits: Any) -> Any:
    return typer.Option(*flag.names.split(), metavar=flag.metavar, help=flag.help, **limits)


Dictionary = Annotated[str, _option(flags.DICTIONARY)]  # "unidic"
UserDicts = Annotated[list[Path] | None, _option(flags.USER_DICTS)]  # None
Mode = Annotated[str, _option(flags.MODE)]  # "accurate"
TagFormat = Annotated[str, _option(flags.TAG_FORMAT)]  # "japanese"
Model = Annotated[Path | None, _option(flags.MODEL)]  # None
SplitKatakana = Annotated[bool, _option(flags.SPLIT_KATAKANA)]  # False
Compounds = Annotated[bool, _option(flags.COMPOUNDS)]  # False
CompoundRules = Annotated[str | None, _option(flags.COMPOUND_RULES)]  # None
Units = Annotated[str, _option(flags.UNITS)]  # "short"
LemmaModel = Annotated[Path | None, _option(flags.LEMMA_MODEL)]  # None
Encoding = Annotated[str | None, _option(flags.ENCODING)]  # None
Threads = Annotated[int | None, _option(flags.THREADS, min=1, max=256)]  # None
HoldOut = Annotated[  # False
    bool,
    typer.Option(
        "--hold-out",
        help="Leave out the fifth of katakana expressions whose SHA-1 starts with a byte below 52.",
    ),
]
