"""The commands as they behave on Windows. These run on any system."""

import errno
import io
import os
from unittest import mock

import pytest
from cli_runner import jma
from toy_sources import write_sources

from jma_core.dictionary.compiler import compile_dictionary
from spacy_jma import cli
from spacy_jma.cli import windows


@pytest.fixture(autouse=True)
def on_windows(monkeypatch, tmp_path):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    monkeypatch.chdir(tmp_path)
    for name, text in {"b.txt": "犬", "a[1].txt": "猫", "a1.md": "鳥"}.items():
        (tmp_path / name).write_bytes(f"{text}\r\n".encode())


@pytest.mark.parametrize("command", ["analyze -Owakati", "mecab -d unidic -Owakati"])
def test_wildcards_name_files_in_order(command):
    assert jma(*command.split(), "*.txt", "a?.md").out == "猫 \n犬 \n鳥 \n"
    assert jma(*command.split(), "a[1].*").out == "猫 \n"
    assert "*.csv" in jma(*command.split(), "*.csv").err


def test_every_list_of_files_takes_wildcards():
    assert {"猫", "犬", "鳥"} & set(jma("count", "*.txt").out.replace(",", " ").split()) == {
        "猫",
        "犬",
    }
    assert "犬" in jma("count", stdin="犬").out
    assert "b.txt: the format" in "".join(jma("dict", "check", "?.txt")[1:])


def test_a_text_is_no_wildcard():
    assert jma("analyze", "-Owakati", "--text", "*").out == "* \n"
    assert '--text "本当 ?"' in jma("analyze", "本当 ?").err


def test_the_console_is_utf8_whatever_the_dictionary(tmp_path):
    compile_dictionary(write_sources(tmp_path / "source"), tmp_path / "dic", "sjis")

    def run(typed, is_console):
        streams = [io.TextIOWrapper(io.BytesIO(data)) for data in (typed, b"")]
        for stream in streams:
            stream.isatty = lambda: is_console
        with mock.patch.multiple("sys", stdin=streams[0], stdout=streams[1]):
            pytest.raises(SystemExit, cli.main, ["mecab", "-d", "dic", "-Owakati"])
        return streams[1].buffer.getvalue()

    assert run("東京都に\r\n".encode(), True) == "東京 都 に \n".encode()
    assert run("東京都に\r\n".encode("cp932"), False) == "東京 都 に \n".encode("cp932")


def test_a_closed_pipe_is_quiet():
    with mock.patch("spacy_jma.cli.analyze.write_through", side_effect=OSError(errno.EINVAL, "")):
        assert jma("analyze", "b.txt") == (141, "", "")


def test_a_folder_and_a_device_are_known_for_what_they_are(tmp_path):
    assert "it is a folder" in jma("analyze", tmp_path).err
    assert "Cannot write" in jma("analyze", "b.txt", "-o", tmp_path.anchor).err
    assert jma("analyze", "b.txt", "-o", os.devnull) == (0, "", "")
