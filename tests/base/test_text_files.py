import bz2
import gzip
import io
import lzma
import os
import struct

import pyarrow
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.base.spreadsheet import safe_cell
from jma_core.base.text_files import read_blocks, read_lines, read_text

LINES = ["id,word", "今日は晴れです。", "", "ｶﾞｲﾄﾞと表計算ソフト"]
TEXT = "\n".join(LINES) + "\n"


class Trickle(io.BytesIO):
    """Hands out a few bytes at a time, as a slow pipe does."""

    def __init__(self, data, step):
        super().__init__(data)
        self.step = step

    def read1(self, size):
        return self.read(self.step)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "codec",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp"]
    + ["iso2022_jp_ext"],
)
def test_saved_forms_read_alike(tmp_path, codec, line_end):
    path = tmp_path / "text"
    path.write_bytes(TEXT.replace("\n", line_end).encode(codec))
    assert read_text(path) == TEXT
    assert list(read_lines(path)) == LINES


@pytest.mark.parametrize("codec", ["cp932", "euc_jp"])
@pytest.mark.parametrize(
    "text", ["ねこ", "有元\n", "眞人 N V\n", "麩菓子", "テスト", "東京都", "全26話。"]
)
def test_one_word_in_a_legacy_encoding(text, codec):
    assert read_text(io.BytesIO(text.encode(codec))) == text


def test_windows_signs_in_euc_jp():
    assert read_text(io.BytesIO("①はこれです".encode("euc_jis_2004"))) == "①はこれです"


def zstd(data):
    return pyarrow.compress(data, "zstd", asbytes=True)


def pzstd(data):
    """Each frame follows a skippable one that holds its size."""
    frames = zstd(data[:9]), zstd(data[9:])
    return b"".join(struct.pack("<3I", 0x184D2A50, 4, len(frame)) + frame for frame in frames)


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress, bz2.compress, zstd, pzstd])
def test_compressed_input(compress):
    data = compress(TEXT.encode("cp932"))
    assert read_text(Trickle(data, 7)) == TEXT
    with pytest.raises(JmaError, match="cut short"):
        read_text(io.BytesIO(data[:-12]))


def test_the_choice_waits_for_the_first_japanese():
    text = "ascii only\n" * 60_000 + TEXT
    assert read_text(io.BytesIO(text.encode("euc_jp"))) == text


@pytest.mark.parametrize(
    ("text", "codec"),
    [("ｱｲｳｴ\n", "cp932"), ("아버지가 방에 들어가신다 오늘은 날씨가 좋다", "cp949")],
)
def test_ambiguity_is_reported(text, codec):
    with pytest.raises(JmaError, match="ambiguous.*--encoding"):
        read_text(io.BytesIO(text.encode(codec)))
    assert read_text(io.BytesIO(text.encode(codec)), codec) == text


@pytest.mark.parametrize("text", ["un café noir", "it’s the general’s"])
def test_a_western_code_page_is_not_read_as_kanji(text):
    with pytest.raises(JmaError, match="--encoding"):
        read_text(io.BytesIO(text.encode("cp1252")))


@pytest.mark.parametrize("n_good", [3, 30_000])
def test_a_break_names_its_line(n_good):
    data = "今日は晴れです。\r\n".encode() * n_good + "雨".encode("cp932")
    with pytest.raises(JmaError, match=f"line {n_good + 1}: .* not valid UTF-8"):
        read_text(io.BytesIO(data))


def test_files_joined_in_two_encodings_are_refused():
    data = "はい\n".encode() + "今日は晴れです。\n".encode("cp932") * 9
    with pytest.raises(JmaError, match="line 2"):
        read_text(io.BytesIO(data))


def test_euc_jp_that_is_valid_utf8():
    with pytest.raises(JmaError, match="ambiguous.*納品"):
        read_text(io.BytesIO("納品\n".encode("euc_jp")))
    for text in ["café\n", "αβ\n", "±½\n"]:
        assert read_text(io.BytesIO(text.encode())) == text


def test_mistakes_are_named(tmp_path):
    with pytest.raises(JmaError, match="no such file"):
        read_text(tmp_path / "missing")
    with pytest.raises(JmaError, match="folder"):
        read_text(tmp_path)
    with pytest.raises(JmaError, match="Unknown encoding"):
        read_text(io.BytesIO(b"a"), "hex")
    with pytest.raises(JmaError, match="Office"):
        read_text(io.BytesIO(b"PK\x03\x04 a workbook"))


def test_a_pipe_is_answered_line_by_line():
    read_end, write_end = os.pipe()
    os.set_blocking(read_end, False)  # A read too many then fails the test instead of hanging it.
    with open(read_end, "rb") as reader, open(write_end, "wb", buffering=0) as writer:
        lines = read_lines(reader)
        for line in ["a", "猫", "犬がいる"]:
            writer.write(f"{line}\n".encode())
            assert next(lines) == line


@given(
    st.lists(st.text("aあ漢𠮷 \t\x0b\u2028")),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.integers(1, 9),
)
def test_chunk_edges_change_nothing(lines, line_end, codec, step):
    data = "".join(line + line_end for line in lines).encode(codec)
    assert list(read_lines(Trickle(data, step))) == lines


@given(st.binary())
def test_any_bytes_give_lines_or_a_clear_error(data):
    try:
        blocks = list(read_blocks(io.BytesIO(data)))
    except JmaError as error:
        assert "the input" in str(error)
    else:
        assert all(block.endswith("\n") and "\r" not in block for block in blocks)


def test_cells_do_not_run_as_formulas():
    assert [safe_cell(text) for text in ["=1+1", " @a", "＝A1", "猫", ""]] == (
        ["'=1+1", "' @a", "'＝A1", "猫", ""]
    )
