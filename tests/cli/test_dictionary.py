import subprocess
from pathlib import Path

import pytest
from cli_runner import jma
from toy_sources import write_sources

from jma_core.dictionary.system import open_dictionary

IPADIC_SOURCES = Path("/usr/share/mecab/dic/ipadic")
TEXT = (
    "表示されたソフトの能力は、予想より十倍も高かった。\n"
    "ﾊﾝｶｸとABCと１２３、それに噂のヌルヌポス。\n"
)


def test_compile_reports_each_word_left_out(tmp_path):
    source = write_sources(tmp_path / "src", more_csv="𠮷,1,1,0,名詞\n서울,1,1,0,名詞\n")
    result = jma("dict", "compile", source, tmp_path / "dic", "--encode", "eucjp")
    assert result.status == 0 and "7 words" in result.out
    assert "line 1: 𠮷 is left out" in result.err and "line 2: 서울 is left out" in result.err


def test_compile_refuses_an_unknown_encoding(tmp_path):
    result = jma("dict", "compile", write_sources(tmp_path), tmp_path / "dic", "--encode", "jis")
    assert result.status == 1 and "utf8, eucjp, sjis" in result.err


@pytest.mark.parametrize(("encoding", "codec"), [("eucjp", "euc_jp"), ("sjis", "cp932")])
def test_mecab_and_we_agree_on_compiled_ipadic(tmp_path, program, monkeypatch, encoding, codec):
    if not IPADIC_SOURCES.is_dir():
        pytest.skip("needs Debian's mecab-ipadic")
    monkeypatch.setenv("JMA_CACHE", str(tmp_path / "cache"))
    folder = tmp_path / "dic"
    text = TEXT + "Caféと丂字\n" * (encoding == "eucjp")
    assert jma("dict", "compile", IPADIC_SOURCES, folder, "--encode", encoding).status == 0
    theirs = subprocess.check_output([program("mecab"), "-d", folder], input=text.encode(codec))
    ours = jma("analyze", "-d", folder, "--mode", "mecab", "-O", "mecab", stdin=text)
    assert ours.out == theirs.decode(codec)


def test_check_lists_every_bad_row_and_torn_word(tmp_path):
    path = tmp_path / "words.txt"
    lines = [
        "麩菓子",
        "語,1,x,0,名詞",
        "眞人 NX",
        "有元,1285,1285,32000,名詞,一般",
        "語,9999,1,0,名詞",
    ]
    path.write_text("\n".join([*lines, "ズモる V"]), encoding="utf-8")
    result = jma("dict", "check", path, "-d", "ipadic", "--mode", "mecab")
    assert result.status == 1
    assert [line.removeprefix(str(path))[:34] for line in result.out.splitlines()] == [
        ": the format is a list of words.",
        ", line 2: the right id 'x' is not ",
        ", line 3: warning: NX is not a POS",
        ", line 4: 有元 does not come out who",
        ", line 5: the left id 9999 is out ",
        ": 4 words read, 3 faults.",
    ]


def test_check_passes_a_good_file(tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("surface,pos\n麩菓子,N\nズモる,V\nっぽさ,SUFFIX\n", encoding="utf-8")
    report = f"{path}: the format is a table with a header.\n{path}: 3 words read, 0 faults.\n"
    assert jma("dict", "check", path) == (0, report, "")


def test_info_shows_what_is_installed():
    result = jma("dict", "info")
    assert str(open_dictionary("unidic").folder) in result.out and "756,264" in result.out
    assert (
        "NP-S     PROPN  名詞-固有名詞-人名-姓 (SURNAME, 姓)" in jma("dict", "info", "ipadic").out
    )


def test_info_describes_a_folder(tmp_path):
    jma("dict", "compile", write_sources(tmp_path / "src"), tmp_path / "dic", "--encode", "sjis")
    result = jma("dict", "info", "-d", tmp_path / "dic")
    assert "CP932" in result.out and "助詞" in result.out


def test_extend_juman_adds_ipas_names(tmp_path):
    result = jma("dict", "extend-juman", tmp_path / "dic")
    assert "Added 141,401 proper nouns" in result.out
    juman, extended = open_dictionary("juman").words, open_dictionary(tmp_path / "dic").words
    for old, new in zip(juman.lookup("走る"), extended.lookup("走る"), strict=True):
        assert (juman.word(old), juman.feature(old)) == (extended.word(new), extended.feature(new))
    assert not juman.lookup("長万部岳")
    profile = open_dictionary(tmp_path / "dic").profile
    name = profile.entry(extended.feature(extended.lookup("長万部岳")[0]))
    assert (profile.name, name.pos, name.reading) == ("juman", "PROPN", "オシャマンベダケ")
