import csv
import io

import pytest
from cli_runner import jma

TEXT = "子どもが走った。\n子供は図書館へ走る。\n"


def counted(*arguments, stdin=TEXT):
    result = jma("count", "-O", "tsv", *arguments, stdin=stdin)
    assert result.status == 0, result.err
    rows = csv.DictReader(io.StringIO(result.out), delimiter="\t")
    return {row["word"]: int(row["count"]) for row in rows}


@pytest.mark.parametrize(
    ("arguments", "counts"),
    [
        ("--pos content", {"子供": 2, "走る": 2, "図書": 1, "館": 1}),
        ("--pos noun --by lemma", {"子ども": 1, "子供": 1, "図書": 1, "館": 1}),
        ("--pos 動詞 --by surface", {"走っ": 1, "走る": 1}),
        ("--pos NOUN --units long", {"子供": 2, "図書館": 1}),
        ("--pos PUNCT,VERB", {"。": 2, "走る": 2}),
        ("--min-count 2", {"子供": 2, "走る": 2}),
        ("--top 1", {"子供": 2}),
    ],
)
def test_counts(arguments, counts):
    assert counted(*arguments.split()) == counts


def test_the_table():
    assert jma("count", "-n", 1, stdin=TEXT).out == "count  pos    word\n    2  NOUN   子供\n"
    assert jma("count").out == "count  pos    word\n"


def test_files_as_people_save_them(tmp_path):
    (tmp_path / "a.txt").write_bytes(TEXT.replace("\n", "\r\n").encode("cp932"))
    (tmp_path / "b.csv").write_text('id,感想\n1,"子供が\n走る"\n', "utf-8-sig")
    (tmp_path / "stop.txt").write_text(" 走る\r\n\r\n館\r\n", "utf-16")
    options = "--pos", "content", "--stop-words", tmp_path / "stop.txt"
    assert counted(tmp_path / "a.txt", tmp_path / "a.txt", *options) == {"子供": 4, "図書": 2}
    assert counted(tmp_path / "b.csv", "--column", "感想", *options) == {"子供": 1}


def test_csv_cells_stay_text_in_excel(tmp_path):
    out = tmp_path / "counts.csv"
    text = '=\n007\n12\n"\nTRUE\n'
    assert jma("count", "--by", "surface", "--pos", "all", "-o", out, stdin=text).status == 0
    assert out.read_bytes().startswith(b"\xef\xbb\xbfword,pos,count\r\n")
    with out.open(encoding="utf-8-sig", newline="") as file:
        assert {row["word"] for row in csv.DictReader(file)} == {"'=", "'007", "12", '"', "'TRUE"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--by reading", "norm, lemma, surface"),
        ("--pos NUON", "NOUN"),
        ("-o counts.xlsx", "counts.csv"),
        ("-d ipadic --units long", "unidic"),
        ("missing.txt", "missing.txt"),
    ],
)
def test_a_mistake_is_named(arguments, cause):
    result = jma("count", *arguments.split(), stdin=TEXT)
    assert result.status != 0
    assert cause in result.err


def test_the_input_is_never_overwritten(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(TEXT, "utf-8")
    assert jma("count", path, "-o", path).status != 0
    assert path.read_text("utf-8") == TEXT
