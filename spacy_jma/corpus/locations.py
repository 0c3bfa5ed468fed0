"""A path or an fsspec URL, in a form that can be sent to a worker."""

from __future__ import annotations

import contextlib
import os
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import fsspec
from fsspec.implementations.local import LocalFileSystem

from jma_core import JmaError
from jma_core.base.atomic import atomic_file

TEMPORARY_NAME = re.compile(r"\..*\.[0-9a-f]{12}\.tmp")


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

    def __str__(self) -> str:
        return self.path if self.is_local else self.system.unstrip_protocol(self.path)

    def __truediv__(self, name: str) -> Location:
        return Location(self.system, posixpath.join(self.path, name))

    def exists(self) -> bool:
        self.system.invalidate_cache()  # Other processes write here too.
        return self.system.exists(self.path)

    def names(self) -> list[str]:
        """What is in this folder, sorted. Nothing, if there is no such folder."""
        if not self.exists():
            return []
        paths = self.system.ls(self.path, detail=False)
        return sorted(posixpath.basename(path.rstrip("/")) for path in paths)

    def read(self) -> bytes:
        return self.system.cat_file(self.path)

    def remove(self) -> None:
        with contextlib.suppress(FileNotFoundError):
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
        folder, name = posixpath.split(self.path)
        temporary = Location(self.system, f"{folder}/.{name}.{os.urandom(6).hex()}.tmp")
        try:
            self.system.makedirs(folder, exist_ok=True)
            with self.system.open(temporary.path, "wb") as file:
                yield file
            self.system.mv(temporary.path, self.path)
        except (OSError, NotImplementedError) as error:
            raise JmaError(f"Cannot write {self}: {str(error) or 'it is read-only'}.") from error
        finally:
            with contextlib.suppress(OSError, NotImplementedError):
                temporary.remove()
