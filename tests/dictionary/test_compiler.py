import gzip
import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from toy_sources import SOURCES, write_sources

from jma_core import JmaError, JmaWarning
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.compiler.characters import compile_characters
from jma_core.dictionary.compiler.sources import _whole_lines, character_converter
from jma_core.dictionary.compiler.tables import WordTable, fill_matrix
from jma_core.dictionary.compiler.transcoder import Transcoder
from jma_core.dictionary.rows import BadRow, join_csv, parse_row
from jma_core.dictionary.system import open_dictionary

CODECS = {"utf8": "utf-8", "eucjp": "euc_jp", "sjis": "cp932"}
WORDS = SOURCES["words.csv"]


def compiled(tmp_path, target="utf8", **changes):
    compile_dictionary(write_sources(tmp_path / "src", **changes), tmp_path / "dic", target)
    return open_dictionary(tmp_path / "dic")


def words_of(file):
    keys, firsts, counts = file.keys()
    return [
        (key, *file.word(index), file.feature(index))
        for key, first, count in zip(keys, firsts, counts, strict=True)
        for index in range(first, first + count)
    ]


def content_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("target", CODECS)
def test_words_keep_their_ids_costs_features_and_order(tmp_path, target):
    dictionary = compiled(tmp_path, target)
    assert dictionary.encoding == CODECS[target]
    words = words_of(dictionary.words)
    assert sorted(words, key=lambda word: word[0]) == [
        ("1,000", 1, 1, 200, 7, '名詞,数,"セン,イッセン"'),
        ("に", 2, 2, 50, 65535, "助詞,格助詞,ニ"),
        ("へ", 2, 2, 60, 65535, "助詞,格助詞,エ"),
        ("東京", 1, 1, 100, 7, "名詞,地名,トウキョウ"),
        ("表", 1, 1, 400, 8, "名詞,一般,ヒョウ"),
        ("都", 1, 1, 300, 8, "名詞,一般,ト"),
        ("都", 1, 1, 300, 8, "名詞,一般,ミヤコ"),
    ]
    assert dictionary.matrix.tolist() == [[0, 0, 0], [-10, 700, 30], [0, -200, 0], [0, 0, 40]]
    assert dictionary.categories == ["DEFAULT", "SPACE", "KANJI"]
    assert dictionary.char_info[0x3005] == 0b101 | 2 << 18 | 2 << 26
    assert dictionary.dicrc["node-format-mark"] == "「%m」"


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("euc_jp"),
        lambda text: text.encode("cp932"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip().encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_sources_as_people_save_them_compile_alike(tmp_path, save):
    compiled(tmp_path / "clean")
    compiled(tmp_path / "saved", **{name: save(text) for name, text in SOURCES.items()})
    for name in "sys.dic", "unk.dic", "char.bin", "matrix.bin":
        clean, saved = (tmp_path / kind / "dic" / name for kind in ("clean", "saved"))
        assert saved.read_bytes() == clean.read_bytes()


def test_a_utf8_file_may_join_euc_jp_sources(tmp_path):
    dicrc = SOURCES["dicrc"] + "dictionary-charset = EUC-JP\n"
    more = "令和,1,1,10,名詞,一般\n".encode()
    words = compiled(tmp_path, encoding="euc_jp", dicrc=dicrc, more_csv=more).words
    assert words.lookup("令和") and words.lookup("東京")


def test_words_that_the_encoding_cannot_hold_are_reported(tmp_path):
    with pytest.warns(JmaWarning, match=r"more.csv, line 2: 𠮷野 is left out.*U\+20BB7"):
        more = "吉野,1,1,0,名詞\n𠮷野,1,1,0,名詞\n野,1,1,0,名詞\n"
        words = compiled(tmp_path, "sjis", more_csv=more).words
    assert len(words) == 9 and words.lookup("野")


def test_windows_wave_dash_reaches_euc_jp(tmp_path):
    more = "あ～,1,1,0,感動詞,一般\n".encode("cp932")
    assert compiled(tmp_path, "eucjp", more_csv=more).words.lookup("あ〜")


def test_a_cost_wraps_as_in_mecab_with_a_warning(tmp_path):
    with pytest.warns(JmaWarning, match="line 1: the cost 40000"):
        words = compiled(tmp_path, more_csv="高,1,1,40000,名詞\n").words
    assert words.word(words.lookup("高")[0])[2] == 40000 - 65536


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"words_csv": WORDS + "語,1,1\n"}, "words.csv, line 8: the row has too few columns"),
        ({"words_csv": WORDS + "語,1,3,0,名詞\n"}, "line 8: the right id 3 is out of range"),
        ({"words_csv": WORDS + "語,1,x,0,名詞\n"}, "line 8: the right id 'x' is not a whole"),
        ({"words_csv": WORDS + "語,1,1,,名詞\n"}, "line 8: the cost is empty"),
        ({"words_csv": WORDS + "語,,,0,副詞,*\n"}, "line 8: left-id.def has no id for 副詞"),
        ({"words_csv": WORDS + "語\0,1,1,0,名詞\n"}, "line 8: the row holds a NUL"),
        ({"words_csv": "語,1,1,0,名詞\n" * 256}, "256 words spelled 語"),
        ({"words_csv": "\n"}, "no word to compile"),
        ({"rewrite_def": None}, "line 7: the row has no ids.*rewrite.def"),
        ({"matrix_def": None}, "lacks these sources: matrix.def"),
        ({"matrix_def": "3\n"}, "matrix.def, line 1"),
        ({"matrix_def": "3 4\n\n0 0 0\n3 0 0\n"}, "matrix.def, line 4: '3 0 0'"),
        ({"char_def": "DEFAULT 0 1 0\n"}, "lacks the category SPACE"),
        ({"char_def": "DEFAULT 0 1 0\n0x0041 ALPHA\n"}, "line 2: the category ALPHA"),
        ({"unk_def": "DEFAULT,1,1,0,*\nSPACE,1,1,0,*\n"}, "no row for the category KANJI"),
        ({"dicrc": "cost-factor\n"}, "dicrc, line 1"),
        ({"dicrc": "cost-factor = 800\n"}, "lacks bos-feature"),
    ],
)
def test_a_bad_source_is_named_and_leaves_the_destination_alone(tmp_path, changes, message):
    compiled(tmp_path)
    before = content_of(tmp_path / "dic")
    source = write_sources(tmp_path / "bad", **changes)
    for destination in "dic", "new":
        with pytest.raises(JmaError, match=message):
            compile_dictionary(source, tmp_path / destination, "sjis")
    assert content_of(tmp_path / "dic") == before
    assert sorted(os.listdir(tmp_path)) == ["bad", "dic", "src"]


