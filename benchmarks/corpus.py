"""Measures `jma corpus` as a whole command, on one large file made by repeating a sample.

Usage: python benchmarks/corpus.py memory TEXT_FILE [--megabytes 100 1000] [OPTION...]
       python benchmarks/corpus.py speed TEXT_FILE [--megabytes 128] [OPTION...]

`memory` runs two workers at each size. `speed` runs one worker and then two, and works out a
terabyte's cost. Other options go to `jma corpus`.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from jma_core.base.text_files import read_text


class Measured(NamedTuple):
    input_megabytes: float
    output_megabytes: float
    seconds: float
    command_peak_megabytes: float  # resident; the scheduler is in this process too
    worker_peak_megabytes: float


def measure(
    sample: bytes, megabytes: float, n_workers: int, options: list[str], watch: bool = False
) -> Measured:
    with tempfile.TemporaryDirectory() as scratch:
        source, out = Path(scratch, "corpus.txt"), Path(scratch, "out")
        with open(source, "wb") as file:
            while (room := round(megabytes * 1e6) - file.tell()) > len(sample):
                file.write(sample)
            file.write(sample[: sample.rfind(b"\n", 0, room) + 1])
        arguments = ["corpus", source, "--out", out, "--workers", str(n_workers), *options]
        started = time.perf_counter()
        command = psutil.Popen([sys.executable, "-m", "spacy_jma.cli", *arguments])
        command_peak = worker_peak = 0
        while watch and command.poll() is None:  # It takes CPU time from the workers.
            with contextlib.suppress(psutil.Error):
                command_peak = max(command_peak, command.memory_info().rss)
                for worker in command.children():
                    worker_peak = max(worker_peak, worker.memory_info().rss)
            time.sleep(0.2)
        command.wait()
        seconds = time.perf_counter() - started
        if command.returncode:
            raise subprocess.CalledProcessError(command.returncode, "jma corpus")
        n_output_bytes = sum(path.stat().st_size for path in out.glob("part-*"))
        return Measured(
            source.stat().st_size / 1e6,
            n_output_bytes / 1e6,
            seconds,
            command_peak / 1e6,
            worker_peak / 1e6,
        )


def report_memory(sample: bytes, megabytes: float, options: list[str]) -> None:
    run = measure(sample, megabytes, 2, options, watch=True)
    print(
        f"{run.input_megabytes:.0f} MB in, {run.output_megabytes:.0f} MB out: peaks of "
        f"{run.command_peak_megabytes:.0f} MB in the command and "
        f"{run.worker_peak_megabytes:.0f} MB in a worker",
        flush=True,
    )


def report_speed(sample: bytes, megabytes: float, options: list[str]) -> None:
    measure(sample, 0.01, 0, options)  # Fills the dictionary's cache.
    one, two = (measure(sample, megabytes, n_workers, options) for n_workers in (1, 2))
    for name, run in ("One worker", one), ("Two workers", two):
        print(f"{name}: {run.seconds:.1f} s, {run.input_megabytes / run.seconds:.2f} MB/s")
    print(f"Two workers give {one.seconds / two.seconds:.2f} times one.")
    core_hours = 2 * two.seconds / two.input_megabytes * 1e6 / 3600
    print(
        f"A terabyte: {core_hours:.0f} core-hours, and "
        f"{two.output_megabytes / two.input_megabytes:.1f} TB of output."
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("measure", choices=["memory", "speed"])
    parser.add_argument("text_file")
    parser.add_argument("--megabytes", type=float, nargs="+")
    given, options = parser.parse_known_args()
    sample = (read_text(given.text_file).rstrip("\n") + "\n").encode()
    if given.measure == "memory":
        for megabytes in given.megabytes or [100, 1000]:
            report_memory(sample, megabytes, options)
    else:
        for megabytes in given.megabytes or [128]:
            report_speed(sample, megabytes, options)


if __name__ == "__main__":
    main()
