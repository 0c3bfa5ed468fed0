from pathlib import Path

import numpy as np
import pytest
from cli_runner import jma
from toy_sources import write_sources

from jma_core import Analyzer, JmaError
from jma_core.dictionary.compiler import compile_dictionary
from jma_core.dictionary.hybrid.model import TEMPERATURE
from jma_core.dictionary.system import open_dictionary
from jma_core.lattice.graph import NODE_FIELDS, Graph
from jma_core.training.corpora import Ruby, Sentence, Word, read_corpus
from jma_core.training.hybrid.anchors import find_anchors
from jma_core.training.hybrid.labels import allowed_nodes
from jma_core.training.hybrid.training import Trainer, train_hybrid
from jma_core.training.scoring import WordScorer

FORMATS = Path(__file__).parent.parent / "formats"
DICRC = "bos-feature = BOS/EOS,*\n"
NAMES = ["山川原", "田川原", "森川原", "林山原", "石田原", "木森原", "竹林原", "草石原"]


def sentence(*pieces):
    words, at = [], 0
    for surface, tag in (piece.split("/") for piece in pieces):
        words.append(Word(at, at + len(surface), surface, tag))
        at += len(surface)
    return Sentence("".join(word.surface for word in words), words)


# Three-kanji names, which the toy dictionary's unknown words are too short for.
CORPUS = [
    sentence(*pieces)
    for name in NAMES
    for _ in range(3)
    for pieces in [
        (f"{name}/名詞", "に/助詞"),
        ("東京/名詞", "都/名詞", "へ/助詞"),
        ("表/名詞", "に/助詞", f"{name}/名詞", "へ/助詞"),
        ("東京/名詞", "に/助詞"),
    ]
]


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    compile_dictionary(write_sources(folder / "source", dicrc=DICRC), folder / "dic")
    return folder / "dic"


@pytest.fixture(scope="module")
def toy_model(toy):
    path = toy.parent / "toy.model"
    train_hybrid(open_dictionary(toy), CORPUS).model.write(path)
    return path


def test_character_nodes_find_an_unseen_word(toy, toy_model):
    assert "花鳥原" not in Analyzer(toy).split("花鳥原に")
    words = Analyzer(toy, model=toy_model).analyze("花鳥原に東京都")
    assert [word.surface for word in words] == ["花鳥原", "に", "東京", "都"]
    assert (words[0].tag, words[0].is_unknown) == ("名詞", True)


@pytest.mark.parametrize("version", [1, 2])
def test_each_version_still_opens(toy, version):
    analyzer = Analyzer(toy, model=FORMATS / f"hybrid-v{version}.model")
    assert analyzer.split("花鳥原に") == ["花鳥原", "に"]


def test_training_is_repeatable(toy, toy_model, tmp_path):
    train_hybrid(open_dictionary(toy), CORPUS).model.write(tmp_path / "again.model")
    assert (tmp_path / "again.model").read_bytes() == toy_model.read_bytes()


def test_the_search_scores_paths_as_training_does(toy):
    probe = Sentence("森山 に12東京都ab草原へ", boundaries=[1])
    trainer = Trainer(open_dictionary(toy), [*CORPUS, probe], None, None, (), 1)
    examples = trainer.examples([])
    random_weights = np.random.default_rng(0).normal(0, 0.3, len(examples.keys))
    model = trainer._to_model(examples, random_weights)
    trained = examples.lattices.marginals(-model.costs_of(examples.keys) / TEMPERATURE)
    analyzer = Analyzer(toy)
    analyzer.engine.system_lexicon = trainer.lexicon_of(model)
    searched = [node.probability for node in analyzer.lattice(probe.text).nodes[1:-1]]
    assert any(node.role == "I" for node in analyzer.lattice(probe.text).nodes)
    assert searched == pytest.approx(trained[-len(searched) :], abs=2e-3)


def test_a_few_boundaries_adapt_a_model_and_the_rest_stays(toy, toy_model, tmp_path):
    corpus = tmp_path / "corrections.txt"
    corpus.write_text("# jma-partial 1\n" + "東^京^都|に\n表に東^京^都\n" * 10, encoding="utf-8")
    out = tmp_path / "adapted.model"
    result = jma("train", "hybrid", corpus, "-d", toy, "--base", toy_model, "-o", out, "--l2", 0.1)
    assert (result.status, "from 20 sentences" in result.out) == (0, True)
    assert Analyzer(toy, model=out).split("花鳥原に東京都") == ["花鳥原", "に", "東京都"]


def test_a_saved_analyzer_holds_its_model(toy, toy_model, tmp_path):
    copy = tmp_path / "copy.model"
    copy.write_bytes(toy_model.read_bytes())
    state = Analyzer(toy, model=copy).engine.settings.to_state()
    copy.unlink()
    assert Analyzer._from_state(state).split("花鳥原に") == ["花鳥原", "に"]


