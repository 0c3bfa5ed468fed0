import os
import subprocess
import sys

import pytest
from toy_sources import SOURCES, write_sources

from jma_core import Analyzer
from jma_core.dictionary import cache
from jma_core.dictionary.compiler import compile_dictionary

WORDS = SOURCES["words.csv"] + "".join(f"語{n},1,1,100,名詞,一般,ゴ\n" for n in range(6000))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("JMA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    compile_dictionary(write_sources(tmp_path / "source", words_csv=WORDS), tmp_path / "dic")
    return tmp_path / "dic"


def n_conversions(folder, capsys):
    assert Analyzer(folder).split("東京都に") == ["東京", "都", "に"]
    return capsys.readouterr().err.count("converting")


def test_a_dictionary_is_converted_once_and_says_so(folder, capsys):
    assert [n_conversions(folder, capsys) for _ in range(2)] == [1, 0]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:20],
        lambda data: data[:-1],
        lambda data: data[:100_000] + bytes([data[100_000] ^ 1]) + data[100_001:],
        lambda data: data[:16] + b"\xff" * 8 + data[24:],
    ],
)
def test_a_damaged_cache_is_made_again(folder, capsys, damage):
    n_conversions(folder, capsys)
    (path,) = cache.cache_folder().glob("raw-accurate-*.jma")
    path.write_bytes(damage(path.read_bytes()))
    assert [n_conversions(folder, capsys) for _ in range(2)] == [1, 0]


def test_another_version_or_a_changed_dictionary_is_converted_again(folder, capsys, monkeypatch):
    n_conversions(folder, capsys)
    monkeypatch.setattr(cache, "VERSION", cache.VERSION + 1)
    assert n_conversions(folder, capsys) == 1
    words = WORDS + "東京都に,1,1,-900,名詞,一般,ト\n"
    compile_dictionary(write_sources(folder.parent / "source", words_csv=words), folder)
    assert Analyzer(folder).split("東京都に") == ["東京都に"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_an_unwritable_home_falls_back_to_a_private_folder(folder, capsys, monkeypatch):
    monkeypatch.setenv("JMA_CACHE", str(folder / "dicrc" / "under-a-file"))
    assert [n_conversions(folder, capsys) for _ in range(2)] == [1, 0]
    (spare,) = folder.parent.glob("spacy-jma-*")
    spare.chmod(0o777)  # now others could have written it, so it is not used
    assert [n_conversions(folder, capsys) for _ in range(2)] == [1, 1]


def test_old_files_are_removed(folder, capsys):
    cache.cache_folder().mkdir()
    for age in range(36):
        path = cache.cache_folder() / f"raw-mecab-{age:016x}.jma"
        path.touch()
        os.utime(path, (1000 - age, 1000 - age))
    n_conversions(folder, capsys)
    assert len(list(cache.cache_folder().glob("*.jma"))) == 32
    assert n_conversions(folder, capsys) == 0


def test_processes_that_start_at_once_share_one_conversion(folder):
    program = f"import jma_core; print(jma_core.Analyzer({str(folder)!r}).wakati('東京都に'))"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    command = [sys.executable, "-X", "utf8", "-c", program]
    processes = [subprocess.Popen(command, **pipes) for _ in range(3)]
    outputs, errors = zip(*(process.communicate() for process in processes), strict=True)
    assert outputs == ("東京 都 に\n",) * 3
    assert "".join(errors).count("converting") == 1


def test_a_dictionary_that_is_open_can_be_compiled_again(folder):
    folder = folder.rename(folder.with_name("辞書"))
    before = Analyzer(folder)
    words = WORDS + "東京都に,1,1,-900,名詞,一般,ト\n"
    left_behind = folder / ".jma-0.tmp"
    (left_behind / "old").mkdir(parents=True)
    compile_dictionary(write_sources(folder.parent / "source", words_csv=words), folder)
    assert Analyzer(folder).split("東京都に") == ["東京都に"]
    assert before.split("東京都に") == ["東京", "都", "に"]
    assert not left_behind.exists()
    assert not list(folder.parent.glob("spacy-jma-*/*.jma"))  # the usual cache served


def test_a_process_killed_as_it_writes_leaves_nothing_in_the_way(folder, capsys):
    program = (
        "import os, jma_core; os.replace = lambda *paths: os._exit(9); "
        f"jma_core.Analyzer({str(folder)!r})"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 9
    assert list(cache.cache_folder().glob(".*.tmp"))
    assert n_conversions(folder, capsys) == 1
    assert not list(cache.cache_folder().glob(".*.tmp"))
