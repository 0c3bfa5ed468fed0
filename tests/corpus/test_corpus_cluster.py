import contextlib
import gzip
import json
import os
import socket
import subprocess
import sys
import time

import distributed
import pytest
from cli_runner import jma
from corpus_files import errors_of, rows_of, run_here, shards_of, write_lines

from spacy_jma.corpus import cluster, parquet_output

QUIET = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextlib.contextmanager
def started(*arguments, **options):
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_real_cluster_that_loses_a_worker_gives_the_serial_output(tmp_path):
    source = write_lines(tmp_path / "a.txt", 6000)
    source.write_bytes(source.read_bytes().replace(b"\n777", b"\n\xff"))
    (tmp_path / "words.txt").write_text("猫が窓辺\n", "utf-8")
    options = [source, "-u", tmp_path / "words.txt", "--shard-size", 0.005, "--no-lemmatize"]
    serial, out, contact = tmp_path / "serial", tmp_path / "out", tmp_path / "scheduler.json"
    assert run_here(*options, "--out", serial).status == 0

    with contextlib.ExitStack() as stack:
        scheduler = ["dask", "scheduler", *QUIET, "--port", 0, "--scheduler-file", contact]
        stack.enter_context(started(*scheduler))
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        worker = ["dask", "worker", address, *QUIET, "--no-nanny", "--nthreads", 1]
        workers = [stack.enter_context(started(*worker, "--name", name)) for name in "ab"]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=300)
        command = ["spacy_jma.cli", "corpus", *options, "--out", out, "--scheduler", address]
        run = stack.enter_context(started(*command, stderr=subprocess.PIPE, text=True))

        wait_until(lambda: len(shards_of(out)) >= 5 or run.poll() is not None)
        wait_until(lambda: all(client.processing().values()) or run.poll() is not None)
        workers[0].kill()
        assert len(shards_of(out)) < len(shards_of(serial))
        messages = run.communicate(timeout=300)[1]
        assert run.returncode == 0, messages
        (plugins,) = client.run(lambda dask_worker: list(dask_worker.plugins)).values()
        assert not any(name.startswith("jma") for name in plugins)

    assert shards_of(out) == shards_of(serial)
    assert sorted(os.listdir(out)) == sorted(os.listdir(serial))
    assert errors_of(out) == errors_of(serial) and len(errors_of(out)) == 1
    rows = rows_of(out)
    assert len(rows) == 5999 and "猫が窓辺" in rows[0]["surface"]


def test_a_local_cluster_starts_by_itself(tmp_path):
    source = write_lines(tmp_path / "a.txt", 200)
    options = [source, "--shard-size", 0.002, "--mode", "mecab", "--out"]
    run_here(*options, tmp_path / "serial")
    command = ["spacy_jma.cli", "corpus", *options, tmp_path / "out"]
    with started(*command, "--workers", 2, stderr=subprocess.PIPE, text=True) as run:
        messages = run.communicate(timeout=300)[1]
    assert run.returncode == 0 and messages.startswith("Wrote 200 documents"), messages
    assert messages.count("\n") == 1
    assert shards_of(tmp_path / "out") == shards_of(tmp_path / "serial")


@pytest.fixture(scope="module")
def threaded_cluster():
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as local:
        yield local.scheduler_address


def test_workers_read_many_files_and_open_the_dictionary_once(
    tmp_path, threaded_cluster, monkeypatch
):
    (tmp_path / "in").mkdir()
    for number in range(100):
        text = write_lines(tmp_path / "plain.txt", 10 if number < 99 else 900).read_bytes()
        (tmp_path / "in" / f"{number}.txt.gz").write_bytes(gzip.compress(text))
    options = [tmp_path / "in", "--shard-size", 0.001, "--mode", "mecab", "--columns", "surface"]
    run_here(*options, "--out", tmp_path / "serial")

    openings, kinds = [], set()
    reopen, submit = parquet_output.reopen_analyzer, cluster.Cluster._submit
    monkeypatch.setattr(
        parquet_output, "reopen_analyzer", lambda s: openings.append(s) or reopen(s)
    )
    monkeypatch.setattr(
        cluster.Cluster, "_submit", lambda *a: kinds.add(type(a[-1]).__name__) or submit(*a)
    )
    arguments = ["corpus", *options, "--out", tmp_path / "out", "--scheduler", threaded_cluster]
    assert jma(*arguments).status == 0
    assert kinds == {"Group", "Shard"} and len(openings) == 1
    assert shards_of(tmp_path / "out") == shards_of(tmp_path / "serial")
    (tmp_path / "out" / "part-000000-000001.parquet").unlink()
    assert " in 1 shard " in jma(*arguments).err
    assert shards_of(tmp_path / "out") == shards_of(tmp_path / "serial")


def test_a_workers_mistake_gets_one_line(tmp_path, threaded_cluster, monkeypatch):
    monkeypatch.setattr("spacy_jma.corpus.job.__version__", "0.0")
    source = write_lines(tmp_path / "a.txt", 2)
    result = jma("corpus", source, "-o", tmp_path / "out", "--scheduler", threaded_cluster)
    assert result.status == 1 and "Install the same release" in result.err
    assert not shards_of(tmp_path / "out")


def test_a_scheduler_that_is_not_there(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        source = write_lines(tmp_path / "a.txt", 2)
        result = jma("corpus", source, "-o", tmp_path / "out", "--scheduler", address)
    assert result.status == 1 and "Cannot reach a Dask scheduler" in result.err
    assert not (tmp_path / "out").exists()
