"""A worker's side of a run: it opens the recipe once, and writes the shards that it is given."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import astuple, dataclass, field
from typing import Any

from jma_core import JmaError, __version__

from . import folder
from .documents import Document, parse
from .locations import Location
from .recipe import Recipe, Writer
from .records import Fault, Reading
from .shards import Group, Shard, cut

_OPENING = threading.Lock()


@dataclass
class Tally:
    n_documents: int = 0
    n_tokens: int = 0
    n_new_shards: int = 0
    n_old_shards: int = 0
    n_stored_bytes: int = 0

    def __add__(self, other: Tally) -> Tally:
        return Tally(*map(sum, zip(astuple(self), astuple(other), strict=True)))


@dataclass
class Job:
    out: Location
    reading: Reading
    recipe: Recipe
    shard_bytes: int
    release: str = __version__
    _writer: Writer | None = field(default=None, init=False)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_writer": None}

    def describe(self) -> dict[str, Any]:
        return {**self.recipe.describe(), **self.reading._asdict(), "shard_bytes": self.shard_bytes}

    def perform(self, task: Group | Shard) -> Tally:
        """Safe to repeat, also at the same time: a shard's content is always the same."""
        if isinstance(task, Shard):
            return self._write(task)
        self._open()  # so that a worker without our files says so first
        tally = sum(map(self._write, cut(task, self.reading, self.shard_bytes)), Tally())
        tally.n_stored_bytes = task.n_bytes
        return tally

    def _open(self) -> Writer:
        with _OPENING:
            if self._writer is None:
                if self.release != __version__:
                    raise JmaError(
                        f"A worker has spacy-jma {__version__}, and this is {self.release}. "
                        "Install the same release on every machine."
                    )
                if not (self.out / folder.MANIFEST).exists():
                    raise JmaError(
                        f"A worker cannot see {self.out}. Give --out a folder or a URL that "
                        "every worker shares."
                    )
                self._writer = self.recipe.open()
            return self._writer

    def _write(self, shard: Shard) -> Tally:
        target = self.out / (shard.name + self.recipe.suffix)
        if target.exists():
            return Tally(n_old_shards=1, n_stored_bytes=shard.n_stored_bytes)
        writer = self._open()
        faults: list[Fault] = []

        def documents() -> Iterator[Document]:
            for item in parse(shard.runs, self.reading):
                if isinstance(item, Fault):
                    faults.append(item)
                else:
                    yield item

        with target.writing() as file:
            n_documents, n_tokens = writer.write(documents(), file, faults.append)
            if faults:  # They go first, since the shard's name says that all of it is done.
                faults.sort(key=lambda fault: (fault.file, fault.line or 0))
                folder.write_faults(self.out, shard.name, faults)
        return Tally(n_documents, n_tokens, 1, 0, shard.n_stored_bytes)
