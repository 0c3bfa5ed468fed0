import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from toy_sources import write_sources

from jma_core import Analyzer, JmaError
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.mecab_files import parse_dicrc

BINARY_FILES = ["sys.dic", "unk.dic", "char.bin", "matrix.bin"]
TEXT = "東京都に 表へ1,000本\0😀"


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    compile_dictionary(write_sources(folder / "source"), folder / "dic")
    return folder / "dic"


def copy_with(toy, name, content):
    folder = toy.parent / "damaged"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(toy, folder)
    (folder / name).write_bytes(content)
    return folder


@pytest.mark.parametrize("name", BINARY_FILES)
@pytest.mark.parametrize("size", [0, 3, 20, -1])
def test_a_truncated_file_is_named(toy, name, size):
    with pytest.raises(JmaError, match=f"{name} is damaged"):
        Analyzer(copy_with(toy, name, (toy / name).read_bytes()[:size]))


@settings(max_examples=200)
@given(st.sampled_from(BINARY_FILES), st.sampled_from(["mecab", "accurate"]), st.data())
def test_damaged_bytes_give_an_error_or_a_result(toy, name, mode, data):
    content = bytearray((toy / name).read_bytes())
    in_use = [at for at in range(min(len(content), 6000)) if any(content[at & ~7 : (at | 7) + 1])]
    for at in data.draw(st.lists(st.sampled_from(in_use), min_size=1, max_size=4)):
        content[at] = data.draw(st.integers(0, 255))
    try:
        analyzer = Analyzer(copy_with(toy, name, content), mode)
        words = analyzer.analyze(TEXT)
    except JmaError as error:
        assert "damaged" in str(error) or "UTF-16" in str(error)
    else:
        assert analyzer.nbest(TEXT, 2)[0].morphemes == words


def test_a_folder_says_what_it_lacks(toy, tmp_path):
    with pytest.raises(JmaError, match="lacks dicrc, sys.dic"):
        Analyzer(tmp_path)
    with pytest.raises(JmaError, match="jma dict compile"):
        Analyzer(toy.parent / "source")


@pytest.mark.parametrize("encoding", ["utf8", "eucjp", "sjis"])
def test_each_encoding_gives_the_same_words(toy, tmp_path, encoding):
    compile_dictionary(toy.parent / "source", tmp_path / "dic", encoding)
    assert Analyzer(tmp_path / "dic").analyze(TEXT) == Analyzer(toy).analyze(TEXT)


@given(
    st.dictionaries(st.text("abc-", min_size=1), st.text("aあ=;# ").map(str.lstrip)),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig"]),
)
def test_dicrc_reads_back(toy, wanted, line_end, encoding):
    lines = [f"{key} = {value}" for key, value in wanted.items()]
    overridden = [f"{key}=later" for key in wanted]
    path = toy.parent / "dicrc"
    path.write_bytes(line_end.join(["; note", *lines, "", *overridden]).encode(encoding))
    assert parse_dicrc(path) == wanted
