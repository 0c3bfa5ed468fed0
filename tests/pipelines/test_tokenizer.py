import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from doc_values import TEXTS, pipeline_for, values_of
from hypothesis import example, given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin, Token
from spacy.training import Example
from spacy.vocab import Vocab

import jma_core
import spacy_jma
from jma_core import JmaError, JmaWarning

PIECES = [
    *"あ食べ東京。𠷡ｶﾞaX1=|,…\0\ufeff \t\r\n\u3000\xa0\u200d😀",
    "ID",
    "あつつ( ̄^ ̄)ゞ",
    "であ아",
    "https://example.com/a",
]
SETTINGS = [
    ("unidic", "accurate"),
    ("unidic", "mecab"),
    ("ipadic", "mecab"),
    ("juman", "accurate"),
    ("korean", "mecab"),
]


@pytest.fixture
def nlp():
    return pipeline_for()


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_every_value_of_a_verb(mode):
    token = pipeline_for(mode=mode)("食べた")[0]
    assert (token.tag_, token.pos_, token.lemma_, token.norm_) == (
        "動詞-一般",
        "VERB",
        "食べる",
        "食べる",
    )
    assert token.morph.get("Inflection") == ["下一段-バ行;連用形-一般"]
    assert token.morph.get("Reading") == ["タベ"]
    assert (token._.reading, token._.pronunciation, token._.lemma_reading) == (
        "タベ",
        "タベ",
        "タベル",
    )
    assert (token._.pos_code, token._.goshu, token._.is_unknown) == ("V-G", "和", False)


@pytest.mark.parametrize(
    ("text", "lemma", "norm"),
    [
        ("あらわす", "あらわす", "表わす"),
        ("私", "私", "私"),
        ("東京", "東京", "東京"),
        ("2024", "2024", "2024"),
        ("３", "３", "3"),
        ("Office", "Office", "Office"),
        ("ｺﾝﾋﾟｭｰﾀ", "コンピュータ", "コンピューター"),
    ],
)
def test_lemmas_and_norms(nlp, text, lemma, norm):
    assert [(token.lemma_, token.norm_) for token in nlp(text)] == [(lemma, norm)]


def test_what_the_dictionary_lacks_is_none(nlp):
    (unknown,) = nlp("qzxwv")
    assert unknown._.is_unknown is True
    assert (unknown._.reading, unknown._.goshu, unknown.lemma_) == (None, None, "qzxwv")
    assert pipeline_for("ipadic")("猫")[0]._.goshu is None


def test_alphabet_tags():
    doc = pipeline_for("ipadic", tag_format="alphabet")("猫が\n走る")
    assert [token.tag_ for token in doc] == ["NC-G", "PL-G", "S-S", "V-I"]
    assert [token._.pos_code for token in doc] == ["NC-G", "PL-G", "S-S", "V-I"]


