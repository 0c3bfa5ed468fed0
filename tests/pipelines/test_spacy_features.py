"""The rest of spaCy, on our Docs."""

import pytest
from doc_values import pipeline_for
from spacy import displacy
from spacy.matcher import Matcher, PhraseMatcher

import spacy_jma


@pytest.fixture
def nlp():
    return pipeline_for()


@pytest.fixture
def parsed(nlp):
    doc = nlp("赤い車が東京タワーへ走る")
    heads = [1, 6, 1, 4, 6, 4, 6]
    deps = ["amod", "nsubj", "case", "compound", "obl", "case", "ROOT"]
    for token, head, dep in zip(doc, heads, deps, strict=True):
        token.head, token.dep_ = doc[head], dep
    return doc


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ([{"LEMMA": "食べる"}, {"POS": "AUX"}], ["食べた"]),
        ([{"NORM": "子供"}], ["子ども"]),
        ([{"TAG": "名詞-固有名詞-地名-一般"}], ["京都"]),
        ([{"_": {"pos_code": "NP-P"}}], ["京都"]),
        ([{"_": {"goshu": {"IN": ["外", "漢"]}}}], ["旅館", "パン"]),
        ([{"MORPH": {"IS_SUPERSET": ["Goshu=外", "PosCode=NC-G"]}}], ["パン"]),
        ([{"_": {"pos_code": {"REGEX": "^NP"}}}], ["京都"]),
        ([{"_": {"goshu": "漢"}}], ["旅館"]),
        ([{"_": {"reading": {"REGEX": "^パ"}}}], ["パン"]),
        ([{"_": {"is_unknown": True}}], ["qzx"]),
    ],
)
def test_matcher(nlp, pattern, found):
    matcher = Matcher(nlp.vocab, validate=True)
    matcher.add("rule", [pattern])
    doc = nlp("子どもが京都の旅館で\nqzxとパンを食べた。")
    assert [span.text for span in matcher(doc, as_spans=True)] == found


@pytest.mark.parametrize(
    ("attr", "phrase", "found"),
    [("ORTH", "本を", "本を"), ("LEMMA", "本を読む", "本を読ん"), ("NORM", "子供", "こども")],
)
def test_phrase_matcher(nlp, attr, phrase, found):
    matcher = PhraseMatcher(nlp.vocab, attr=attr)
    matcher.add("rule", [nlp(phrase)])
    assert [span.text for span in matcher(nlp("こどもが本を読んだ"), as_spans=True)] == [found]


def test_entity_ruler():
    nlp = spacy_jma.blank()
    patterns = [
        {"label": "FAC", "pattern": "東京タワー"},
        {
            "label": "PERSON",
            "pattern": [{"_": {"pos_code": "NP-S", "goshu": "固"}}, {"ORTH": "さん"}],
        },
    ]
    nlp.add_pipe("entity_ruler").add_patterns(patterns)
    ents = nlp("田中さんが東京タワーに3回来た").ents
    assert [(ent.text, ent.label_) for ent in ents] == [
        ("田中さん", "PERSON"),
        ("東京タワー", "FAC"),
    ]


def test_retokenizer(nlp):
    doc = nlp("東京タワーで日本酒を飲む" * 5)
    reading = "".join(token._.reading for token in doc[:2])
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2], attrs={"_": {"reading": reading}})
    assert [(t.text, t._.reading) for t in doc[:2]] == [
        ("東京タワー", "トウキョウタワー"),
        ("で", "デ"),
    ]
    with doc.retokenize() as retokenizer:
        for token in doc:
            if len(token) > 1:
                retokenizer.split(token, list(token.text), heads=[(token, 0)] * len(token))
    assert [token.text for token in doc] == list("東京タワーで日本酒を飲む" * 5)
    assert doc[-3]._.pos_code == "PL-G"


def test_noun_chunks(parsed):
    assert [chunk.text for chunk in parsed.noun_chunks] == ["赤い車", "東京タワー"]


def test_lexical_attributes(nlp):
    doc = nlp("これは1000円と３５個と三冊、https://example.com/a です")
    assert [token.text for token in doc if token.like_num] == ["1000", "３５", "三"]
    assert [token.text for token in doc if token.is_stop] == ["これ", "は", "と", "と", "です"]
    assert [token.text for token in doc if token.like_url] == ["https://example.com/a"]


def test_displacy(parsed):
    parsed.ents = [parsed.char_span(4, 9, "FAC")]
    assert "東京タワー" in displacy.render(parsed, style="ent")
    assert "名詞-普通名詞-一般" in displacy.render(parsed, options={"fine_grained": True})
