import json
from pathlib import Path

import numpy as np
import pytest
from cli_runner import jma
from hypothesis import given
from hypothesis import strategies as st

import jma_core
from jma_core import Analyzer
from jma_core.base.model_file import model_to_bytes
from jma_core.models.lemma import candidates
from jma_core.stages.lemma.model import LemmaModel
from jma_core.stages.lemma.model_file import load_model
from jma_core.stages.lemma.tables import COMMON, Listing, Phrases
from jma_core.training.corpora import Ruby, Sentence, Word
from jma_core.training.lemma.examples import Source
from jma_core.training.lemma.labels import Labels
from jma_core.training.lemma.sources import read_labelled
from jma_core.training.lemma.training import Trainer

VERSION_1 = Path(__file__).parents[2] / "formats" / "lemma-v1.model"
VERSION_2 = VERSION_1.with_name("lemma-v2.model")
BLANK = LemmaModel(phrases=Phrases.of({"兄さん": [Listing("ニイサン", COMMON)]}))


@pytest.fixture
def trainer(analyzer_for):
    return Trainer(analyzer_for(mode="mecab"), BLANK)


def ruby(text, spelling, reading):
    start = text.index(spelling)
    return Sentence(text, rubies=[Ruby(start, start + len(spelling), reading)])


def fitting(trainer, sentence, spelling):
    tokens = trainer._search(sentence.text)
    nodes = trainer.reader.chain(tokens).node_list()
    token = tokens.surfaces().index(spelling)
    return {
        site.choices[at].entries[token - first].reading
        for (first, stop, site, at), fits in zip(
            nodes, Labels(sentence, tokens, nodes).fits, strict=True
        )
        if fits and first <= token < stop
    }


def best(analyzer, model, text, index):
    return candidates(analyzer, text, model)[index][0]


def test_a_sentences_kana_labels_each_word(trainer):
    text = "兄さんは市場へ行った。"
    sentence = ruby(text, text, "ニーサンワ、イチバエイッタ")
    assert fitting(trainer, sentence, "兄") == {"ニイ"}
    assert fitting(trainer, sentence, "市場") == {"イチバ"}
    assert fitting(trainer, sentence, "行っ") == {"イッ"}


def test_a_word_with_no_fitting_candidate_spoils_only_itself(trainer):
    text = "生物が市場へ行った"
    sentence = ruby(text, text, "クリーチャーガイチバエイッタ")
    assert fitting(trainer, sentence, "生物") >= {"セイブツ", "ナマモノ"}
    assert fitting(trainer, sentence, "市場") == {"イチバ"}


def test_a_ruby_or_a_lemma_labels_one_word(trainer):
    text = "市場で行った"
    assert fitting(trainer, ruby(text, "行", "オコナ"), "行っ") == {"オコナッ"}
    assert fitting(trainer, ruby(text, "行", "オコナ"), "市場") >= {"イチバ", "シジョウ"}
    assert fitting(trainer, Sentence(text, [Word(3, 5, "行っ", lemma="行う")]), "行っ") == {
        "オコナッ"
    }


def test_training_and_decoding_agree_on_probabilities(trainer):
    sentences = [
        ruby("朝の市場で兄さんと会う", "市場", "イチバ"),
        ruby("海外の市場", "市場", "シジョウ"),
    ]
    for sentence in sentences * 3:
        trainer.add(sentence)
    model = trainer.fit()
    assert [best(Analyzer(), model, s.text, 2).reading for s in sentences] == [
        "イチバ",
        "シジョウ",
    ]

    trainer.clear()
    text = "兄さんは朝の市場"
    trainer.add(ruby(text, text, "ニイサンハアサノイチバ"))
    _, loss = trainer.step(model, 0.1)
    found = candidates(Analyzer(), text, model)
    right = zip(found, ["ニイ", "サン", "ハ", "アサ", "ノ", "イチバ"], strict=True)
    probabilities = [sum(c.probability for c in row if c.reading == kana) for row, kana in right]
    assert loss == pytest.approx(-np.log(probabilities).sum(), abs=0.02)


def test_a_skewed_source_teaches_contexts_but_not_priors(trainer):
    def probability_after(source):
        trainer.clear()
        for _ in range(20):
            trainer.add(ruby("朝の市場だ", "市場", "イチバ"), source)
        row = candidates(Analyzer(), "市場が", trainer.fit())[0]
        return sum(c.probability for c in row if c.reading == "イチバ")

    assert probability_after(Source(skew="old")) < probability_after(Source()) / 2


def test_respelled_text_teaches_kana_lexemes(trainer):
    trainer.add_respelled(["谷の橋を渡る", "豆を箸でつまむ"] * 8, Source(skew="respelled"), 10)
    model = trainer.fit()
    assert best(Analyzer(), model, "谷のはしを渡る", 2).norm == "橋"
    assert best(Analyzer(), model, "豆をはしでつまむ", 2).norm == "箸"