@pytest.mark.parametrize(("dictionary", "mode"), SETTINGS)
@given(text=st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
@example(text=" " * 100_000)
@example(text="猫が好き。" * 100)
def test_a_doc_is_its_text_and_the_analyzers_words(dictionary, mode, text):
    nlp = pipeline_for(dictionary, mode=mode)
    doc = nlp(text)
    assert doc.text == text
    assert all(text[token.idx : token.idx + len(token)] == token.text != "" for token in doc)
    assert not any(a.is_space and b.is_space for a, b in zip(doc, doc[1:], strict=False))
    assert [
        (t.text, t.tag_, t.pos_, t.lemma_, t.norm_, t._.reading) for t in doc if not t.is_space
    ] == [
        (m.surface, m.tag, m.pos, m.lemma, m.norm, m.reading)
        for m in nlp.tokenizer.analyzer.analyze(text)
        if not m.surface.isspace()
    ]


@pytest.mark.filterwarnings("ignore:.W107")
@pytest.mark.parametrize("text", TEXTS)
def test_a_doc_equals_one_that_spacy_builds(nlp, text):
    doc = nlp(text)
    plain = Doc(
        nlp.vocab,
        words=[token.text for token in doc],
        spaces=[bool(token.whitespace_) for token in doc],
        tags=[token.tag_ for token in doc],
        pos=[token.pos_ for token in doc],
        lemmas=[token.lemma_ for token in doc],
        morphs=["|".join(reversed(list(token.morph))) or "_" for token in doc],
    )
    for ours, theirs in zip(doc, plain, strict=True):
        theirs.norm_ = ours.norm_
        assert (ours.idx, ours.left_edge.i, ours.right_edge.i) == (theirs.idx, ours.i, ours.i)
    assert doc.to_bytes() == plain.to_bytes()
    assert doc.spans.doc_ref() is doc and vars(doc.spans).keys() == vars(plain.spans).keys()
    fields = {
        name for name, kind in vars(Doc).items() if type(kind).__name__ == "getset_descriptor"
    }
    for name in fields - {"_", "doc", "mem", "sents", "noun_chunks"}:
        assert repr(getattr(doc, name)) == repr(getattr(plain, name)), name


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_white_space_is_as_in_spacys_own_tokenizer(mode):
    pytest.importorskip("sudachipy", reason="needs SudachiPy, the reference")
    theirs, ours = spacy.blank("ja"), pipeline_for(mode=mode)
    gaps = [" ", "  ", "   ", "\n", " \n", "\n ", "\r\n", "\t", "\u3000", " \u3000 ", "\xa0"]
    for text in ["", *gaps, *(gap.join(["", "はい", "いいえ", ""]) for gap in gaps)]:
        assert [(t.text, t.whitespace_, t.tag_, t.lemma_) for t in ours(text)] == [
            (t.text, t.whitespace_, t.tag_, t.lemma_) for t in theirs(text)
        ]


def test_values_survive_copies_and_storage(nlp):
    for text in TEXTS:
        doc = nlp(text)
        stored = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes())
        copies = [Doc(Vocab()).from_bytes(doc.to_bytes()), *stored.get_docs(Vocab()), doc.copy()]
        assert [values_of(copy) for copy in copies] == [values_of(doc)] * 3
    doc = nlp(TEXTS[0])
    assert values_of(doc[2:6].as_doc()) == values_of(doc[2:6])
    assert values_of(Doc.from_docs([doc, doc], ensure_whitespace=False)) == values_of(doc) * 2
    small = spacy_jma.blank()(TEXTS[0])
    assert values_of(pickle.loads(pickle.dumps(small))) == values_of(doc)


def test_values_survive_later_pipes():
    nlp = spacy_jma.blank()
    before = nlp("猫が走った")
    nlp.add_pipe("morphologizer")
    nlp.add_pipe("tagger", config={"overwrite": True})
    gold = {"morphs": ["Foo=Bar"] * 4, "pos": ["X"] * 4, "tags": ["T"] * 4}
    nlp.initialize(lambda: [Example.from_dict(nlp.make_doc(before.text), gold)])
    after = nlp(before.text)
    assert after[0].tag_ == "T" and after[0].morph.get("Foo") == ["Bar"]
    assert [row[-1] for row in values_of(after)] == [row[-1] for row in values_of(before)]


def test_values_can_be_set(nlp):
    token = nlp("生物")[0]
    token._.reading, token._.goshu, token._.is_unknown = "ナマモノ", None, True
    assert (token._.reading, token._.goshu, token._.is_unknown) == ("ナマモノ", None, True)
    assert token._.pos_code == "NC-G" and nlp("生物")[0]._.is_unknown is False


def test_another_programs_attribute_is_left_alone():
    Token.set_extension("reading", default="theirs", force=True)
    try:
        with pytest.warns(JmaWarning, match=r"Token\._\.reading"):
            assert spacy_jma.blank()("猫")[0]._.reading == "theirs"
    finally:
        Token.remove_extension("reading")
        spacy_jma.blank()


@pytest.mark.parametrize("settings", [{}, {"compounds": True}])
def test_memory_zones_free_words_and_leave_nothing_stale(settings):
    nlp = spacy_jma.blank(**settings)
    expected = [values_of(doc) for doc in pipeline_for(**settings).pipe(TEXTS)]
    for _ in range(2):
        with nlp.memory_zone():
            nlp("Reading Goshu 住む 動詞-一般")  # strings that later tokens' values will share
            assert [values_of(doc) for doc in nlp.pipe(TEXTS)] == expected
        assert "住む" not in nlp.vocab.strings and "住ん" not in nlp.vocab
    for _ in range(2):
        assert [values_of(doc) for doc in nlp.pipe(TEXTS)] == expected
        with nlp.memory_zone():
            assert [values_of(doc) for doc in nlp.pipe(TEXTS)] == expected


