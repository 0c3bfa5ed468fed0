"""Commands' input and output, where they may be pipes or the same file."""

import contextlib
import os
import select
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from jma_core import JmaError
from jma_core.base.atomic import atomic_file


def open_output(
    path: Path | None, inputs: Iterable[Path]
) -> contextlib.AbstractContextManager[BinaryIO]:
    """Standard output, or a file that is replaced only once it is whole."""
    is_stdout = path is None or str(path) == "-"
    written = _identity(path, sys.stdout)
    for source in inputs:
        if written and written == _identity(source, sys.stdin):
            raise JmaError(f"{source} is both the input and the output. Write to another file.")
    if path is None or is_stdout:
        return contextlib.nullcontext(sys.stdout.buffer)
    return atomic_file(path)


def write_through(file: BinaryIO, data: bytes) -> None:
    """Flushes, since a program at the other end of a pipe may be waiting for this answer."""
    remaining = memoryview(data)
    while remaining:  # An unbuffered file may take only a part.
        remaining = remaining[file.write(remaining) :]
    file.flush()


def bursts_of(blocks: Iterator[str], inputs: list[Path]) -> Iterator[Iterator[str]]:
    """Cuts the input where it pauses. Threads may read ahead within a burst, but not past it."""
    pipes = [path for path in inputs if _identity(path, sys.stdin) is None]

    def burst(first: str) -> Iterator[str]:
        yield first
        while all(map(_has_more_ready, pipes)) and (block := next(blocks, None)) is not None:
            yield block

    return map(burst, blocks)


def _has_more_ready(pipe: Path) -> bool:
    try:
        return str(pipe) == "-" and bool(select.select([sys.stdin], [], [], 0)[0])
    except (OSError, ValueError, TypeError):  # Windows can only ask this of sockets.
        return False


def _identity(path: Path | None, standard: object) -> tuple[int, int] | None:
    """Tells regular files apart, however they are named."""
    try:
        is_standard = path is None or str(path) == "-"
        status = os.stat(standard.fileno() if is_standard else path)  # type: ignore
    except (OSError, AttributeError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