def test_respelled_words_come_with_the_tokenizers_tags(analyzer_for):
    """The tokenizer takes き for 来る, so 着る has to win as a word of another tag."""
    trainer = Trainer(analyzer_for(), BLANK)
    trainer.add_respelled(["服を着た", "客が来た"] * 8)
    model = trainer.fit()
    assert [best(Analyzer(), model, text, 2).norm for text in ("服をきた", "客がきた")] == [
        "着る",
        "来る",
    ]


def test_nothing_to_train_on(trainer):
    trainer.add(Sentence("テレビ"))
    with pytest.raises(jma_core.JmaError, match="nothing to train on"):
        trainer.fit()


@pytest.mark.parametrize(
    ("row", "text", "label"),
    [
        ("1\t市場だ\tいちばだ", "市場だ", (0, 3, "イチバダ")),
        ("市場(いちば)だ。\tイチバダ。", "市場だ。", (0, 4, "イチバダ。")),
        ("市場\t3\tいちば\t朝 の 市場", "朝の市場", (2, 4, "イチバ")),
        ("7\t市場\tいちば\t2\t朝の市場", "朝の市場", (2, 4, "イチバ")),
        ("朝の市場《いちば》", "朝の市場", (2, 4, "イチバ")),
    ],
)
def test_layouts(tmp_path, row, text, label):
    (tmp_path / "data.tsv").write_bytes(f"{row}\r\n\r\n{row}\r\n".encode("utf-8-sig"))
    found = [(s.text, s.rubies) for s in read_labelled(tmp_path / "data.tsv")]
    assert found == [(text, [label])] * 2


def test_a_bad_row_is_named(tmp_path):
    (tmp_path / "data.tsv").write_text("山\tやま\n川\tかわ\n海\n", encoding="utf-8")
    with pytest.raises(jma_core.JmaError, match=r"data\.tsv, line 3"):
        list(read_labelled(tmp_path / "data.tsv"))


@given(
    st.lists(
        st.sampled_from(["\t", "\n", "市場", "いちば", "1", "9" * 30, " ", '"', "("]), max_size=20
    )
)
def test_any_table_is_read_or_refused(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "lemma-table.tsv"
    path.write_text("".join(pieces), encoding="utf-8")
    try:
        sentences = list(read_labelled(path))
    except jma_core.JmaError:
        return
    assert all(0 <= r.start < r.end <= len(s.text) for s in sentences for r in s.rubies)


@pytest.mark.parametrize("path", [VERSION_1, VERSION_2], ids=lambda path: path.name)
def test_each_version_opens_whole(analyzer_for, path):
    analyzer = analyzer_for(mode="mecab", lemmatize=str(path))
    readings = [
        [w.reading for w in analyzer.analyze(text)] for text in ("朝の市場", "海外の市場", "兄さん")
    ]
    assert readings == [["アサ", "ノ", "イチバ"], ["カイガイ", "ノ", "シジョウ"], ["ニイ", "サン"]]


def test_only_version_2_draws_on_the_lists(analyzer_for):
    analyzers = [analyzer_for(mode="mecab", lemmatize=str(path)) for path in (VERSION_1, VERSION_2)]
    assert [each.analyze("Kobayashi")[0].reading for each in analyzers] == [None, "コバヤシ"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"text", "not a spacy-jma model"),
        (BLANK.to_bytes()[:-5], "damaged"),
        (model_to_bytes("lemma", 1, {"keys": np.array([2, 1]), "weights": np.zeros(2)}), "damaged"),
        (model_to_bytes("lemma", 1, {}), "damaged"),
        (model_to_bytes("lemma", 3, {}), "Upgrade"),
    ],
)
def test_bad_models(data, message):
    with pytest.raises(jma_core.JmaError, match=message):
        load_model(data)


def test_train_and_evaluate_commands(tmp_path):
    corpus, out = tmp_path / "mine.txt", tmp_path / "mine.model"
    corpus.write_text("明日《みょうにち》伺います。\n" * 5, encoding="utf-8")

    def accuracy(*options):
        result = jma("evaluate", "lemma", corpus, "--json", *options)
        return json.loads(result.out)["word_readings"]["accuracy"]

    assert jma("train", "lemma", corpus, "--base", VERSION_1, "--out", out).status == 0
    assert (accuracy("--baseline"), accuracy("--model", out)) == (0, 1)
    assert "not ミョオニチ" in jma("evaluate", "lemma", corpus, "--errors", 1).out
    refused = jma("train", "lemma", corpus, "--out", corpus)
    assert refused.status and "one of the corpora" in refused.err
