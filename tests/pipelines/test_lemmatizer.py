import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import jma_core
import spacy_jma

TEXT = "私は 20日に調査を行った。\n生物ばかり食べて胃がもたれた"


def pipeline(config=None, **settings):
    nlp = spacy_jma.blank(**settings)
    nlp.add_pipe("jma_lemmatizer", config=config or {})
    return nlp


def values(doc):
    return [(t.text, t.lemma_, t.norm_, str(t.morph), t.tag_, t.pos_) for t in doc]


def token(doc, spelling):
    return next(t for t in doc if t.text.startswith(spelling))


@pytest.fixture(scope="module")
def nlp():
    return pipeline()


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"mode": "mecab"},
        {"tag_format": "alphabet"},
        {"dictionary": "ipadic"},
        {"dictionary": "juman"},
    ],
)
def test_agrees_with_the_core_and_with_itself(settings):
    nlp = pipeline(**settings)
    doc = nlp(TEXT)
    words = jma_core.Analyzer(**settings, lemmatize=True).analyze(TEXT)
    assert [
        (t.lemma_, t.norm_, t._.reading, t._.pronunciation, t._.lemma_reading, t._.goshu, t.tag_)
        for t in doc
        if not t.is_space
    ] == [
        (w.lemma, w.norm, w.reading, w.pronunciation, w.lemma_reading, w.goshu, w.tag)
        for w in words
        if not w.surface.isspace()
    ]
    assert token(doc, "行っ").lemma_ == "行う"
    first = values(doc)
    assert values(nlp(doc)) == first


def test_merged_compounds():
    doc = pipeline(compounds=True)("日本人の調査を行った")
    assert (doc[0].text, doc[0]._.reading) == ("日本人", "ニホンジン")
    assert token(doc, "行っ").lemma_ == "行う"


def test_style(nlp):
    text = "気持ちをあらわす"
    assert (nlp(text)[-1].lemma_, nlp(text)[-1].norm_) == ("あらわす", "表わす")
    assert pipeline({"style": "lexeme"})(text)[-1].lemma_ == "表わす"
    with pytest.raises(jma_core.JmaError, match="written, lexeme"):
        pipeline({"style": "kana"})


def test_without_overwrite_only_gaps_are_filled():
    nlp = pipeline({"overwrite": False})
    doc = nlp.make_doc("私は345円払う")
    doc[0].lemma_ = "僕"
    before = values(doc)
    nlp(doc)
    assert values(doc)[:2] == before[:2]
    assert doc[2]._.reading == "サンビャクヨンジュウゴ"
    bare = nlp(Doc(nlp.vocab, ["調査", "を", "行っ", "た"], [False] * 4, lemmas=["査", "", "", ""]))
    assert [t.lemma_ for t in bare] == ["査", "を", "行う", "た"]


def test_docs_from_a_docbin(nlp):
    stored = DocBin(docs=[nlp.make_doc(TEXT), nlp(TEXT)]).to_bytes()
    for vocab in (nlp.vocab, spacy.blank("xx").vocab):
        raw, done = DocBin().from_bytes(stored).get_docs(vocab)
        assert values(nlp(raw)) == values(done) == values(nlp(TEXT))
        assert token(done, "生物")._.candidates[0].reading == "ナマモノ"


def test_other_tokens_than_ours(nlp):
    words = ["お父さん", "は", "一", "人", "で", "駅", "へ", "行った"]
    doc = nlp(Doc(nlp.vocab, words, [False] * len(words)))
    assert " ".join(t._.reading for t in doc) == "オトウサン ハ ヒト リ デ エキ ヘ イッタ"
    assert doc[-1].lemma_ == "行く"


def test_after_sudachi():
    nlp = spacy.blank("ja")
    nlp.add_pipe("jma_lemmatizer")
    doc = nlp("私は調査を行った")
    assert (doc[0]._.reading, token(doc, "行っ").lemma_) == ("ワタシ", "行う")


def test_candidates(nlp):
    doc = nlp(TEXT)
    best, *others = token(doc, "行っ")._.candidates
    assert (best.lemma, best.reading) == ("行う", "オコナッ")
    assert "行く" in [other.lemma for other in others]
    assert best.probability + sum(other.probability for other in others) == pytest.approx(1)
    assert token(doc, "\n")._.candidates == []


def test_user_word_wins_on_a_stored_doc(nlp):
    taught = spacy_jma.blank()
    taught.tokenizer.add_words([{"surface": "生物", "reading": "セイブツ"}])
    stored = DocBin(docs=[taught(TEXT)]).to_bytes()
    (doc,) = DocBin().from_bytes(stored).get_docs(nlp.vocab)
    assert token(nlp(doc), "生物")._.reading == "セイブツ"


def test_memory_zones_and_processes(nlp):
    wanted = values(nlp(TEXT))
    fresh = pipeline()
    for _ in range(2):
        with fresh.memory_zone():
            assert values(fresh(TEXT)) == wanted
    assert [values(doc) for doc in fresh.pipe([TEXT] * 2, n_process=2)] == [wanted] * 2
    assert values(pickle.loads(pickle.dumps(fresh))(TEXT)) == wanted


def examples(nlp):
    reference = nlp("明日は晴れる")
    for name in ("reading", "lemma_reading"):
        reference[0]._.set(name, "ミョウニチ")
    return [Example(nlp.make_doc(reference.text), reference)]


def test_learns_scores_and_saves(nlp, tmp_path):
    taught = pipeline()
    data = examples(nlp)
    assert taught.evaluate(data)["reading_acc"] == pytest.approx(2 / 3)
    taught.initialize(lambda: data)
    losses = [taught.update(data)["jma_lemmatizer"] for _ in range(6)]
    assert losses[-1] < losses[0]
    assert taught.evaluate(data)["reading_acc"] == 1
    assert nlp("明日は晴れる")[0]._.reading != "ミョウニチ"
    taught.to_disk(tmp_path)
    assert spacy.load(tmp_path)("明日は晴れる")[0]._.reading == "ミョウニチ"


def test_spacy_train(nlp, tmp_path):
    from spacy.cli.train import train

    DocBin(docs=[example.reference for example in examples(nlp)]).to_disk(tmp_path / "data.spacy")
    config = pipeline().config
    config["paths"]["train"] = config["paths"]["dev"] = str(tmp_path / "data.spacy")
    config["training"].update(max_steps=6, eval_frequency=6)
    config.to_disk(tmp_path / "config.cfg")
    train(tmp_path / "config.cfg", tmp_path / "out")
    assert spacy.load(tmp_path / "out/model-last")("明日は晴れる")[0]._.reading == "ミョウニチ"
