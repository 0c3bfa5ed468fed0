"""The command's side of a run: it checks the job, hands out the tasks, and closes the folder."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from jma_core import JmaError
from jma_core.base.progress import progress

from . import folder
from .documents import parse
from .inputs import InputFile, find_inputs
from .job import Job, Tally
from .records import Fault, Reading, check_column, read_records
from .shards import Group, Shard, cut, group_files

_MAX_OPENING_FAULTS = 1000
_MAX_CHECKED_FILES = 100
# A worker reads files by itself when the corpus would give each thread this many such tasks.
_MIN_GROUPS_A_THREAD = 8
# A fitted job has this many shards, unless each would be too small to be worth a file and a task.
_MIN_SHARDS = 32
_MIN_SHARDS_A_THREAD = 4
_MAX_SHRINKING = 64


def run_job(
    job: Job,
    inputs: Sequence[str],
    scheduler: str | None = None,
    n_workers: int | None = None,
    fit_shards: bool = False,
) -> tuple[Tally, int]:
    """Returns what this run did, and the number of errors in the whole job.

    With `fit_shards`, a new job's shards shrink to keep the workers busy, and an old job's stay.
    """
    files = find_inputs(inputs, job.out)
    saved = folder.saved_settings(job.out)
    job.reading = job.reading._replace(detects_tables=saved.get("detects_tables", True))
    _check_opening(files, job.reading)
    n_bytes = sum(file.n_bytes for file in files)
    total = Tally()
    n_threads = 1
    with contextlib.ExitStack() as stack:
        if n_workers != 0:
            from .cluster import connect

            n_local_workers = n_workers or _count_useful_workers(n_bytes, job.shard_bytes)
            cluster = stack.enter_context(connect(scheduler, n_local_workers))
            n_threads = cluster.count_threads()
        if fit_shards:
            fitted = _fit_shards(n_bytes, job.shard_bytes, n_threads)
            job.shard_bytes = saved.get("shard_bytes", fitted)
        groups = group_files(files, job.shard_bytes)
        folder.claim(job.out, job.describe(), files)
        (job.out / folder.SUCCESS).remove()
        advance = stack.enter_context(progress("Analysing", n_bytes))

        def count(tally: Tally) -> None:
            nonlocal total
            total += tally
            advance(tally.n_stored_bytes, f"{total.n_documents:,} documents")

        if n_workers == 0:
            tallies: Iterator[Tally] = map(job.perform, _tasks(job, groups, None, count))
        else:
            tasks = _tasks(job, groups, cluster.count_threads, count)
            tallies = stack.enter_context(contextlib.closing(cluster.perform(job, tasks)))
        for tally in tallies:
            count(tally)
    return total, folder.finish(job.out)


def _fit_shards(n_bytes: int, max_shard_bytes: int, n_threads: int) -> int:
    n_shards = max(_MIN_SHARDS, _MIN_SHARDS_A_THREAD * n_threads)
    return min(max_shard_bytes, max(max_shard_bytes // _MAX_SHRINKING, n_bytes // n_shards))


def _count_useful_workers(n_bytes: int, shard_bytes: int) -> int:
    """One a core, but a small corpus starts few. A file may unpack to many times its size."""
    from .cluster import count_cores

    return max(1, min(count_cores(), math.ceil(10 * n_bytes / shard_bytes)))


def _check_opening(files: Sequence[InputFile], reading: Reading) -> None:
    """A wrong field or encoding would fail every record, so it is refused before the job starts."""
    for file in files[:_MAX_CHECKED_FILES]:
        check_column(file, reading)
    runs = (run for file in files for run in read_records(file, reading))
    opening = itertools.islice(parse(runs, reading), _MAX_OPENING_FAULTS)
    faults = []
    for item in opening:
        if not isinstance(item, Fault):
            return
        faults.append(item)
    if faults:
        name, line, cause = faults[0]
        others = f" The next {len(faults) - 1:,} are bad too." if len(faults) > 1 else ""
        raise JmaError((cause if line is None else f"{name}, record {line}: {cause}") + others)


def _tasks(
    job: Job,
    groups: list[Group],
    count_threads: Callable[[], int] | None,
    count: Callable[[Tally], None],
) -> Iterator[Group | Shard]:
    """Cuts a group here when one worker would take too long over it alone."""
    written = set(job.out.entries())
    n_bytes = sum(group.n_bytes for group in groups)
    for group in groups:
        n_tasks_wanted = _MIN_GROUPS_A_THREAD * count_threads() if count_threads else 0
        if 0 < group.n_bytes * n_tasks_wanted <= n_bytes:
            yield group
        else:
            for shard in cut(group, job.reading, job.shard_bytes):
                if shard.name + job.recipe.suffix in written:
                    count(Tally(n_old_shards=1, n_stored_bytes=shard.n_stored_bytes))
                else:
                    yield shard