def test_threads_processes_and_batches_give_the_serial_result(nlp):
    texts = [f"{number}番目に{text}" for number in range(40) for text in TEXTS]
    expected = [values_of(nlp(text)) for text in texts]
    fresh = spacy_jma.blank()
    with ThreadPoolExecutor(4) as pool:
        assert list(map(values_of, pool.map(fresh.tokenizer, texts))) == expected
    assert list(map(values_of, nlp.tokenizer.pipe(iter(texts), threads=3))) == expected
    assert list(map(values_of, spacy_jma.blank().pipe(texts, n_process=2))) == expected


def test_added_words_count_at_once():
    nlp = spacy_jma.blank()
    assert len(nlp("鬼滅の刃を読む")) > 3
    nlp.tokenizer.add_words([{"surface": "鬼滅の刃", "reading": "キメツノヤイバ"}])
    doc = nlp("鬼滅の刃を読む")
    assert [(t.text, t._.reading) for t in doc] == [
        ("鬼滅の刃", "キメツノヤイバ"),
        ("を", "ヲ"),
        ("読む", "ヨム"),
    ]


def test_alternatives_are_docs(nlp):
    docs = nlp.tokenizer.nbest("外国人参政権 です", 4, distinct=True)
    assert values_of(docs[0]) == values_of(nlp(docs[0].text))
    assert {doc.text for doc in docs} == {"外国人参政権 です"}
    assert len({tuple(token.text for token in doc) for doc in docs}) == 4
    probabilities = [doc.user_data["probability"] for doc in docs]
    assert probabilities == sorted(probabilities, reverse=True) and sum(probabilities) <= 1.0001


def test_constraints_fit_tokens_to_an_entity(nlp):
    assert nlp("来日した").char_span(1, 2) is None
    doc = nlp.tokenizer("来日した", constraints=jma_core.Constraints(tokens=[(1, 2)]))
    assert doc.char_span(1, 2).text == "日"


def test_confidence(nlp):
    doc = nlp.tokenizer("猫が\n走る", confidence=True)
    morphemes = nlp.tokenizer.analyzer.analyze(doc.text, confidence=True)
    cat, particle, verb = (morpheme.confidence for morpheme in morphemes)
    assert [token._.confidence for token in doc] == [cat, particle, None, verb]
    assert nlp("猫")[0]._.confidence is None


def test_a_stage_can_rewrite_a_finished_doc(nlp):
    doc = nlp("qzx の 生物を見た")
    doc[2].set_morph({**doc[2].morph.to_dict(), "Foo": "Bar"})
    lexicon = nlp.tokenizer.analyzer.engine.lexicon
    homographs = [lexicon.entries[entry_id] for entry_id in lexicon.lookup("生物")]
    other = next(entry for entry in homographs if entry.reading != doc[2]._.reading)
    expected = nlp.tokenizer.analyzer.engine.tokens(doc.text)

    def stage(tokens):
        assert tokens.text == doc.text and tokens[0][2].is_unknown
        assert [tokens[i] for i in range(1, 6)] == [expected[i] for i in range(1, 6)]
        tokens.set_entry(2, other)

    nlp.tokenizer._rewrite(doc, stage)
    assert (doc[2]._.reading, doc[2].norm_) == (other.reading, other.norm)
    assert doc[2].morph.get("Foo") == ["Bar"]


def test_a_tokenizer_takes_an_analyzer():
    tokenizer = spacy_jma.Tokenizer(Vocab(), jma_core.Analyzer("ipadic"))
    assert tokenizer("猫")[0].tag_ == "名詞-一般"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"mode": "quick"}, "accurate, mecab, fast"),
        ({"tag_format": "x"}, "japanese, alphabet"),
        ({"dictionary": "sudachi"}, "unidic"),
        ({"split_mode": "A"}, "dictionary, mode, user_dicts"),
        ({"user_dicts": ["absent.csv"]}, "absent.csv"),
    ],
)
def test_a_wrong_setting_is_explained(settings, message):
    with pytest.raises(JmaError, match=message):
        spacy_jma.blank(**settings)


def test_wrong_text_is_explained(nlp):
    with pytest.raises(JmaError, match="surrogate"):
        nlp("猫\ud800")
    with pytest.raises((JmaError, TypeError), match="bytes"):
        nlp.tokenizer("猫".encode())
