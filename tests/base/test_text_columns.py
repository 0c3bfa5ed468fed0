import csv
import gzip
import io
import json

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.base.json_items import read_json_items
from jma_core.base.table_cells import split_rows
from jma_core.base.text_columns import ColumnReader, is_table, read_texts

TABLE = [
    ["id", "感想", "点"],
    [7, "おいしい,安い\nまた来ます", 5],
    [8, "", 3],
    [9, '"最高"です', 4],
]
TEXTS = [(2, "おいしい,安い\nまた来ます", "7"), (3, "", "8"), (4, '"最高"です', "9")]


def delimited(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return out.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(name, content, column=None):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_texts(tmp_path / name, column))

    return read


@pytest.mark.parametrize("delimiter", ",\t;")
@pytest.mark.parametrize("codec", ["utf-8-sig", "cp932", "utf-16"])
@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.txt"])
def test_a_named_column(read, name, codec, delimiter):
    text = delimited(TABLE, delimiter).replace("\n", "\r\n")
    assert read(name, text.encode(codec), "感想") == TEXTS


def test_rows_keep_their_numbers_under_a_title(read):
    rows = [["感想"], ["作成", "4月"], [], *TABLE[:2], ["", "", ""], *TABLE[2:]]
    expected = [(5, *TEXTS[0][1:]), (7, *TEXTS[1][1:]), (8, *TEXTS[2][1:])]
    assert read("a.csv.gz", gzip.compress(delimited(rows).encode()), "感想") == expected
    assert read("a.xlsx", workbook(notes=[["メモ"]], data=rows), "感想") == expected


def test_a_clear_column_needs_no_name(read):
    assert read("a.csv", "Text ,rating\n猫,5\n") == [(2, "猫", None)]
    assert read("reviews", "text,rating\n猫,5\n") == [(2, "猫", None)]
    assert read("a.csv", "text\n1,000円\n") == [(2, "1,000円", None)]
    assert [row.text for row in read("a.csv", '猫\n1,000円\n"犬\nだ"')] == [
        "猫",
        "1,000円",
        "犬\nだ",
    ]
    assert read("a.csv", "") == read("a.csv", "", "text") == read("a.json", "[]") == []


def test_plain_text_stays_lines(read, tmp_path):
    assert read("a.txt", "text,rating\n\n") == [(1, "text,rating", None), (2, "", None)]
    assert read("a.log", "[1] 猫,犬\n") == [(1, "[1] 猫,犬", None)]
    assert not is_table(tmp_path / "a.txt") and is_table(tmp_path / "a.txt", "text")


def test_a_column_by_number(read):
    assert read("a.tsv", "1\t猫\n2\t犬\n", "2") == [(1, "猫", None), (2, "犬", None)]
    assert read("a.csv", delimited(TABLE), "2") == TEXTS


@pytest.mark.parametrize("column", [None, "意見", "9"])
def test_an_unclear_column_lists_the_columns(read, column):
    objects = json.dumps([dict(zip(TABLE[0], row, strict=True)) for row in TABLE[1:]])
    for name, content in {"a.csv": delimited(TABLE), "a.xlsx": workbook(s=TABLE)}.items():
        with pytest.raises(JmaError, match="--column.*1 'id', 2 '感想', 3 '点'"):
            read(name, content, column)
    with pytest.raises(JmaError, match="--column.*'id', '感想', '点'"):
        read("a.json", objects, column)


def test_a_heading_among_the_data_is_no_header(read):
    with pytest.raises(JmaError, match="--column"):
        read("a.csv", "1,題名\n2,本文\n3,結び\n")


def test_sheets_are_not_dropped_in_silence(read):
    book = workbook(春=TABLE, 夏=TABLE[:2])
    with pytest.raises(JmaError, match="春, 夏.*春!感想"):
        read("a.xlsx", book, "感想")
    assert read("a.xlsx", book, "夏!感想") == TEXTS[:1]
    with pytest.raises(JmaError, match="not a workbook"):
        read("a.xlsx", book[:900])


def test_json(read):
    items = [{"id": 10**20, "text": "猫\r\n犬"}, {"text": None}, {"text": "鳥", "id": "b"}]
    expected = [(1, "猫\n犬", str(10**20)), (2, "", None), (3, "鳥", "b")]
    assert read("a.json", json.dumps(items, indent=1)) == expected
    assert read("a", json.dumps({"n": 3, "reviews": items})) == expected
    assert read("a.jsonl", "\n".join(map(json.dumps, items))) == expected
    assert read("a.json", '["猫", "犬"]') == [(1, "猫", None), (2, "犬", None)]
    assert read("a.json", '[{"a": {"b": "猫"}}]', "a.b") == [(1, "猫", None)]
    with pytest.raises(JmaError, match="line 2: this is not JSON"):
        read("a.json", '["猫",\n"犬" "鳥"]')
    with pytest.raises(JmaError, match="row 2.*surrogate"):
        read("a.json", '["猫", "\\ud83d"]')


def test_a_bad_row_costs_no_other(read):
    text = 'text,n\n猫,犬,1\n"鳥,2\n"魚"だ,3\n"牛",4\n'
    with pytest.raises(JmaError, match="row 2: It has 3 cells"):
        read("a.csv", text)
    bad = {}
    rows = ColumnReader("a", on_bad_row=bad.__setitem__).read(iter([text.encode()]), "csv")
    assert list(rows) == [(4, '"魚"だ', None), (5, "牛", None)]
    assert list(bad) == [2, 3] and "quote" in bad[3]
    assert [row.text for row in read("a.tsv", 'text\tn\n"猫\t1\n犬\t2\n')] == ['"猫', "犬"]


@given(
    st.lists(st.lists(st.text('a猫,;\t"\n'), min_size=2, max_size=3), max_size=4),
    st.sampled_from(",;\t"),
)
def test_cells_come_back_as_the_csv_module_wrote_them(rows, delimiter):
    lines = delimited(rows, delimiter).split("\n")[:-1]
    assert [row.cells for row in split_rows(lines, delimiter)] == rows


@given(st.lists(st.text() | st.dictionaries(st.text(), st.text() | st.none())), st.integers(1, 9))
def test_json_is_read_alike_in_pieces_of_any_size(items, step):
    text = json.dumps([*items, 1234.5e30])
    pieces = (text[at : at + step] for at in range(0, len(text), step))
    assert list(read_json_items(pieces, "a")) == [*items, "1.2345e+33"]


@given(
    st.lists(st.sampled_from([*'猫1,\t"\n[]{}: ', "text", '"text"', "null"])).map("".join),
    st.sampled_from(["csv", "json"]),
    st.sampled_from([None, "text", "2"]),
)
def test_any_table_gives_texts_or_a_clear_error(text, format, column):
    try:
        rows = list(ColumnReader("the table", column).read(iter([text.encode()]), format))
    except JmaError as error:
        assert "the table" in str(error)
    else:
        assert all(type(row.text) is str for row in rows)
        assert [row.row for row in rows] == sorted({row.row for row in rows})
