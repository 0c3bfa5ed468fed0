"""Cuts the inputs into shards.

A rerun knows what is done by the shards' names alone, so the cuts depend on nothing but the
records and the shard size. To change where they fall is to change the manifest's format version.
"""

import bisect
import itertools
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .inputs import InputFile
from .records import Fault, Reading, Records, read_records

# Added to each record's size, so that a shard of empty lines is bounded too.
_RECORD_OVERHEAD_BYTES = 8


class Group(NamedTuple):
    """One large file, or neighbours that are too small for a shard each."""

    number: int
    files: list[InputFile]

    @property
    def n_bytes(self) -> int:
        return sum(file.n_bytes for file in self.files)


@dataclass
class Shard:
    name: str
    runs: list[Records | Fault] = field(default_factory=list, repr=False)
    n_stored_bytes: int = 0  # its share of the input files, roughly, for the progress bar


def group_files(files: Sequence[InputFile], shard_bytes: int) -> list[Group]:
    groups: list[Group] = []
    n_bytes = 0
    for file in files:
        if not groups or n_bytes + file.n_bytes > shard_bytes:
            groups.append(Group(len(groups), []))
            n_bytes = 0
        groups[-1].files.append(file)
        n_bytes += file.n_bytes
    return groups


def cut(group: Group, reading: Reading, shard_bytes: int) -> Iterator[Shard]:
    """Yields at least one shard. Each ends with the record that fills it."""
    names = (f"part-{group.number:06}-{index:06}" for index in itertools.count())
    first_name = next(names)
    shard, room = Shard(first_name), shard_bytes

    def count_read(n_bytes: int) -> None:
        shard.n_stored_bytes += n_bytes

    for file in group.files:
        for run in read_records(file, reading, count_read):
            if isinstance(run, Fault):
                shard.runs.append(run)
                continue
            sizes = map(operator.length_hint, run.contents)  # 0 for None
            padded = map(_RECORD_OVERHEAD_BYTES.__add__, sizes)
            offsets = list(itertools.accumulate(padded, initial=0))
            start = 0
            while (stop := bisect.bisect_left(offsets, offsets[start] + room)) < len(offsets):
                shard.runs.append(run[start:stop])
                yield shard
                shard, room, start = Shard(next(names)), shard_bytes, stop
            if start < len(run.contents):
                shard.runs.append(run[start:])
                room -= offsets[-1] - offsets[start]
    if shard.runs or shard.name == first_name:
        yield shard
