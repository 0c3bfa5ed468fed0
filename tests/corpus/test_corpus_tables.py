"""`jma corpus` on a column of a table."""

import gzip
import json

import pytest
from corpus_files import errors_of, rows_of, run_here

CSV = 'text,rating\n"猫が好き,\n犬も好き",5\n,1\n雨だ,2\n'
TEXTS = ["猫が好き,\n犬も好き", "", "雨だ"]
ITEMS = [{"body": text, "id": number} for number, text in enumerate(TEXTS)]


def run(source, *options):
    out = source.parent / "out"
    return run_here(source, "-o", out, "--mode", "mecab", "--columns", "surface", *options), out


@pytest.mark.parametrize(
    ("name", "content", "options", "ids"),
    [
        ("a.csv", CSV.encode("cp932"), [], ["a.csv:2", "a.csv:3", "a.csv:4"]),
        ("a.gz", gzip.compress(CSV.encode()), [], ["a.gz:2", "a.gz:3", "a.gz:4"]),
        ("a.txt", CSV.encode("utf-16"), ["--column", "text"], ["a.txt:2", "a.txt:3", "a.txt:4"]),
        ("a.txt", CSV.encode(), ["--format", "csv", "--id-field", "rating"], ["5", "1", "2"]),
        ("a.json", json.dumps(ITEMS).encode(), ["--text-field", "body"], ["0", "1", "2"]),
        ("a.json", json.dumps({"all": ITEMS}, indent=1).encode(), ["--column", "body"], [*"012"]),
        ("a.json", "\n".join(map(json.dumps, ITEMS)).encode(), ["--column", "body"], [*"012"]),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_each_text_is_tied_to_its_row(tmp_path, name, content, options, ids):
    (tmp_path / name).write_bytes(content)
    result, out = run(tmp_path / name, *options)
    assert result.status == 0, result.err
    assert [(row["id"], row["text"]) for row in rows_of(out)] == list(zip(ids, TEXTS, strict=True))


def test_a_bad_row_costs_only_itself(tmp_path):
    (tmp_path / "a.csv").write_text("text,rating\n" + "猫,1\n" * 200 + "猫,犬,1\n鳥,2\n", "utf-8")
    result, out = run(tmp_path / "a.csv", "--shard-size", 0.001)
    assert result.status == 0 and len(rows_of(out)) == 201
    assert [(error["line"], error["cause"][:14]) for error in errors_of(out)] == [
        (202, "It has 3 cells")
    ]


def test_an_unclear_column_stops_the_job_before_it_writes(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.txt").write_text("猫\n", "utf-8")
    (tmp_path / "in/b.csv").write_text("感想,評価\n犬,5\n", "utf-8")
    result, out = run(tmp_path / "in")
    assert result.status == 1 and "1 '感想', 2 '評価'" in result.err and not out.exists()
    assert run(tmp_path / "in", "--text-field", "感想")[0].status == 0
    assert [row["text"] for row in rows_of(out)] == ["猫", "犬"]


def test_a_job_of_format_version_1_goes_on_reading_tables_as_lines(tmp_path):
    (tmp_path / "a.csv").write_text(CSV, "utf-8")
    _, out = run(tmp_path / "a.csv")
    manifest = json.loads((out / "_manifest.json").read_bytes())
    del manifest["settings"]["detects_tables"], manifest["settings"]["column"]
    (out / "_manifest.json").write_text(json.dumps({**manifest, "version": 1}))
    (out / "part-000000-000000.parquet").unlink()
    assert run(tmp_path / "a.csv")[0].status == 0
    assert [row["text"] for row in rows_of(out)] == CSV.splitlines()
