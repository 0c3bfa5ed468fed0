"""Finds the files that the arguments name, and opens them."""

import contextlib
import fnmatch
import glob
import io
import os
import posixpath
from collections.abc import Callable, Iterator, Sequence
from typing import IO, Any, NamedTuple

from jma_core import JmaError

from .locations import Details, Location

# File systems differ in how they say that a file has changed. The best evidence is first.
_STAMP_KEYS = ("ETag", "etag", "md5Hash", "mtime", "LastModified", "last_modified", "updated")


class InputFile(NamedTuple):
    location: Location
    name: str  # below the folder that all the inputs share
    n_bytes: int
    stamp: str


def find_inputs(arguments: Sequence[str], out: Location) -> list[InputFile]:
    """Each file once, sorted, so that a glob gives the same job whoever expands it."""
    found: dict[str, tuple[Location, Details]] = {}
    for argument in arguments:
        if argument == "-":
            raise JmaError("Standard input cannot be read again by a rerun. Save it as a file.")
        given = Location.parse(argument)
        n_files = 0
        for location, details in _expand(given):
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


def _expand(given: Location) -> Iterator[tuple[Location, Details]]:
    """A name that exists stands for itself, even if it could be a glob, as data[1] could."""
    start, patterns = given, list[str]()
    while (details := start.details()) is None:
        parent, name = posixpath.split(start.path)
        if not parent or not glob.has_magic(start.path):
            return
        start = Location(given.system, parent)
        patterns.insert(0, name)
    for location, listed in _match(start, details, patterns):
        actual = _follow_link(location, listed)
        if actual["type"] == "directory":
            yield from _files_below(location)
        elif actual["type"] == "file":
            yield location, actual
        else:
            raise JmaError(f"{location} is not a file that a rerun can read again. Save it as one.")


def _match(
    location: Location, details: Details, patterns: list[str]
) -> Iterator[tuple[Location, Details]]:
    if not patterns:
        yield location, details
        return
    pattern, *rest = patterns
    if pattern == "**":
        yield from _match(location, details, rest or ["*"])
    entries = location.entries()
    for name in [pattern] if pattern in entries else entries:
        is_match = name == pattern or fnmatch.fnmatchcase(name, pattern)
        if is_match and not name.startswith("."):
            child, listed = location / name, entries[name]
            if pattern == "**":
                if listed["type"] == "directory":
                    yield from _match(child, listed, patterns)
            elif not rest or listed["type"] == "directory":
                yield from _match(child, listed, rest)


def _files_below(folder: Location) -> Iterator[tuple[Location, Details]]:
    for name, listed in folder.entries().items():
        if name.startswith((".", "_")):  # Spark's _SUCCESS and the like are no part of a data set.
            continue
        if listed["type"] == "directory":
            yield from _files_below(folder / name)
        elif (actual := _follow_link(folder / name, listed))["type"] == "file":
            yield folder / name, actual


def _follow_link(location: Location, listed: Details) -> Details:
    if not listed.get("islink"):
        return listed
    with location.reporting_failure():
        return location.system.info(location.path)


@contextlib.contextmanager
def open_input(file: InputFile, on_read: Callable[[int], None]) -> Iterator[IO[bytes]]:
    """`on_read` is told the number of bytes in each read."""
    with file.location.reporting_failure():
        stored = file.location.system.open(file.location.path, "rb")
    with stored:
        yield io.BufferedReader(_Watched(file, stored, on_read), 1 << 18)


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
        with self._file.location.reporting_failure():
            return self._stored.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        with self._file.location.reporting_failure():
            data = self._stored.read(len(buffer))
        buffer[: len(data)] = data
        self._on_read(len(data))
        return len(data)
