"""`jma mecab` beside Debian's `mecab`."""

import subprocess
import sys
from pathlib import Path

import ipadic
import pytest
import unidic_lite
from cli_runner import jma
from hypothesis import given
from hypothesis import strategies as st
from peers import PIECES
from peers import mecab as peer_tagger
from toy_sources import SOURCES, write_sources

from jma_core.compat import fugashi
from jma_core.dictionary.compiler import compile_dictionary

IPADIC = ["-r", "/dev/null", "-d", ipadic.DICDIR]
UNIDIC = ["--rcfile=/dev/null", "--dicdir", unidic_lite.DICDIR]
EVERYTHING = r"%M|%pS|%h %phl %phr %t %s %ps %pe %pl %pL %c %pc %pn %pC %pb %P %F\t[0,3,1]\n"


@pytest.fixture
def indexer(program):
    return program("/usr/lib/mecab/mecab-dict-index")


@pytest.fixture
def assert_same(program):
    def compare(*arguments, stdin=""):
        command = [program("mecab"), *map(str, arguments)]
        expected = subprocess.run(command, input=stdin.encode(), capture_output=True).stdout
        assert jma("mecab", *arguments, stdin=stdin) == (0, expected.decode(), "")
        return expected.decode()

    return compare


@pytest.mark.parametrize(
    "arguments",
    [
        UNIDIC,
        [*UNIDIC, "-N4", "-Ochamame"],
        [*UNIDIC, "-F", "ignored"],
        [*UNIDIC, "-O", "", "-F", EVERYTHING, "--nbest=3", "-S", r"%s %L\n"],
        [*IPADIC, "-Owakati", "-t", "0.5", "-b", "100000", "-C"],
        [*IPADIC, "-Owakati", "-N", "2"],
        [*IPADIC, "-Onone"],
        [*IPADIC, "-N2", "-S", "ignored"],
        [*IPADIC, "-x", "未知語", "-E", r"%pc\n", "-B", r"%S\n"],
        [*IPADIC, "-m", "-F", EVERYTHING, "-E", r"%P\n"],
        [*IPADIC, "-D"],
    ],
)
def test_output_equals_mecabs(assert_same, sentences, arguments):
    lines = [text.rstrip() for text in sentences[:50]]
    assert_same(*arguments, stdin="\ufeff" + "\n".join(lines) + "\r\n\n最後")


def test_partial_input(assert_same):
    text = (
        "にわ\t*\nに\nはにわ\t*\nにわとり\t*,固有名詞\nがいる\nEOS\n"
        "猫\t新しい,品詞\nが\nEOS\nABC\t名詞\nDEF\n\nこの文\nは終わらない\n"
    )
    assert "猫\t新しい,品詞\n" in assert_same(*IPADIC, "-p", stdin=text)
    assert_same(*IPADIC, "--partial", "-N3", stdin=text)


_words = st.lists(st.sampled_from([p for p in PIECES if p.split() == [p]]), min_size=1, max_size=4)
_patterns = st.sampled_from(["", "", "\t*", "\t名詞", "\t*,固有名詞", "\t動詞,*", "\t何か,別の"])


@given(lines=st.lists(st.tuples(_words.map("".join), _patterns).map("".join), min_size=1))
def test_any_partial_input(lines):
    text = "\n".join([*lines, "EOS", ""])
    assert fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -p").parse(text) == (
        peer_tagger("ipadic", "-p").parse(text)
    )


def test_user_dictionaries_and_rc_files(assert_same, indexer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = write_sources(tmp_path / "source")
    compile_dictionary(source, tmp_path / "toy")
    for name, row in ("a", "京都,1,1,10,名詞,地名,キョウト"), ("b", "猫,1,1,10,名詞,一般,ネコ"):
        Path(f"{name}.csv").write_text(f"{row}\n", encoding="utf-8")
        flags = ["-d", source, "-u", f"{name}.dic", "-f", "utf-8", "-t", "utf-8", f"{name}.csv"]
        subprocess.run([indexer, *flags], capture_output=True, check=True)
    Path("rc").write_text("dicdir = $(rcpath)/toy\nnode-format = ignored\n")
    rc, text = tmp_path / "rc", "東京都に猫と京都\n"

    assert "ネコ" not in assert_same("-r", rc, stdin=text)
    assert "ネコ" in assert_same("-r", rc, "-u", "a.dic,b.dic", "-N2", "-F%H %h %c", stdin=text)
    assert "b.dic" in assert_same("-r", rc, "--userdic=a.dic,b.dic", "-D")
    Path("toy/dicrc").write_text(SOURCES["dicrc"] + "userdic = b.dic\n", encoding="utf-8")
    assert "ネコ" in assert_same("-r", rc, stdin=text)
    assert "ネコ" not in assert_same("-r", rc, "-u", "a.dic", stdin=text)
    rc.write_text(rc.read_text() + "userdic = a.dic\noutput-format-type = mark\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("MECABRC", str(rc))
    assert assert_same(stdin=text).endswith("「京都」")
    Path(".mecabrc").write_text("dicdir = toy\n")
    assert "ネコ" in assert_same(stdin=text)


def test_files_are_in_the_dictionarys_encoding(program, tmp_path):
    compile_dictionary(write_sources(tmp_path / "source"), tmp_path / "toy", "eucjp")
    (tmp_path / "in").write_bytes("東京都 に猫\n".encode("euc_jp"))
    arguments = ["-d", tmp_path / "toy", "-F", r"%m %H %ps %pL\n", tmp_path / "in", "-o"]
    subprocess.run([program("mecab"), *arguments, tmp_path / "theirs"], check=True)
    assert jma("mecab", *arguments, tmp_path / "ours").status == 0
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-a"], "-a (--all-morphs)"),
        (["--dump-config"], "--dump-config"),
        (["-M", "10"], "--max-grouping-size"),
        (["--colour"], "--colour"),
        (["-Odump"], "'dump'"),
        (["-N", "513"], "512"),
        (["-t", "猫"], "jma analyze -t"),
        (["-r", "missing"], "missing"),
        (["-m", "--mode", "accurate"], "-m"),
        ([], "line 2"),
    ],
)
def test_a_mistake_is_named(arguments, cause):
    result = jma("mecab", *IPADIC, *arguments, stdin=b"a\n" + "猫".encode("cp932"))
    assert result.status != 0
    assert result.err.count("\n") == 1 and cause in result.err


def test_nothing_heavy_is_imported():
    command = [sys.executable, "-X", "importtime", "-m", "spacy_jma.cli", "mecab", *IPADIC]
    result = subprocess.run(command, input="a", capture_output=True, text=True, check=True)
    modules = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "getopt" in modules
    assert not modules & {"spacy", "numpy", "typer"}
