"""`jma corpus` on an object store: moto's S3, on the loopback address."""

import io
import json
import os
import threading
from types import SimpleNamespace

import fsspec
import pyarrow.parquet as pq
import pytest
import s3fs
from corpus_files import run_here
from moto.server import create_backend_app
from werkzeug.serving import make_server

BUSY = b"<Error><Code>SlowDown</Code><Message>Please reduce your request rate.</Message></Error>"


@pytest.fixture(scope="module")
def server():
    """Fails each request for which `server.fails(number, environ)` is true."""
    s3, state = create_backend_app("s3"), SimpleNamespace(n_requests=0, fails=None)

    def app(environ, start_response):
        state.n_requests += 1
        if state.fails and state.fails(state.n_requests, environ):
            start_response("503 Service Unavailable", [("Content-Length", str(len(BUSY)))])
            return [BUSY]
        return s3(environ, start_response)

    listener = make_server("127.0.0.1", 0, app, threaded=True)
    state.url = f"http://127.0.0.1:{listener.server_port}"
    threading.Thread(target=listener.serve_forever, daemon=True).start()
    yield state
    listener.shutdown()


@pytest.fixture
def store(server, monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name in "AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG":
        monkeypatch.setenv(name, str(tmp_path / "none"))
    for name, value in {
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_ENDPOINT_URL": server.url,
        "AWS_ACCESS_KEY_ID": "made-up",
        "AWS_SECRET_ACCESS_KEY": "made-up",
        "AWS_MAX_ATTEMPTS": "1",
        "no_proxy": "127.0.0.1",
    }.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setitem(fsspec.config.conf, "s3", {"endpoint_url": server.url})
    monkeypatch.setattr(s3fs.S3FileSystem, "retries", 1)
    system = fsspec.filesystem("s3", use_listings_cache=False)
    system.call_s3("create_bucket", Bucket="texts")
    system.pipe_file("texts/in/a.txt", "猫が鳴く\n".encode())
    yield system
    server.fails = None
    for item in system.call_s3("list_objects_v2", Bucket="texts")["Contents"]:
        system.call_s3("delete_object", Bucket="texts", Key=item["Key"])


def run(source, out, *options):
    return run_here(source, "-o", out, "--mode", "mecab", "--columns", "surface", *options)


def ids_in(system, folder):
    shards = sorted(path for path in system.ls(folder, detail=False) if path.endswith(".parquet"))
    tables = (pq.read_table(io.BytesIO(system.cat_file(path))) for path in shards)
    return [name for table in tables for name in table["id"].to_pylist()]


def is_refusal(result, cause):
    return result.status == 1 and cause in result.err and result.err.count("\n") == 1


def test_no_failed_request_lets_another_job_take_the_folder(store, server):
    assert run("s3://texts/in", "s3://texts/out").status == 0
    manifest = store.cat_file("texts/out/_manifest.json")
    other_job = "s3://texts/in", "s3://texts/out", "--document", "file"
    server.n_requests = 0
    assert is_refusal(run(*other_job), "other settings")
    for failing in range(1, server.n_requests + 1):
        server.n_requests = 0
        server.fails = lambda number, _, failing=failing: failing <= number <= failing + 1
        assert is_refusal(run(*other_job), "Cannot read s3://texts/")
        server.fails = None
        assert store.cat_file("texts/out/_manifest.json") == manifest


@pytest.mark.parametrize("source", ["s3://texts/in", "s3://texts/*/*/*.txt", "s3://texts/**/*.txt"])
def test_a_failed_listing_drops_no_input(store, server, tmp_path, source):
    store.pipe({f"texts/in/{folder}/b.txt": "犬\n".encode() for folder in ("early", "late")})
    server.fails = lambda _, environ: "late" in environ["QUERY_STRING"]
    assert is_refusal(run(source, tmp_path / "out"), "s3://texts/in/late")
    assert not (tmp_path / "out").exists()


def test_a_failed_upload_is_finished_by_a_rerun(store, server):
    server.fails = lambda _, environ: (
        environ["REQUEST_METHOD"] + environ["PATH_INFO"]
        == ("PUT/texts/out/part-000000-000000.parquet")
    )
    assert is_refusal(run("s3://texts/in", "s3://texts/out"), "Cannot write s3://texts/out/part")
    assert store.ls("texts/out", detail=False) == ["texts/out/_manifest.json"]
    server.fails = None
    assert run("s3://texts/in", "s3://texts/out").status == 0
    assert ids_in(store, "texts/out") == ["a.txt:1"]


def test_a_mistyped_bucket_is_not_created(store):
    for out in "s3://txets/out", "s3://txets":
        assert is_refusal(run("s3://texts/in", out), "bucket does not exist")
    assert is_refusal(run("s3://txets/*.txt", "s3://texts/out"), "No input file")
    assert store.ls("", detail=False) == ["texts"]


def test_folder_markers_are_no_files(store):
    for key in "in/", "in/empty/", "out/":
        store.call_s3("put_object", Bucket="texts", Key=key, Body=b"")
    for source in "s3://texts/in/", "s3://texts/in/*":
        assert run(source, "s3://texts/out/").status == 0
    assert list(json.loads(store.cat_file("texts/out/_manifest.json"))["inputs"]) == ["a.txt"]
    assert is_refusal(run("s3://texts/out/_SUCCESS", "s3://texts/in"), "holds other files")


def test_missing_credentials_get_one_line(store, monkeypatch, tmp_path):
    (tmp_path / "a.txt").write_text("猫\n", "utf-8")
    with monkeypatch.context() as without_keys:
        without_keys.delenv("AWS_ACCESS_KEY_ID")
        without_keys.delenv("AWS_SECRET_ACCESS_KEY")
        s3fs.S3FileSystem.clear_instance_cache()
        results = run("s3://texts/in", tmp_path / "out"), run(tmp_path / "a.txt", "s3://texts/out")
        s3fs.S3FileSystem.clear_instance_cache()
    assert all(is_refusal(result, "Set the store's credentials") for result in results)


@pytest.mark.parametrize("root", ["s3://texts", "memory://{}", "file://{}"])
def test_brackets_in_a_name_are_no_glob(store, tmp_path, root):
    root = root.format(tmp_path.as_posix())
    system, path = fsspec.core.url_to_fs(root)
    for folder, name in ("data[1]", "a[2].txt"), ("data1", "a2.txt"):
        if "s3" not in system.protocol:
            system.makedirs(f"{path}/{folder}")
        system.pipe_file(f"{path}/{folder}/{name}", "猫\n".encode())
    for source in "data[1]", "data[1]/a[2].txt", "data[1]/*.txt":
        assert run(f"{root}/{source}", f"{root}/out[1]").status == 0
        assert ids_in(system, f"{path}/out[1]") == ["a[2].txt:1"]
    assert run(f"{root}/data[0-9]/a[0-9].txt", f"{root}/out1").status == 0
    assert ids_in(system, f"{path}/out1") == ["a2.txt:1"]