def test_a_model_refuses_another_dictionary(toy_model):
    with pytest.raises(JmaError, match="was made for the dictionary raw.*does not fit ipadic"):
        Analyzer("ipadic", model=toy_model)


def test_a_damaged_model_is_named(toy, toy_model, tmp_path):
    (tmp_path / "cut.model").write_bytes(toy_model.read_bytes()[:-9])
    with pytest.raises(JmaError, match="cut.model is damaged"):
        Analyzer(toy, model=tmp_path / "cut.model")


def test_text_with_no_labels_is_refused(toy):
    with pytest.raises(JmaError, match="nothing to train on"):
        train_hybrid(open_dictionary(toy), [Sentence("東京都に")])


def test_parts_can_be_left_out(toy):
    model = train_hybrid(open_dictionary(toy), CORPUS, without=["characters", "goshu"]).model
    assert model.inventory.tags == []


def test_nouns_are_borrowed_under_the_corpus_tags(toy, tmp_path):
    rows = [f"{name},1,1,500,名詞,固有名詞,地域,一般,*,*,{name},ハラ,ハラ\n" for name in NAMES]
    rows.append("風見,1,1,500,名詞,固有名詞,地域,一般,*,*,風見,カザミ,カザミ\n")
    sources = write_sources(tmp_path / "source", words_csv="".join(rows))
    compile_dictionary(sources, tmp_path / "lender")
    lender = open_dictionary(tmp_path / "lender")
    words = train_hybrid(open_dictionary(toy), CORPUS, lender=lender).model.inventory.words
    assert ("風見", "名詞") in [(w.surface, w.feature.split(",")[0]) for w in words if w.origin]


@pytest.mark.parametrize("dictionary", ["unidic", "juman"])
@pytest.mark.parametrize("phrase", ["犬が", "雨も", "鍋を"])
def test_an_unknown_word_swallows_no_phrase(analyzer_for, dictionary, phrase):
    assert max(map(len, analyzer_for(dictionary).split(phrase * 30 + "走る"))) <= 3


@pytest.mark.parametrize("dictionary", ["unidic", "juman"])
def test_an_unknown_name_swallows_no_neighbour(analyzer_for, dictionary):
    words = analyzer_for(dictionary).split("話はQzxvoでヌペラーさんに聞いた")
    assert {"Qzxvo", "さん"} <= set(words)


def allowed_words(analyzer, labelled):
    lexicon = analyzer.engine.lexicon
    graph = Graph(lexicon.tables, lexicon.entries, labelled.text)
    nodes = np.frombuffer(graph.node_bytes(), np.dtype(NODE_FIELDS))
    allowed = nodes[allowed_nodes(labelled, nodes, np.ones(len(nodes), bool), lexicon.entries)]
    return {
        (labelled.text[node["start"] : node["end"]], lexicon.entries[node["entry"]].reading)
        for node in allowed
    }


def test_a_ruby_allows_only_the_words_that_spell_it(analyzer_for):
    analyzer = analyzer_for(mode="mecab")
    assert allowed_words(analyzer, Sentence("大人気", rubies=[Ruby(0, 3, "ダイニンキ")])) <= {
        ("大", "ダイ"), ("人気", "ニンキ"), ("人", "ニン"), ("気", "キ"), ("大人", "ダイニン"),
    }  # fmt: skip
    words = allowed_words(analyzer, Sentence("行った", rubies=[Ruby(0, 1, "オコナ")]))
    assert ("行っ", "オコナッ") in words
    assert ("行っ", "イッ") not in words


def test_anchors_are_the_sure_words_that_a_model_breaks(analyzer_for):
    plain = analyzer_for(mode="mecab").engine.lexicon
    broken = Analyzer(mode="mecab")
    broken.add_words(["は,-1,-1,-15000,助詞,係助詞"])
    lines = ["予想がはずれた。", "私は行く。"]
    (anchor,) = find_anchors(lines, [], plain, broken.engine.lexicon)
    assert [word.surface for word in anchor.words] == ["はずれ"]
    denied = sentence("予想/名詞", "が/助詞", "は/助詞", "ずれ/動詞", "た/助動詞")
    assert find_anchors(lines, [denied], plain, broken.engine.lexicon) == []


@pytest.mark.parametrize(
    ("dictionary", "corpus", "words", "tags"),
    [("unidic", "gsd/dev.spacy", 0.992, 0.979), ("juman", "wikipedia/dev.knp.xz", 0.973, 0.953)],
)
def test_shipped_models_keep_their_accuracy(analyzer_for, corpora, dictionary, corpus, words, tags):
    scorer = WordScorer()
    for gold in read_corpus(corpora / corpus):
        scorer.add(analyzer_for(dictionary).analyze(gold.text), gold.words)
    assert scorer.words.f >= words
    assert scorer.tags.f >= tags
