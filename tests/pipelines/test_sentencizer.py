import pytest
from spacy.tokens import Doc
from spacy.training import Example

import spacy_jma
from jma_core import JmaError


def make_pipeline(**config):
    nlp = spacy_jma.blank()
    nlp.add_pipe("jma_sentencizer", config=config)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return make_pipeline()


@pytest.mark.parametrize(
    "sentences",
    [
        [],
        [" \n"],
        ["雨だ。", "本当！？", "円周率は3.14だ"],
        ["彼は「行く。待て。」と言った。", "次（注。）だ。"],
        ["「閉じない。", "続く。"],
        ["\n見出し\n\n", "本文だ。  ", "終わり。\n"],
    ],
)
def test_sentences(nlp, sentences):
    assert [span.text_with_ws for span in nlp("".join(sentences)).sents] == sentences


def test_a_mark_inside_a_word_ends_nothing():
    nlp = make_pipeline()
    nlp.tokenizer.add_words(["モーニング娘。", "けいおん!部"])
    text = "モーニング娘。の歌だ。けいおん!部に入る。"
    assert [span.text for span in nlp(text).sents] == [text[:11], text[11:]]


def test_separators_and_wrapped_lines():
    nlp = make_pipeline(separators=["☆"], split_lines=False)
    assert [span.text for span in nlp("猫だ。犬\nだ☆鳥だ").sents] == ["猫だ。犬\nだ☆", "鳥だ"]
    with pytest.raises(JmaError, match="absent.txt"):
        make_pipeline(separators="absent.txt")("猫")


@pytest.mark.parametrize(("overwrite", "starts"), [(False, [0, 1, 3]), (True, [0, 3])])
def test_earlier_marks(overwrite, starts):
    nlp = make_pipeline(overwrite=overwrite)
    doc = nlp.make_doc("猫だ。犬だ。")
    doc[1].is_sent_start = True
    assert [span.start for span in nlp(doc).sents] == starts


def test_a_parse_keeps_its_sentences(nlp):
    doc = Doc(nlp.vocab, ["猫", "。", "犬"], [False] * 3, heads=[2, 2, 2], deps=["a", "b", "ROOT"])
    assert len(list(nlp(doc).sents)) == 1


def test_it_is_scored(nlp):
    example = Example.from_dict(nlp.make_doc("猫。犬。"), {"sent_starts": [1, 0, 1, 0]})
    assert nlp.evaluate([example])["sents_f"] == 1.0


@pytest.mark.parametrize(("separators", "n_sentences"), [(None, 3), (["。"], 1)])
def test_laughs_and_kaomoji_end_sentences_after_saving_too(separators, n_sentences):
    nlp = make_pipeline().from_bytes(make_pipeline(separators=separators).to_bytes())
    assert len(list(nlp("転びましたww痛いです(T_T)帰ります。").sents)) == n_sentences
