import bz2
import gzip
import json
import lzma
import re
import tarfile

import fsspec
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from corpus_files import SENTENCES, errors_of, rows_of, run_here, shards_of, write_lines
from fsspec.implementations.local import LocalFileOpener
from hypothesis import given
from hypothesis import strategies as st

from spacy_jma.corpus import documents, records

TEXT = "猫が窓辺で眠っている。\n\n㈱の①番へ行きました。\nこれで終わりです。"
EXPECTED = [(1, "猫が窓辺で眠っている。"), (3, "㈱の①番へ行きました。"), (4, "これで終わりです。")]
PACKERS = {
    "": bytes,
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
    ".zst": lambda data: pa.compress(data, "zstd", asbytes=True),
}


@pytest.fixture
def read(tmp_path):
    """Returns the ids and texts that a file gives, and its errors."""

    def run(name, content, *options):
        (tmp_path / name).write_bytes(content)
        result = run_here(tmp_path / name, "--out", tmp_path / "out", *options)
        assert result.status == 0, result.err
        rows = rows_of(tmp_path / "out")
        return [(row["id"], row["text"]) for row in rows], errors_of(tmp_path / "out")

    return run


def parquet(columns, **options):
    sink = pa.BufferOutputStream()
    pq.write_table(pa.table(columns), sink, **options)
    return sink.getvalue().to_pybytes()


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jis_2004"])
def test_text_as_people_save_it(read, codec, line_end):
    found = read("a.txt", TEXT.replace("\n", line_end).encode(codec))
    assert found == ([(f"a.txt:{line}", text) for line, text in EXPECTED], [])


@pytest.mark.parametrize("packing", PACKERS)
@pytest.mark.parametrize("kind", ["txt", "jsonl", "parquet"])
def test_every_format_may_be_compressed(read, kind, packing):
    content = {
        "txt": "\n".join(SENTENCES).encode(),
        "jsonl": "\n".join(json.dumps({"text": text}) for text in SENTENCES).encode(),
        "parquet": parquet({"text": SENTENCES}),
    }[kind]
    name = f"a.{kind}{packing}"
    expected = [(f"{name}:{line}", text) for line, text in enumerate(SENTENCES, 1)]
    assert read(name, PACKERS[packing](content)) == (expected, [])


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        ("paragraph", [("a:2", "猫だ。\n犬だ。"), ("a:6", "鳥だ。")]),
        ("file", [("a:1", "\n猫だ。\n犬だ。\n\u3000\n\n鳥だ。")]),
    ],
)
def test_longer_documents(read, unit, expected):
    content = "\r\n猫だ。\r\n犬だ。\r\n\u3000\r\n\r\n鳥だ。\r\n".encode()
    assert read("a", content, "--document", unit) == (expected, [])


def test_json_lines_are_known_without_a_suffix(read):
    assert read("wiki_00", '{"id": 7, "text": "猫"}'.encode()) == ([("7", "猫")], [])


def test_bad_records_are_listed_with_place_and_cause(read):
    lines = [
        (b'{"id": 12345678901234567890123, "text": "good"}', None),
        (b'{"id": "b", "text": "cut', "not JSON"),
        (b"[1]", "not a JSON object"),
        (b'{"body": "x"}', "no field 'text' among ['body']"),
        (b'{"text": null}', "is null"),
        (b'{"text": 5}', "is a number"),
        (b'{"text": "x", "id": {}}', "id is an object"),
        (b'{"text": "\\ud83d"}', "surrogate"),
        ('{"text": "これは猫です'.encode() + b'\xff"}', "Character 17 is not valid UTF-8"),
        (b"[" * 100_000, "too deeply"),
        (b"x" * 16_000_001, "limit of 16 MB"),
        (b'{"text": ""}', None),
    ]
    found, errors = read("a.jsonl", b"\n".join(line for line, _ in lines))
    assert found == [("12345678901234567890123", "good"), ("a.jsonl:12", "")]
    assert [(e["file"], e["line"]) for e in errors] == [("a.jsonl", n) for n in range(2, 12)]
    for error in errors:
        assert lines[error["line"] - 1][1] in error["cause"]


@pytest.mark.parametrize("n_before", [1, 20_000])
def test_stray_bytes_among_escapes_spoil_one_line(read, n_before):
    good = json.dumps({"text": "猫"}).encode() + b"\n"
    content = good * n_before + b"\xff\xfe broken\n" + good
    found, errors = read("a.jsonl", content, "--columns", "surface")
    assert [text for _, text in found] == ["猫"] * (n_before + 1)
    assert [error["line"] for error in errors] == [n_before + 1]


def test_a_bad_byte_in_cp932_spoils_one_line(read):
    good = "これは猫です。\n".encode("cp932")
    found, errors = read("a.txt", good + b"\x82\n" + good, "--encoding", "sjis")
    assert [name for name, _ in found] == ["a.txt:1", "a.txt:3"]
    assert [(e["line"], "CP932" in e["cause"]) for e in errors] == [(2, True)]


