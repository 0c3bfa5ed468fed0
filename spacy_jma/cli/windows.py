"""What Windows' shells, console and pipes do differently. Elsewhere, these change nothing."""

import errno
import functools
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TextIO

IS_WINDOWS = sys.platform == "win32"


def expand_wildcards(names: Iterable[str]) -> list[str]:
    """Its shells leave * and ? to the program. A name that matches nothing stays as it is."""
    if not IS_WINDOWS:
        return list(names)
    from glob import glob

    # No file's name holds * or ?, but data[1].txt is a name like any other.
    return [path for name in names for path in sorted(glob(name.replace("[", "[[]"))) or [name]]


def with_wildcards(command: Callable[..., None]) -> Callable[..., None]:
    """Expands a Typer command's lists of files, and nothing else: a text may hold * or ? too."""

    @functools.wraps(command)
    def expanding(**values: Any) -> None:
        for name, value in values.items():
            if isinstance(value, list) and all(isinstance(each, Path) for each in value):
                values[name] = list(map(Path, expand_wildcards(map(str, value))))
        command(**values)

    return expanding


def is_console(stream: TextIO | None) -> bool:
    """Python's bytes to and from the console are UTF-8, whatever its code page."""
    return IS_WINDOWS and stream is not None and stream.isatty()


def is_closed_pipe(error: OSError) -> bool:
    is_like_it = IS_WINDOWS and error.errno == errno.EINVAL and error.filename is None
    return is_like_it or isinstance(error, BrokenPipeError)


def quote(argument: str) -> str:
    """As the user would type it. cmd.exe knows only double quotes."""
    import shlex

    return '"{}"'.format(argument.replace('"', '""')) if IS_WINDOWS else shlex.quote(argument)


def end_of_input() -> str:
    return "Ctrl-Z and Enter" if IS_WINDOWS else "Ctrl-D"
