"""A path or an fsspec URL, in a form that can be sent to a worker.

fsspec's conveniences are avoided. `exists`, `isfile`, `find` and `glob` take a failed request for
a missing file, `mv` takes its paths for globs, and `makedirs` creates buckets.
"""

from __future__ import annotations

import contextlib
import errno
import glob
import os
import posixpath
import re
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import fsspec
from fsspec.implementations.local import LocalFileSystem

from jma_core import JmaError
from jma_core.base.atomic import atomic_file

TEMPORARY_NAME = re.compile(r"\..*\.[0-9a-f]{12}\.tmp")
Details = dict[str, Any]


class StorageFailure(JmaError):
    """Unlike damage in a file, this may not happen again."""


@dataclass(frozen=True)
class Location:
    system: Any
    path: str

    @classmethod
    def parse(cls, url: str) -> Location:
        if "://" not in url:
            system = LocalFileSystem()
            return cls(system, system._strip_protocol(os.path.abspath(os.path.expanduser(url))))
        try:
            return cls(*fsspec.core.url_to_fs(url))
        except Exception as error:  # Each file system has errors of its own.
            shown = re.sub("://[^/]*@", "://", url)
            raise JmaError(f"Cannot open {shown}: {str(error).rstrip('.')}.") from error

    @property
    def is_local(self) -> bool:
        return isinstance(self.system, LocalFileSystem)

    @property
    def _is_in_bucket(self) -> bool:
        """Other file systems' paths start at a root or a protocol."""
        return not self.path.startswith("/") and ":" not in self.path.partition("/")[0]

    def __str__(self) -> str:
        return self.path if self.is_local else self.system.unstrip_protocol(self.path)

    def __truediv__(self, name: str) -> Location:
        return Location(self.system, posixpath.join(self.path, name))

    @contextlib.contextmanager
    def reporting_failure(self, action: str = "read") -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:  # Each file system has errors of its own.
            raise StorageFailure(f"Cannot {action} {self}: {_explain(error)}") from error

    def details(self) -> Details | None:
        """None means that the storage answered, and has nothing here."""
        with self.reporting_failure():
            self.system.invalidate_cache()  # Other processes write here too.
            try:
                return self.system.info(self.path)
            except OSError as error:
                is_bad_name = self.is_local and error.errno == errno.EINVAL  # a * on Windows
                if is_bad_name or isinstance(error, FileNotFoundError | NotADirectoryError):
                    return None
                raise

    def exists(self) -> bool:
        return self.details() is not None

    def entries(self) -> dict[str, Details]:
        """What is in this folder, sorted by name. Nothing, if there is no such folder."""
        listing = []
        with self.reporting_failure(), contextlib.suppress(FileNotFoundError):
            self.system.invalidate_cache()
            listing = self.system.ls(self.path, detail=True)
        by_path = {details["name"].rstrip("/"): details for details in listing}
        by_path.pop(self.path.rstrip("/"), None)  # the marker that a store's console makes
        return {posixpath.basename(path): by_path[path] for path in sorted(by_path)}

    def read(self) -> bytes:
        with self.reporting_failure():
            return self.system.cat_file(self.path)

    def remove(self) -> None:
        with self.reporting_failure("remove"), contextlib.suppress(FileNotFoundError):
            self.system.rm_file(self.path)

    @contextlib.contextmanager
    def writing(self) -> Iterator[IO[bytes]]:
        """Yields a file that appears here, whole, if the block ends without an error."""
        if self.is_local:
            with atomic_file(self.path) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())  # A rerun trusts the name, even after a power cut.
            return
        with tempfile.TemporaryDirectory() as folder:
            draft = os.path.join(folder, "draft")
            with open(draft, "wb") as file:
                yield file
            with self.reporting_failure("write"):
                if self._is_in_bucket:
                    self.system.put_file(
                        draft, self.path
                    )  # An upload appears whole, or not at all.
                else:
                    self._copy_and_rename(draft)

    def _copy_and_rename(self, draft: str) -> None:
        folder, name = posixpath.split(self.path)
        temporary = Location(self.system, f"{folder}/.{name}.{os.urandom(6).hex()}.tmp")
        try:
            self.system.makedirs(folder, exist_ok=True)
            with open(draft, "rb") as source, self.system.open(temporary.path, "wb") as target:
                shutil.copyfileobj(source, target)
            would_glob = glob.has_magic(self.path) and type(self.system).mv is _GENERIC_MOVE
            (self.system.cp_file if would_glob else self.system.mv)(temporary.path, self.path)
        finally:
            with contextlib.suppress(StorageFailure):
                temporary.remove()


_GENERIC_MOVE = fsspec.AbstractFileSystem.mv


def _explain(error: Exception) -> str:
    if isinstance(error, NotImplementedError):
        return "its file system cannot do that."
    cause = str(getattr(error, "strerror", None) or error).rstrip(".") or type(error).__name__
    if "credential" in f"{type(error).__name__} {cause}".lower():
        return f"{cause}. Set the store's credentials as for its own tools, on every machine."
    return f"{cause}."
