"""Finds the files that the arguments name, and opens them."""

import contextlib
import glob
import io
import itertools
import os
import posixpath
from collections.abc import Callable, Iterator, Sequence
from typing import IO, Any, NamedTuple

from jma_core import JmaError

from .locations import Location

# File systems differ in how they say that a file has changed. The best evidence is first.
_STAMP_KEYS = ("ETag", "etag", "md5Hash", "mtime", "LastModified", "last_modified", "updated")


class InputFile(NamedTuple):
    location: Location
    name: str  # below the folder that all the inputs share
    n_bytes: int
    stamp: str


class ReadFailure(JmaError):
    """The storage failed. Unlike damage in a file, this may not happen again."""


def find_inputs(arguments: Sequence[str], out: Location) -> list[InputFile]:
    """Each file once, sorted, so that a glob gives the same job whoever expands it."""
    found: dict[str, tuple[Location, dict[str, Any]]] = {}
    for argument in arguments:
        if argument == "-":
            raise JmaError("Standard input cannot be read again by a rerun. Save it as a file.")
        given = Location.parse(argument)
        n_files = 0
        for path, details in _expand(given):
            location = Location(given.system, path)
            if not str(location).startswith(f"{out}/"):
                found[str(location)] = location, details
                n_files += 1
        if not n_files:
            raise JmaError(f"No input file matches {given}, outside --out. Check the path.")
    shared = os.path.commonprefix([posixpath.dirname(url) + "/" for url in found])
    n_shared_chars = shared.rfind("/") + 1
    return [
        InputFile(
            location,
            url[n_shared_chars:].encode(errors="surrogateescape").decode(errors="backslashreplace"),
            details.get("size") or 0,
            next((str(details[key]) for key in _STAMP_KEYS if details.get(key)), ""),
        )
        for url, (location, details) in sorted(found.items())
    ]


def _expand(given: Location) -> Iterator[tuple[str, dict[str, Any]]]:
    system = given.system
    if given.exists():
        matches = {given.path: system.info(given.path)}
    elif glob.has_magic(given.path):
        fixed = itertools.takewhile(lambda part: not glob.has_magic(part), given.path.split("/"))
        matches = _visible(system.glob(given.path, detail=True), "/".join(fixed), (".",))
    else:
        return
    for path, details in matches.items():
        is_folder = details["type"] == "directory"
        files = {path: details}
        if is_folder:
            # Spark's _SUCCESS and the like are no part of a data set.
            files = _visible(system.find(path, detail=True), path, (".", "_"))
        for file, listed in files.items():
            actual = system.info(file) if listed.get("islink") else listed
            if actual["type"] == "file":
                yield file, actual
            elif not is_folder:
                raise JmaError(f"{file} is not a file that a rerun can read again. Save it as one.")


def _visible(paths: dict[str, Any], folder: str, hidden: tuple[str, ...]) -> dict[str, Any]:
    return {
        path: details
        for path, details in paths.items()
        if not any(part.startswith(hidden) for part in path.removeprefix(folder).split("/"))
    }


@contextlib.contextmanager
def open_input(file: InputFile, on_read: Callable[[int], None]) -> Iterator[IO[bytes]]:
    """`on_read` is told the number of bytes in each read."""
    with _reporting_failure(file):
        stored = file.location.system.open(file.location.path, "rb")
    with stored:
        yield io.BufferedReader(_Watched(file, stored, on_read), 1 << 18)


@contextlib.contextmanager
def _reporting_failure(file: InputFile) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = getattr(error, "strerror", None) or repr(error)
        raise ReadFailure(f"Cannot read {file.location}: {cause}.") from error


class _Watched(io.RawIOBase):
    """Keeps the storage's errors apart from a decompressor's, which are OSErrors too."""

    def __init__(self, file: InputFile, stored: IO[bytes], on_read: Callable[[int], None]) -> None:
        self.name = file.name
        self._file, self._stored, self._on_read = file, stored, on_read

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._stored.tell()

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        with _reporting_failure(self._file):
            return self._stored.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        with _reporting_failure(self._file):
            data = self._stored.read(len(buffer))
        buffer[: len(data)] = data
        self._on_read(len(data))
        return len(data)
