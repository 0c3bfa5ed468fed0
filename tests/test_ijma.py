"""The examples of the iJMA report, and its two programs."""

import pytest
from cli_runner import run
from toy_sources import write_sources

from jma_core import JmaError, JmaWarning
from jma_core.ijma import Analyzer, Factory, Knowledge, Sentence
from spacy_jma.cli.ijma import encode_main, run_main

pytest.importorskip("ipadic")

ANSWER = "もらえ/動詞,自立  ます/助動詞  "


def load(*user_dicts):
    factory = Factory.instance()
    analyzer, knowledge = factory.create_analyzer(), factory.create_knowledge()
    knowledge.set_system_dict("ipadic")
    for path in user_dicts:
        knowledge.add_user_dict(path)
    assert knowledge.load_dict() == 1
    analyzer.set_knowledge(knowledge)
    return analyzer, knowledge


def test_pos_formats():
    analyzer, _ = load()
    assert analyzer.run_with_string("もらえます　") == ANSWER
    analyzer.set_option(Analyzer.OPTION_TYPE_POS_FULL_CATEGORY, 1)
    assert analyzer.run_with_string("もらえます") == "もらえ/動詞,自立,*,*  ます/助動詞,*,*,*  "
    analyzer.set_option(Analyzer.OPTION_TYPE_POS_FORMAT_ALPHABET, 1)
    analyzer.set_pos_delimiter("_")
    assert analyzer.run_with_string("もらえます") == "もらえ_V-I  ます_AUV  "
    analyzer.set_option(Analyzer.OPTION_TYPE_POS_TAGGING, 0)
    analyzer.set_word_delimiter("|")
    assert analyzer.run_with_string("もらえます") == "もらえ|ます|"


def test_words_before_and_after_a_user_dictionary(tmp_path):
    (tmp_path / "user.txt").write_bytes("有元\n高さ\n".encode("euc_jp"))
    for paths, expected in [([], "有 元 高 さ"), ([tmp_path / "user.txt"], "有元 高さ")]:
        analyzer, _ = load(*paths)
        analyzer.set_option(Analyzer.OPTION_TYPE_POS_TAGGING, 0)
        output = analyzer.run_with_string("有元") + analyzer.run_with_string("高さ")
        assert output.split() == expected.split()


def test_sentences_and_nbest():
    analyzer, _ = load()
    first, second = analyzer.split_sentence("もらえます。はい")
    assert (first.get_string(), second.get_string()) == ("もらえます。", "はい")
    assert (first.get_list_size(), first.get_one_best_index()) == (0, -1)
    analyzer.set_option(Analyzer.OPTION_TYPE_NBEST, 5)
    assert analyzer.run_with_sentence(first) == 1
    best = first.get_one_best_index()
    assert (first.get_list_size(), first.get_count(best)) == (5, 3)
    assert (first.get_lexicon(best, 0), first.get_base_form(best, 0)) == ("もらえ", "もらえる")
    assert (first.get_pos(best, 0), first.get_str_pos(best, 0)) == (31, "動詞,自立")
    scores = [first.get_score(candidate) for candidate in range(5)]
    assert scores == sorted(scores, reverse=True)
    assert sum(scores) == pytest.approx(1)


def test_stop_words_separators_and_config(tmp_path):
    analyzer, knowledge = load()
    for name, text in {"stop": "の\n", "marks": "、\n", "config": "compounds = true\n"}.items():
        (tmp_path / name).write_bytes(text.encode("euc_jp"))
    knowledge.set_encode_type(Knowledge.ENCODE_TYPE_EUCJP)
    assert knowledge.load_stop_word_dict(tmp_path / "stop") == 1
    assert knowledge.load_sentence_separator_config(tmp_path / "marks") == 1
    assert knowledge.load_config(tmp_path / "config") == 1
    assert analyzer.run_with_string("猫の研究者") == "猫/名詞,一般  研究者/名詞,一般  "
    assert [s.get_string() for s in analyzer.split_sentence("あ、い。う")] == ["あ、", "い。う"]


@pytest.mark.parametrize("is_declared", [False, True])
@pytest.mark.parametrize("codec", ["euc_jp", "cp932", "utf-8"])
def test_a_stream_keeps_its_encoding(tmp_path, codec, is_declared):
    analyzer, knowledge = load()
    if is_declared:
        knowledge.set_encode_type(codec)
    (tmp_path / "in").write_bytes("もらえます\r\n\r\nもらえます".encode(codec))
    assert analyzer.run_with_stream(tmp_path / "in", tmp_path / "out") == 1
    assert (tmp_path / "out").read_bytes() == f"{ANSWER}\n\n{ANSWER}\n".encode(codec)


def test_failures_return_0_and_say_why(tmp_path):
    analyzer, knowledge = load()
    source, link = tmp_path / "in", tmp_path / "link"
    with pytest.warns(JmaWarning, match="no such file"):
        assert analyzer.run_with_stream(source, tmp_path / "out") == 0
    assert list(tmp_path.iterdir()) == []
    source.write_bytes(b"text")
    link.hardlink_to(source)
    with pytest.warns(JmaWarning, match="both the input and the output"):
        assert analyzer.run_with_stream(source, link) == 0
    assert source.read_bytes() == b"text"
    knowledge.set_system_dict(tmp_path)
    with pytest.warns(JmaWarning, match="sys.dic"):
        assert knowledge.load_dict() == 0
    with pytest.raises(JmaError, match="set_knowledge"):
        Analyzer().run_with_sentence(Sentence("猫"))


def test_jma_run(tmp_path):
    load()
    assert run(run_main, "--string", stdin="もらえます\n") == (0, f"{ANSWER}\n", "")
    lines = run(run_main, "--sentence", 3, stdin="もらえます\n").out.splitlines()
    assert [line[:1] for line in lines] == ["1", "2", "3", ""]
    assert lines[0].endswith(ANSWER)
    missing = run(run_main, "--stream", tmp_path / "in", tmp_path / "out")
    assert missing.status == 1 and missing.err.startswith("jma_run: error: ")
    assert "Give one of" in run(run_main).err


@pytest.mark.parametrize(
    ("name", "codec"), [("eucjp", "euc_jp"), ("sjis", "cp932"), ("utf8", "utf8")]
)
def test_compiling_then_streaming(tmp_path, name, codec):
    source, binary = write_sources(tmp_path / "src"), tmp_path / "bin"
    binary.mkdir()
    assert run(encode_main, "--encode", name, source, binary).status == 0
    (tmp_path / "in").write_bytes("東京に\n".encode(codec))
    assert (
        run(run_main, "--stream", tmp_path / "in", tmp_path / "out", "--dict", binary).status == 0
    )
    assert (tmp_path / "out").read_bytes() == "東京/名詞  に/助詞  \n".encode(codec)
