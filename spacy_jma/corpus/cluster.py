"""Runs a job's tasks on Dask."""

import contextlib
import itertools
import logging
import os
import warnings
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError

import dask
import distributed

from jma_core import JmaError, JmaWarning

from .job import Job, Tally
from .recipe import digest
from .shards import Group, Shard

_CONNECT_SECONDS = 10
# One task to work on and one to go on with. More would only hold their text in memory.
_TASKS_A_THREAD = 2
_LOCAL_CONFIG = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
}


class _JobPlugin(distributed.WorkerPlugin):
    """Carries the job to each worker once, also to those that join later."""

    def __init__(self, job: Job) -> None:
        self.job = job


def _perform(plugin_name: str, parcel: "_Parcel") -> Tally | Exception:
    plugin = distributed.get_worker().plugins[plugin_name]
    assert isinstance(plugin, _JobPlugin)
    try:
        return plugin.job.perform(parcel.task)
    except (JmaError, OSError) as error:
        return error  # If it were raised, the worker would log a traceback.


class _Parcel:
    """Keeps Dask from searching a task's every record for futures."""

    def __init__(self, task: Group | Shard) -> None:
        self.task = task


class Cluster:
    def __init__(self, client: distributed.Client) -> None:
        self._client = client

    def count_threads(self) -> int:
        return sum(self._client.nthreads().values())

    def perform(self, job: Job, tasks: Iterator[Group | Shard]) -> Generator[Tally, None, None]:
        """Takes tasks only as workers come free, and yields their results in any order."""
        client = self._client
        # A rerun takes the place of the plugin that a killed command left behind.
        name = f"jma-corpus-{digest(ascii((str(job.out), job.describe())))}"
        client.register_plugin(_JobPlugin(job), name=name)
        if not self.count_threads():
            warnings.warn("The cluster has no worker. Waiting for one.", JmaWarning, stacklevel=2)
        running: set[distributed.Future] = set()
        try:
            while True:
                n_wanted = _TASKS_A_THREAD * max(1, self.count_threads()) - len(running)
                for task in itertools.islice(tasks, max(0, n_wanted)):
                    running.add(self._submit(name, task))
                if not running:
                    return
                # Wakes now and then, to give work to workers that have joined.
                with contextlib.suppress(distributed.TimeoutError), client.as_current():
                    distributed.wait(running, timeout=2, return_when="FIRST_COMPLETED")
                for future in [future for future in running if future.done()]:
                    result = future.result()
                    running.remove(future)
                    future.release()
                    if isinstance(result, Exception):
                        raise result
                    yield result
        finally:
            if client.status == "running":
                with contextlib.suppress(Exception):  # The first error is the one to show.
                    client.cancel(list(running))
                    client.unregister_worker_plugin(name)

    def _submit(self, plugin_name: str, task: Group | Shard) -> distributed.Future:
        with warnings.catch_warnings():
            # Dask suggests `scatter`, but scattered data dies with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            key = f"jma-corpus-{os.urandom(16).hex()}"
            return self._client.submit(_perform, plugin_name, _Parcel(task), key=key)


@contextlib.contextmanager
def connect(scheduler: str | None, n_workers: int) -> Iterator[Cluster]:
    """Uses the scheduler's cluster, or starts one on this machine's loopback interface."""
    with contextlib.ExitStack() as stack:
        for logger in map(logging.getLogger, ["distributed", "distributed.client"]):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        if scheduler is None:
            stack.enter_context(dask.config.set(_LOCAL_CONFIG))
        address = scheduler or stack.enter_context(_start_local_cluster(n_workers))
        try:
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise JmaError(
                f"Cannot reach a Dask scheduler at {scheduler}: {error}. Check --scheduler."
            ) from error
        stack.callback(client.close)
        try:
            yield Cluster(client)
        except distributed.KilledWorker as error:
            raise JmaError(
                "Several workers died on one shard, perhaps for lack of memory. Give them more, "
                "and run the same command again."
            ) from error
        except (CancelledError, OSError, RuntimeError) as error:
            is_lost = isinstance(error, CancelledError | distributed.comm.CommClosedError)
            if not is_lost and client.status == "running":
                raise
            raise JmaError(
                "The connection to the scheduler was lost. Run the same command again to finish."
            ) from error


def count_cores() -> int:
    return dask.system.CPU_COUNT


def _start_local_cluster(n_workers: int) -> distributed.LocalCluster:
    return distributed.LocalCluster(
        n_workers=n_workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
        # Ctrl-C reaches the workers too, and each would print a traceback. The command ends them.
        preload=["import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)"],
        memory_limit=0,  # Dask would pause a worker for good: ours have nothing to spill.
    )
