"""Programs that share a process with us, and pipelines that go to another process or person."""

import multiprocessing
import pickle
import subprocess
import sys
import textwrap
from importlib import metadata

import pytest
import spacy
from doc_values import pipeline_for
from spacy.matcher import DependencyMatcher, Matcher
from spacy.tokens import DocBin, Token

import spacy_jma
from jma_core import JmaError

NAMES = [
    "reading", "pronunciation", "lemma_reading", "goshu", "pos_code", "is_unknown", "accent",
    "confidence", "candidates", "frame",
]  # fmt: skip
BREAD = [{"_": {"reading": "パン"}}]


def run(program, *arguments):
    subprocess.run([sys.executable, "-c", textwrap.dedent(program), *arguments], check=True)


def matches(doc, test):
    matcher = Matcher(doc.vocab)
    matcher.add("rule", [[{"_": test}]])
    return [span.text for span in matcher(doc, as_spans=True)]


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy_jma.blank()
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "FOOD", "pattern": BREAD}])
    nlp.add_pipe("span_ruler").add_patterns([{"label": "FOOD", "pattern": BREAD}])
    nlp.add_pipe("attribute_ruler").add([BREAD], {"POS": "PROPN"})
    for factory in metadata.distribution("spacy-jma").entry_points.select(group="spacy_factories"):
        nlp.add_pipe(factory.name)
    return nlp


@pytest.mark.parametrize("name", NAMES)
def test_a_programs_own_attribute_wins_whenever_it_comes(nlp, name):
    doc = nlp.tokenizer("パンを買う", confidence=name == "confidence")
    assert doc[2]._.has(name) and name in dir(doc[2]._) and not Token.has_extension(name)
    ours = doc[2]._.get(name)
    earlier = Matcher(nlp.vocab)
    earlier.add("rule", [[{"_": {name: "theirs"}}]])
    Token.set_extension(name, getter=lambda token: "theirs" if token.i else "")
    try:
        assert getattr(doc[2]._, name) == "theirs"
        assert matches(doc, {name: "theirs"}) == ["を", "買う"] and len(earlier(doc)) == 2
        with pytest.raises(ValueError, match="E090"):
            Token.set_extension(name, default="again")
    finally:
        Token.remove_extension(name)
    assert doc[2]._.get(name) == ours


def test_an_english_program_keeps_its_names_and_reads_our_stored_docs(tmp_path):
    DocBin(docs=[pipeline_for()("猫。")]).to_disk(tmp_path / "docs.spacy")
    program = """
        import sys, spacy_jma, spacy
        from spacy.tokens import DocBin, Token
        nlp = spacy.blank("en")
        (doc,) = DocBin().from_disk(sys.argv[1]).get_docs(nlp.vocab)
        assert [token._.reading for token in doc] == ["ネコ", None]
        for name in sys.argv[2:]:
            Token.set_extension(name, default="")
            token = nlp("cat")[0]
            token._.set(name, [name])
            assert token._.get(name) == [name] and not str(token.morph)
    """
    run(program, tmp_path / "docs.spacy", *NAMES)


def test_accents_are_numbers_that_patterns_can_test():
    doc = pipeline_for()("橋と箸。")
    for token, accent in zip(doc, [2, 0, 1, None], strict=True):
        token._.accent = accent
    (doc,) = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(doc.vocab)
    assert [token._.accent for token in doc[:].as_doc()] == [2, 0, 1, None]
    assert doc[1].morph.get("Accent") == ["0"]
    assert matches(doc, {"accent": 0}) == ["と"]
    assert matches(doc, {"accent": {">=": 1}}) == ["橋", "箸"]
    assert matches(doc, {"accent": {"<": 2}}) == ["と", "箸"]
    assert matches(doc, {"accent": {"IN": [0, 2]}}) == ["橋", "と"]
    assert matches(doc, {"accent": {"NOT_IN": [0, 2]}}) == ["箸", "。"]
    for wrong in (-1, "1", 1.5):
        with pytest.raises(JmaError, match="accent"):
            doc[0]._.accent = wrong


def test_patterns_can_test_confidence_beside_white_space():
    doc = pipeline_for().tokenizer("猫\n犬", confidence=True)
    assert matches(doc, {"confidence": {">": 0}}) == ["猫", "犬"]


def test_pickled_rules_match_in_a_process_that_has_not_imported_us(tmp_path):
    doc = pipeline_for()("パンを買う。")
    for token in doc:
        token.head, token.dep_ = doc[2], "dep"
    rules = [Matcher(doc.vocab), DependencyMatcher(doc.vocab)]
    rules[0].add("rule", [BREAD])
    rules[1].add("rule", [[{"RIGHT_ID": "bread", "RIGHT_ATTRS": BREAD[0]}]])
    program = """
        import pickle, sys
        rule, doc = pickle.loads(open(sys.argv[1], "rb").read())
        assert len(rule(doc)) == 1
    """
    for rule in rules:
        (tmp_path / "rule").write_bytes(pickle.dumps((rule, doc)))
        run(program, tmp_path / "rule")


def test_other_rules_pickle_as_if_we_were_not_installed():
    matcher = Matcher(spacy.blank("en").vocab)
    matcher.add("rule", [[{"_": {"theirs": 1}}, {"ORTH": "reading"}]])
    assert b"jma" not in pickle.dumps(matcher)


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_every_pipe_works_in_a_new_process(nlp, method, monkeypatch):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"needs the start method {method}")
    monkeypatch.setattr("spacy.language.mp", multiprocessing.get_context(method))
    texts = ["パンを買う。", "3時に駅へ行った。パンが無い。"]
    docs = list(nlp.pipe(texts, n_process=2, batch_size=1))
    assert [doc.to_json() for doc in docs] == [nlp(text).to_json() for text in texts]
    assert [ent.text for ent in docs[0].ents] == ["パン"] and docs[0][0].pos_ == "PROPN"
    assert docs[0][2]._.frame.cases == {"を": "パン"}