def test_an_interrupted_swap_is_undone(tmp_path, monkeypatch):
    compiled(tmp_path)
    before = content_of(tmp_path / "dic")
    rename = os.rename

    def interrupted(origin, goal):
        if origin.parts[-2:] == ("new", "sys.dic"):
            raise KeyboardInterrupt
        rename(origin, goal)

    monkeypatch.setattr(os, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        compile_dictionary(tmp_path / "src", tmp_path / "dic", "sjis")
    assert content_of(tmp_path / "dic") == before


def test_compiling_keeps_the_users_own_files(tmp_path):
    source = write_sources(tmp_path / "src")
    sources = content_of(source)
    compile_dictionary(source, source, "eucjp")
    assert sources.items() < content_of(source).items()
    with pytest.raises(JmaError, match="holds the sources"):
        compile_dictionary(write_sources(tmp_path / "other"), source)
    (tmp_path / "dic").mkdir()
    (tmp_path / "dic" / "notes.txt").write_text("mine")
    compile_dictionary(source, tmp_path / "dic")
    assert (tmp_path / "dic" / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("target", CODECS)
def test_mecab_opens_the_result(tmp_path, program, target):
    compiled(tmp_path, target)
    command = [program("mecab"), "-d", tmp_path / "dic", "-Omark"]
    text = "東京都の表へ1,000\n".encode(CODECS[target])
    output = subprocess.run(command, input=text, capture_output=True, check=True).stdout
    assert output.decode(CODECS[target]).strip() == "「東京」「都」「表」「へ」「1,000」"


def test_a_plain_node_format_rewrites_the_features(tmp_path):
    words = compiled(tmp_path, dicrc=SOURCES["dicrc"] + "node-format = %F-[0,1]/%m\n").words
    index = words.lookup("東京")[0]
    assert (words.feature(index), words.word(index)[3]) == ("名詞-地名/東京", 7)


def test_ipadic_compiles_to_the_words_of_debians_build(tmp_path):
    sources, debian = Path("/usr/share/mecab/dic/ipadic"), Path("/var/lib/mecab/dic/ipadic-utf8")
    if not (sources.is_dir() and debian.is_dir()):
        pytest.skip("needs Debian's mecab-ipadic and mecab-ipadic-utf8")
    compile_dictionary(sources, tmp_path)
    for name in "char.bin", "matrix.bin":
        assert (tmp_path / name).read_bytes() == (debian / name).read_bytes()
    ours, theirs = open_dictionary(tmp_path), open_dictionary(debian)
    assert words_of(ours.unknown) == words_of(theirs.unknown)
    assert sorted(words_of(ours.words)) == sorted(words_of(theirs.words))


fields = st.text('あ,"a1', min_size=1, max_size=4)


@given(fields, st.integers(0, 9), st.integers(-9, 9), st.lists(fields, min_size=1, max_size=3))
def test_a_written_row_parses_back(surface, context_id, cost, features):
    line = join_csv([surface, str(context_id), str(context_id), str(cost), *features])
    assert parse_row(line) == (surface, context_id, context_id, cost, join_csv(features))


@given(st.lists(st.sampled_from(["a", "0", "1", "-1", "70000", "", " 1", '"b"', "\t"]), max_size=6))
def test_the_fast_path_takes_only_rows_that_the_parser_reads_alike(cells):
    line, unusual = ",".join(cells), []
    table = WordTable(2, 2, 1, lambda columns: 1)
    table.add_lines(line.encode() + b"\n", lambda index, line: unusual.append(line))
    if len(table):
        labels, _, _, token = table.sort(None)
        left_id, right_id, _, cost = memoryview(token).cast("h")[:4]
        surface = bytes(label - 1 for label in labels).decode()
        assert parse_row(line)[:4] == (surface, left_id, right_id, cost)
    else:
        assert unusual or not line


@given(st.text('あ,"1- ', max_size=16))
def test_any_line_is_a_row_or_a_bad_row(line):
    try:
        assert len(parse_row(line)) == 5
    except BadRow as error:
        assert str(error)


@given(
    st.binary(max_size=12), st.text("aあ表ｱ𠮷é", max_size=5), st.sampled_from([*CODECS.values()])
)
def test_the_transcoder_agrees_with_pythons_codecs(noise, text, codec):
    transcoder = Transcoder(codec, character_converter(codec, "utf-8"))
    for line in noise.replace(b"\n", b"").replace(b"\xad", b""), text.encode(codec, "ignore"):
        try:
            expected = line.decode(codec).encode()
        except UnicodeError:
            expected = b""
        assert transcoder.convert_lines(line + b"\n", lambda *_: b"") == expected + b"\n"


@given(st.lists(st.text("a\r\n", max_size=4)))
def test_chunks_may_end_anywhere(chunks):
    lines = b"".join(_whole_lines(chunk.encode() for chunk in chunks)).decode()
    assert lines.splitlines() == "".join(chunks).splitlines()


@given(st.lists(st.sampled_from(["0", "1", "2", "-5", "x", "1-1", "99999999999"]), max_size=4))
def test_a_matrix_line_is_entered_or_refused(cells):
    costs = memoryview(bytearray(8)).cast("h")
    _, is_good = fill_matrix(" ".join(cells).encode() + b"\n", costs, 2, 2)
    is_cell = len(cells) == 3 and {*cells[:2]} <= {"0", "1"} and cells[2] in ("0", "1", "2", "-5")
    assert is_good == (is_cell or not cells)
    if is_cell:
        assert costs[int(cells[0]) + 2 * int(cells[1])] == int(cells[2])


@given(st.lists(st.sampled_from(["0x41", "0x41..0xFFFF", "A", "SPACE", "0", "1", "16", "#", "\n"])))
def test_any_char_def_compiles_or_names_its_line(words):
    try:
        names, content = compile_characters(SOURCES["char.def"] + " ".join(words), Path("char.def"))
    except JmaError as error:
        assert "char.def, line" in str(error)
    else:
        assert len(content) == 4 + 32 * len(names) + 4 * 0xFFFF
