"""Keeps converted dictionaries and models on disk, to be memory-mapped. See docs/dictionaries.md.

A file is MAGIC, a checksum of the rest, the size of a JSON header, that header, and the arrays.
It is only ever a copy: one that is damaged or of another version is made again.
"""

import contextlib
import glob
import json
import mmap
import os
import struct
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from .._version import __version__
from ..base.atomic import atomic_file
from ..base.errors import JmaError
from .binary import checksum

# Raise it whenever the file changes its layout.
VERSION = 8
_MAGIC = b"JMACACHE"
_PREFIX = struct.Struct("<8sQQ")
_ALIGNMENT = 64
_BLOCK_BYTES = 1 << 18
_MAX_FILES = 32
_MAX_LOCK_SECONDS = 300

Converted = tuple[dict[str, Any], dict[str, Any]]


def cache_folder() -> Path:
    if chosen := os.environ.get("JMA_CACHE"):
        return Path(chosen)
    home = Path(os.path.expanduser("~"))
    usual = {
        "win32": os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local",
        "darwin": home / "Library" / "Caches",
    }.get(sys.platform, home / ".cache")
    return Path(os.environ.get("XDG_CACHE_HOME") or usual) / "spacy-jma"


def cached(
    label: str, origin: list[Any], stamp: list[Any], convert: Callable[[], Converted]
) -> Converted:
    """Opens the conversion of `origin`, and makes it first unless one with this stamp is there."""
    identity = json.dumps([VERSION, __version__, origin])
    stamp = [identity, *stamp]
    # Windows cannot replace a file that a process has mapped, so each stamp gets its own.
    named = json.dumps(stamp) if sys.platform == "win32" else identity
    name = f"{label}-{checksum(named.encode()):016x}.jma"
    for folder in _folders():
        if (tables := _read(folder / name, stamp)) is not None:
            return tables
    converted = None
    for folder in _folders():
        with _lock(folder / name) as is_writable:
            if not is_writable:
                continue
            # Another process may have converted it while this one waited.
            if (tables := _read(folder / name, stamp)) is not None:
                return tables
            for abandoned in folder.glob(f".{glob.escape(name)}.*.tmp"):  # by a killed process
                with contextlib.suppress(OSError):
                    abandoned.unlink()
            converted = converted or convert()
            with contextlib.suppress(JmaError, OSError):  # a full disk: try the next place
                _write(folder / name, stamp, *converted)
                _remove_oldest(folder)
            if (tables := _read(folder / name, stamp)) is not None:
                return tables
    return converted or convert()


def _folders() -> Iterator[Path]:
    yield cache_folder()
    import tempfile

    user = os.getuid() if hasattr(os, "getuid") else 0
    with contextlib.suppress(OSError):
        spare = Path(tempfile.gettempdir()) / f"spacy-jma-{user}"
        spare.mkdir(mode=0o700, exist_ok=True)
        status = spare.lstat()
        # The search trusts the arrays, so no other user may have put them there.
        if sys.platform == "win32" or (status.st_uid == user and not status.st_mode & 0o022):
            yield spare


@contextlib.contextmanager
def _lock(path: Path) -> Iterator[bool]:
    """Only saves work: files are replaced atomically, with a lock or without."""
    with contextlib.ExitStack() as stack:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            file = stack.enter_context(open(path.with_suffix(".lock"), "ab"))
        except OSError:
            yield False
            return
        with contextlib.suppress(OSError):
            _wait_for_lock(file.fileno())
        yield True


def _wait_for_lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        for _ in range(_MAX_LOCK_SECONDS * 10):
            with contextlib.suppress(PermissionError):
                return msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            time.sleep(0.1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX)


def _checksum_from(file: BinaryIO, start: int) -> int:
    # Read, not mapped, so that the pages that no search needs do not count as resident.
    total, block = 0, memoryview(bytearray(_BLOCK_BYTES))
    file.seek(start)
    while size := file.readinto(block):  # type: ignore[attr-defined]
        total = checksum(block[:size], total)
    return total


def _seal(total: int) -> int:
    """The time given to a file that was found whole. Any write changes it, so that a file with
    this time need not be summed again.
    """
    return 1_600_000_000 + total % 1_000_000 * 2  # some file systems keep even seconds only


def _read(path: Path, stamp: list[Any]) -> Converted | None:
    try:
        with open(path, "rb") as file:
            magic, expected, n_header_bytes = _PREFIX.unpack(file.read(_PREFIX.size))
            if magic != _MAGIC:
                return None
            if os.fstat(file.fileno()).st_mtime != _seal(expected):
                if _checksum_from(file, 16) != expected:
                    return None
                with contextlib.suppress(OSError):
                    os.utime(path, (time.time(), _seal(expected)))
            data = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        start = _PREFIX.size + n_header_bytes
        header = json.loads(bytes(data[_PREFIX.size : start]))
    except (OSError, ValueError, struct.error):
        return None
    if header["stamp"] != stamp:
        return None
    arrays = {name: data[start + at :][:size] for name, (at, size) in header["arrays"].items()}
    return arrays, header["settings"]


def _as_bytes(array: Any) -> memoryview:
    return memoryview(array if isinstance(array, bytes) else array.ravel().view("u1"))


def _write(path: Path, stamp: list[Any], arrays: dict[str, Any], settings: dict[str, Any]) -> None:
    places, n_bytes = {}, 0
    arrays = {name: _as_bytes(array) for name, array in arrays.items()}
    for name, array in arrays.items():
        places[name] = n_bytes, array.nbytes
        n_bytes += array.nbytes + -array.nbytes % _ALIGNMENT
    header = json.dumps({"stamp": stamp, "settings": settings, "arrays": places}).encode()
    header += b" " * (-(_PREFIX.size + len(header)) % _ALIGNMENT)
    with atomic_file(path) as file:
        file.write(_PREFIX.pack(_MAGIC, 0, len(header)) + header)
        for array in arrays.values():
            file.write(array)
            file.write(bytes(-array.nbytes % _ALIGNMENT))
        file.flush()
        with open(file.name, "rb") as written:
            total = _checksum_from(written, 16)
        file.seek(0)
        file.write(_PREFIX.pack(_MAGIC, total, len(header)))


def _remove_oldest(folder: Path) -> None:
    """Each model and each installed copy of a dictionary has a file, so they would pile up."""
    paths = sorted(folder.glob(f"*-{'[0-9a-f]' * 16}.jma"), key=lambda path: -path.stat().st_atime)
    for path in paths[_MAX_FILES:]:
        with contextlib.suppress(OSError):  # Windows keeps a file that is mapped.
            path.unlink()
            path.with_suffix(".lock").unlink()
