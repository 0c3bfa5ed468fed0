import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin

import spacy_jma
from jma_core import JmaError

TEXT = "国立国会図書館について調べている。"
LONG_UNITS = ["国立国会図書館", "について", "調べ", "ている", "。"]


def with_pipe(**settings):
    nlp = spacy_jma.blank(**settings)
    nlp.add_pipe("jma_bunsetsu")
    return nlp


def texts(spans):
    return [span.text for span in spans]


def test_long_tokens_survive_saving(tmp_path):
    spacy_jma.blank(units="long").to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    doc = Doc(nlp.vocab).from_bytes(nlp(TEXT).to_bytes())
    assert texts(doc) == LONG_UNITS
    assert [token.pos_ for token in doc[1:]] == ["ADP", "VERB", "AUX", "PUNCT"]
    assert doc[0].morph.get("Reading") == ["コクリツコッカイトショカン"]
    short = spacy.load(tmp_path, config={"nlp.tokenizer.units": "short"})
    assert short(TEXT)[0].text == "国立"


def test_the_lemmatizer_keeps_long_lemmas():
    nlp = spacy_jma.blank(units="long")
    nlp.add_pipe("jma_lemmatizer")
    doc = nlp("図書館について勉強していた")
    assert [token.lemma_ for token in doc] == ["図書館", "について", "勉強する", "ている", "た"]


def test_the_pipe_fills_spans_and_leaves_the_tokens(tmp_path):
    nlp = with_pipe()
    nlp.to_disk(tmp_path)
    for each in nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp)):
        stored = DocBin().from_bytes(DocBin(docs=[each(TEXT)]).to_bytes())
        (doc,) = stored.get_docs(spacy.blank("xx").vocab)
        assert doc[0].text == "国立"
        assert texts(doc.spans["bunsetsu"]) == ["国立国会図書館について", "調べている。"]
        assert texts(doc.spans["bunsetsu_heads"]) == ["館", "調べ"]
        assert texts(doc.spans["long_units"]) == LONG_UNITS
        assert doc.spans["long_units"][1].label_ == "助詞-格助詞"


@pytest.mark.parametrize("settings", [{"dictionary": "ipadic"}, {"tag_format": "alphabet"}])
@pytest.mark.parametrize("text", ["", " ", "猫が 庭で\n\n 魚を　食べた。犬も来た "])
def test_the_pipe_agrees_with_the_analyzer(settings, text):
    nlp = with_pipe(**settings)
    doc = nlp(text)
    assert texts(doc.spans["bunsetsu"]) == list(map(str, nlp.tokenizer.analyzer.bunsetsu(text)))
    assert ("long_units" in doc.spans) == ("dictionary" not in settings)


def test_the_pipe_says_what_it_needs():
    with pytest.raises(JmaError, match="short units"):
        with_pipe(units="long")(TEXT)
    nlp = with_pipe()
    with pytest.raises(JmaError, match="tag"):
        nlp(Doc(nlp.vocab, ["猫", "が"]))
