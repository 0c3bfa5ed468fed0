"""The texts of `jma analyze`: lines, or the cells of a table's column."""

import contextlib
import itertools
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from jma_core import JmaError
from jma_core.base.progress import progress
from jma_core.base.text_files import read_blocks

from .windows import end_of_input, quote

# Below this, the work is over before a progress bar has loaded.
_MIN_PROGRESS_BYTES = 4 << 20
_BATCH_CHARS = 1 << 16
_BATCH_ROWS = 4096


class Rows(NamedTuple):
    """Texts from a table. One with no origin stands for an empty row."""

    texts: list[str]
    origins: list[dict[str, object] | None]


# A str holds whole lines, each ended by LF.
Batch = str | Rows


def texts_of(batch: Batch) -> list[str]:
    return batch.split("\n")[:-1] if isinstance(batch, str) else batch.texts


def refuse_text_as_file(path: Path) -> None:
    name, extension = str(path), path.suffix[1:]
    if not (name == "-" or extension.isascii() and extension.isalnum() or os.path.lexists(name)):
        raise JmaError(
            f"Cannot read {name}: there is no such file. "
            f"If that is the text itself, run: jma analyze --text {quote(name)}"
        )


def read_argument(text: str) -> Iterator[Batch]:
    # In an ASCII locale, Python hands over the bytes of a UTF-8 argument as surrogates.
    with contextlib.suppress(UnicodeError):
        text = text.encode("utf-8", "surrogateescape").decode()
    yield text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n") + "\n"


def read_files(
    paths: list[Path], column: str | None, encoding: str | None, is_output_shown: bool
) -> Iterator[Batch]:
    def read(path: Path) -> Iterator[Batch]:
        if _is_table(path, column, encoding):
            return _read_rows(path, column, encoding, {"file": str(path)} if paths[1:] else {})
        return read_blocks(path, encoding)

    if paths == [Path("-")] and sys.stdin and sys.stdin.isatty():
        print(f"Type a line of text. {end_of_input()} ends.", file=sys.stderr)
    batches = itertools.chain.from_iterable(map(read, paths))
    n_bytes = sum(path.stat().st_size for path in paths if path.is_file())
    if is_output_shown or n_bytes < _MIN_PROGRESS_BYTES or not sys.stderr.isatty():
        yield from batches
        return
    n_lines = 0
    with progress("Analysing") as advance:
        for batch in batches:
            yield batch
            n_lines += batch.count("\n") if isinstance(batch, str) else len(batch.texts)
            advance(note=f"{n_lines:,} lines")


def _is_table(path: Path, column: str | None, encoding: str | None) -> bool:
    if column is None and (str(path) == "-" or path.suffix == ".txt"):
        return False  # The usual input need not wait for the readers of tables to load.
    from jma_core.base.text_columns import is_table

    return is_table(path, column, encoding)


def _read_rows(
    path: Path, column: str | None, encoding: str | None, place: dict[str, object]
) -> Iterator[Rows]:
    from jma_core.base.text_columns import read_texts

    rows, n_chars, last = Rows([], []), 0, None
    for number, text, own_id in read_texts(path, column, encoding):
        # Empty rows keep their places, so that the results line up with the column.
        n_empty = 0 if last is None else number - last - 1
        rows.texts.extend([*[""] * n_empty, text])
        origin = {**place, "row": number} | ({} if own_id is None else {"id": own_id})
        rows.origins.extend([*[None] * n_empty, origin])
        n_chars, last = n_chars + len(text), number
        if n_chars >= _BATCH_CHARS or len(rows.texts) >= _BATCH_ROWS:
            yield rows
            rows, n_chars = Rows([], []), 0
    yield rows


def in_sentences(batches: Iterable[Batch], split: Callable[[str], list[str]]) -> Iterator[Batch]:
    """Goes line by line, so that the result does not depend on where a batch ends."""
    for batch in batches:
        if isinstance(batch, str):
            if sentences := [sentence for line in texts_of(batch) for sentence in split(line)]:
                yield "\n".join(sentences) + "\n"
            continue
        rows = Rows([], [])
        for text, origin in zip(*batch, strict=True):
            sentences = [sentence for line in text.split("\n") for sentence in split(line)]
            rows.texts.extend(sentences)
            rows.origins.extend([origin] * len(sentences))
        yield rows