def test_parquet_fields_and_nulls(read):
    body = pa.array(["猫", None, "犬", "鳥"]).dictionary_encode()
    content = parquet({"n": [5, 6, None, 8], "body": body}, row_group_size=3)
    found, errors = read("a.parquet", content, "--text-field", "body", "--id-field", "n")
    assert found == [("5", "猫"), ("8", "鳥")]
    assert [error["line"] for error in errors] == [2, 3]


def test_damaged_files_do_not_stop_the_job(tmp_path):
    whole = write_lines(tmp_path / "in" / "a.txt", 3).read_bytes()
    damaged = {
        "b.txt.gz": gzip.compress(whole)[:-6],
        "c.parquet": parquet({"text": SENTENCES})[:-9],
        "d.txt": b"%PDF-1.7\n",
        "e.txt.zst": PACKERS[".zst"](whole)[:-9],
    }
    for name, content in damaged.items():
        (tmp_path / "in" / name).write_bytes(content)
    with tarfile.open(tmp_path / "in" / "f.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "in" / "a.txt", "a.txt")
    write_lines(tmp_path / "in" / "g.txt", 1)
    result = run_here(tmp_path / "in", "--out", tmp_path / "out")
    assert result.status == 0 and "lists 5 errors" in result.err
    assert [error["file"] for error in errors_of(tmp_path / "out")] == [*damaged, "f.tar.gz"]
    assert rows_of(tmp_path / "out")[-1]["id"] == "g.txt:1"


def test_failing_storage_stops_the_job_and_is_no_bad_record(tmp_path, monkeypatch):
    source = write_lines(tmp_path / "a.txt", 10_000)
    arguments = [source, "--out", tmp_path / "out", "--shard-size", 0.1, "--columns", "surface"]

    def fail_later(file, n_bytes=-1):
        if file.path.endswith("a.txt") and file.f.tell():
            raise OSError(5, "Input/output error")
        return file.f.read(n_bytes)

    with monkeypatch.context() as patch:
        patch.setattr(LocalFileOpener, "read", fail_later)
        result = run_here(*arguments)
    assert result.status == 1 and "Input/output error" in result.err
    assert shards_of(tmp_path / "out") and not (tmp_path / "out" / "_SUCCESS").exists()
    assert run_here(*arguments).status == 0
    assert len(rows_of(tmp_path / "out")) == 10_000 and not errors_of(tmp_path / "out")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.jsonl", b'{"body": "x"}\n' * 3, "--text-field"),
        ("a.parquet", parquet({"body": ["x"]}), "--text-field"),
        ("a.parquet", parquet({"text": [1]}), "holds int64"),
        ("a.jsonl", b'[\n{"text": "x"},\n]', "one object a line"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_input_with_no_good_record_is_refused_at_once(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    result = run_here(tmp_path / name, "--out", tmp_path / "out")
    assert result.status == 1 and cause in result.err
    assert not (tmp_path / "out").exists()


def test_folders_globs_and_urls_name_each_file_once(tmp_path):
    for name in ["in/a.txt", "in/sub/b.txt", "in/.hidden.txt", "in/_SUCCESS"]:
        write_lines(tmp_path / name, 1)
    inputs = [tmp_path / "in", f"{tmp_path}/in/**/*.txt", f"file://{tmp_path}/in/a.txt"]
    for _ in range(2):  # The second run must not take the output for input.
        assert run_here(*inputs, "--out", tmp_path / "in" / "out").status == 0
    assert [row["id"] for row in rows_of(tmp_path / "in" / "out")] == ["a.txt:1", "sub/b.txt:1"]
    assert len(shards_of(tmp_path / "in" / "out")) == 1


def test_urls_for_input_and_output(tmp_path):
    memory, root = fsspec.filesystem("memory"), f"/{tmp_path.name}"
    memory.pipe(f"{root}/in/a.txt.gz", gzip.compress(TEXT.encode()))
    arguments = [f"memory://{root}/in/*.gz", "--out", f"memory://{root}/out"]
    assert run_here(*arguments).status == 0
    assert "Kept 1 finished shard" in run_here(*arguments).err
    table = pq.read_table(f"{root}/out", filesystem=memory)
    assert table["text"].to_pylist() == [text for _, text in EXPECTED]
    memory.rm(root, recursive=True)


@given(st.lists(st.text("a\r\n\x0c", max_size=5).map(str.encode), max_size=8))
def test_lines_do_not_depend_on_the_chunks(chunks):
    runs = list(records._read_lines((("utf-8", chunk) for chunk in chunks), "a", "text"))
    expected = re.split(rb"\r\n?|\n", b"".join(chunks))
    expected = expected if expected[-1] else expected[:-1]
    found = [pair for run in runs for pair in zip(run.lines, run.contents, strict=True)]
    assert found == list(enumerate(expected, 1))


_VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["text", "id"]), inner),
    max_leaves=4,
)


@given(st.binary(max_size=20) | _VALUES.map(lambda value: json.dumps(value).encode()))
def test_any_line_is_a_document_or_a_fault(tail):
    for line in (b"{" + tail, b'{"text": ' + tail + b"}", b'{"text": "", "id": ' + tail + b"}"):
        run = records.Records("a", "jsonl", "utf-8", [1], [line])
        (item,) = documents.parse([run], records.Reading())
        assert isinstance(item, records.Fault) or type(item.id) is type(item.text) is str
