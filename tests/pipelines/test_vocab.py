"""The tokenizer writes lexemes, strings and morphs itself. They must be what spaCy would write."""

import gc

import pytest
import spacy
from doc_values import TEXTS, values_of
from hypothesis import example, given
from hypothesis import strategies as st
from spacy import attrs
from spacy.tokens import Doc
from spacy.vectors import Vectors

import spacy_jma
from spacy_jma.doc import morph

NAMES = [
    *(name.lower() for name in attrs.NAMES if name.startswith(("IS_", "LIKE_"))),
    *("orth", "orth_", "lower_", "norm_", "shape_", "prefix_", "suffix_", "lang_", "rank", "flags"),
]
NAMES.remove("is_oov_deprecated")
LETTERS = "あアー々〆猫𠮷三万〇aZİßǅ1３²Ⅳ½사ส-.@😀"


def attributes_of(lexeme):
    return {name: getattr(lexeme, name) for name in NAMES}


def check_lexemes(doc, spacys_vocab):
    for token in doc:
        assert attributes_of(token.lex) == attributes_of(spacys_vocab[token.text])
        assert len(token) == len(token.text)


@pytest.fixture(scope="module")
def pair():
    """The second vocab has the same getters, and spaCy alone fills it."""
    return spacy_jma.blank(), spacy_jma.blank().vocab


@given(st.lists(st.text(LETTERS, min_size=1) | st.text(min_size=1), max_size=6).map(" ".join))
@example("NOUN ID IS_ALPHA http www com これ の 三万五千 ３５０ McDonald ABC Abc")
@example("a" * 99 + " " + "b" * 100 + " " + "c" * 255 + " " + "d" * 510)
def test_every_attribute_of_a_lexeme_equals_spacys(pair, text):
    nlp, spacys_vocab = pair
    check_lexemes(nlp(text), spacys_vocab)


def test_the_lexemes_of_long_units_equal_spacys():
    doc = spacy_jma.blank(units="long")("ジョン・F・ケネディと・とAbc・Defと1・2月")
    assert doc[0].text == "ジョン・F・ケネディ"
    check_lexemes(doc, spacy_jma.blank().vocab)


def test_the_lexemes_of_real_text_equal_spacys(pair, corpora):
    nlp, spacys_vocab = pair
    for line in (corpora / "benchmark.txt").read_text("utf-8").splitlines()[::40]:
        check_lexemes(nlp(line), spacys_vocab)


def test_a_users_getters_vectors_and_stop_words_count():
    nlp, other = spacy_jma.blank(), spacy_jma.blank()
    nlp("犬")
    for vocab in nlp.vocab, other.vocab:
        is_cat = vocab.add_flag(lambda word: word == "猫")
        vocab.lex_attr_getters[attrs.SUFFIX] = lambda word: word[-1:]
        vocab.vectors = Vectors(shape=(2, 3))
        vocab.vectors.add(vocab.strings.add("コーヒー"), vector=[1, 2, 3])
    doc = nlp("猫とコーヒー")
    check_lexemes(doc, other.vocab)
    assert [token.check_flag(is_cat) for token in doc] == [True, False, False]
    assert (doc[2].suffix_, doc[2].vector.tolist()) == ("ー", [1, 2, 3])


def test_another_languages_vocab_keeps_its_getters():
    vocab, other = spacy.blank("en").vocab, spacy.blank("en").vocab
    doc = spacy_jma.Tokenizer(vocab)("The ten 猫")
    check_lexemes(doc, other)
    assert doc[0].is_stop and doc[1].like_num


def test_morphs_are_those_that_spacy_would_make(pair):
    nlp, spacys_vocab = pair
    for text in TEXTS:
        words = [token for token in nlp(text) if not token.is_space]
        entries = nlp.tokenizer.analyzer.engine.tokens(text)
        features = {start: morph.features_of(entry) for start, _, entry in entries}
        for token in words:
            theirs = Doc(spacys_vocab, [token.text])[0]
            theirs.set_morph(features[token.idx])
            assert (token.morph.key, list(token.morph)) == (theirs.morph.key, list(theirs.morph))


def test_a_vocab_outlives_its_tokenizer_and_can_be_saved():
    nlp = spacy_jma.blank()
    doc = nlp(TEXTS[1])
    expected = values_of(doc)
    del nlp
    gc.collect()
    loaded = spacy.blank("xx").vocab.from_bytes(doc.vocab.to_bytes())
    assert values_of(doc) == expected
    assert set(doc.vocab.strings) <= set(loaded.strings)


def test_memory_zones_leave_nothing_behind():
    nlp = spacy_jma.blank()
    nlp.add_pipe("jma_lemmatizer")

    nlp("1円のx1を買った。")

    def contents_after(numbers):
        with nlp.memory_zone():
            for number in numbers:
                nlp(f"{number}円のx{number}を買った。")
        words = {lexeme.text for lexeme in nlp.vocab}
        return words, set(nlp.vocab.strings), nlp.vocab.morphology.__reduce__()[1][1]

    assert contents_after(range(500)) == contents_after(range(500, 1000))
