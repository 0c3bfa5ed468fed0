from pathlib import Path

import pytest
from cli_runner import jma
from hypothesis import example, given
from hypothesis import strategies as st

from jma_core import JmaError
from jma_core.dictionary.profile import load_profile
from jma_core.stages.universal_pos import make_tagger
from jma_core.stages.universal_pos.model import PosModel
from jma_core.stages.universal_pos.rules import Rules
from jma_core.training.corpora import read_corpus
from jma_core.training.scoring import WordScorer

VERSION_1 = Path(__file__).parents[1] / "formats" / "universal-pos-v1.model"


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman"])
@pytest.mark.parametrize(
    ("text", "word", "pos"),
    [
        ("毎日英語を勉強する。", "勉強", "VERB"),
        ("毎日英語を勉強する。", "する", "AUX"),
        ("英語の勉強をする。", "勉強", "NOUN"),
        ("英語の勉強をする。", "する", "VERB"),
        ("猫が寝ている。", "いる", "AUX"),
        ("庭に猫がいる。", "いる", "VERB"),
        ("走るのが好きだ。", "の", "SCONJ"),
        ("猫の手を借りる。", "の", "ADP"),
        ("この家に住む。", "この", "DET"),
        ("大きな家に住む。", "大きな", "ADJ"),
        ("猫,犬", ",", "PUNCT"),
        ("猫😀", "😀", "SYM"),
        ("猫が305匹", "305", "NUM"),
    ],
)
def test_context_decides(analyzer_for, dictionary, mode, text, word, pos):
    morphemes = analyzer_for(dictionary, mode).analyze(text)
    assert [morpheme.pos for morpheme in morphemes if morpheme.surface == word] == [pos]


def test_context_reaches_across_a_long_text(analyzer_for):
    morphemes = analyzer_for().analyze("英語を勉強する。" * 200)
    assert [morpheme.pos for morpheme in morphemes] == ["NOUN", "ADP", "VERB", "AUX", "PUNCT"] * 200


def test_gsd_dev(analyzer_for, corpora):
    scorer = WordScorer()
    for sentence in read_corpus(corpora / "gsd" / "dev.spacy"):
        scorer.add(analyzer_for().analyze(sentence.text), sentence.words)
    assert scorer.pos.f >= 0.963


def write_corpus(path):
    """Its nouns are adjectives before です, which no rule says."""
    sentences = [
        f"1\t{noun}\t_\t{pos}\t名詞-普通名詞-一般\t_\t_\t_\t_\tSpaceAfter=No\n"
        f"2\t{after}\t_\tX\t_\t_\t_\t_\t_\tSpaceAfter=No\n\n"
        for noun in ("猫", "犬", "机", "椅子", "学生")
        for after, pos in (("です", "ADJ"), ("が", "NOUN"))
    ]
    path.write_text("".join(sentences), "utf-8")


def check_model(path, analyzer):
    tagger = make_tagger(load_profile("unidic"), PosModel.read(path))
    for text, pos in (("兎です", "ADJ"), ("兎が", "NOUN")):
        tokens = analyzer.engine.tokens(text)
        tagger(tokens)
        assert tokens.morphemes()[0].pos == pos


def test_training_learns_a_context(tmp_path, analyzer_for):
    write_corpus(tmp_path / "train.conllu")
    assert jma("train", "pos", tmp_path / "train.conllu", "--out", tmp_path / "model").status == 0
    check_model(tmp_path / "model", analyzer_for())


def test_version_1_opens(analyzer_for):
    check_model(VERSION_1, analyzer_for())


def test_a_corpus_without_pos_is_refused(tmp_path):
    (tmp_path / "bare.conllu").write_text("1\t猫\t_\t_\t_\t_\t_\t_\t_\t_\n\n", "utf-8")
    result = jma("train", "pos", tmp_path / "bare.conllu", "--out", tmp_path / "model")
    assert result.status and "nothing to learn" in result.err
    assert not (tmp_path / "model").exists()


@example(["^", "名詞", "*", "AUX"])
@given(
    st.lists(
        st.text("名詞*^,:@| ", max_size=6) | st.sampled_from(["AUX", "always", "*"]),
        min_size=1,
        max_size=6,
    )
)
def test_any_rule_is_read_or_refused(row):
    try:
        rules = Rules([row], "rules.tsv")
    except JmaError as error:
        assert "rules.tsv" in str(error)
    else:
        assert {test.place for test in rules.tests} == {0, 1, 2, 3}
