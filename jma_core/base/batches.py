"""Runs work that releases the GIL on several threads, in order and in bounded memory."""

import itertools
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from .errors import SettingError

Job = TypeVar("Job")
Result = TypeVar("Result")

_BATCH_CHARACTERS = 1 << 14
_BATCH_TEXTS = 1024
_MAX_DEFAULT_THREADS = 4  # beyond this, making Python objects is the limit
_MAX_THREADS = 256


def count_threads(threads: int | None) -> int:
    if threads is None:
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        return min(len(usable) if usable else os.cpu_count() or 1, _MAX_DEFAULT_THREADS)
    if not isinstance(threads, int) or not 1 <= threads <= _MAX_THREADS:
        raise SettingError(f"threads must be from 1 to {_MAX_THREADS}, not {threads!r}.")
    return threads


def batches_of(texts: Iterable[str], scale: int = 1) -> Iterator[list[str]]:
    """Quicker work needs a larger `scale`, or handing it to a thread takes as long as doing it."""
    most_characters, most_texts = scale * _BATCH_CHARACTERS, scale * _BATCH_TEXTS
    batch: list[str] = []
    size = 0
    try:
        for text in texts:
            batch.append(text)
            size += len(text) if isinstance(text, str) else 0  # the search reports a wrong type
            if size >= most_characters or len(batch) == most_texts:
                yield batch
                batch, size = [], 0
    except Exception:
        yield batch  # what came before the fault
        raise
    if batch:
        yield batch


def map_in_order(
    work: Callable[[Job], Result], jobs: Iterable[Job], threads: int
) -> Iterator[Result]:
    jobs = iter(jobs)
    first_jobs = list(itertools.islice(jobs, 2 if threads > 1 else 0))
    jobs = itertools.chain(first_jobs, jobs)
    if len(first_jobs) < 2:
        yield from map(work, jobs)
        return

    from concurrent.futures import Future, ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads, "jma")
    running: deque[Future[Result]] = deque()
    try:
        while True:
            try:
                job = next(jobs)
            except StopIteration:
                break
            except Exception:
                # What came before a bad piece of input is still delivered, as on one thread.
                yield from (future.result() for future in running)
                raise
            running.append(pool.submit(work, job))
            if len(running) > 2 * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
