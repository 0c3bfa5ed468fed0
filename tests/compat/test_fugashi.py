import gc
import re
import sys

import cutlet
import fugashi as real
import ipadic
import pytest
from hypothesis import given
from peers import mecab, texts

from jma_core import JmaError
from jma_core.compat import fugashi
from jma_core.dictionary.system import open_dictionary

NAMES = (
    "surface", "feature", "feature_raw", "is_unk", "stat", "white_space", "length", "rlength",
    "posid", "char_type",
)  # fmt: skip


def values(nodes, names=NAMES):
    return [[getattr(node, name) for name in names] + [str(node)] for node in nodes]


@pytest.fixture(scope="module")
def tagger():
    return fugashi.Tagger()


@pytest.fixture(scope="module")
def peer():
    return real.Tagger()


def test_nodes_equal_fugashis(tagger, peer, sentences):
    for text in sentences:
        assert values(tagger(text), (*NAMES, "pos")) == values(peer(text), (*NAMES, "pos"))
    assert tagger("猫")[0].feature._asdict() == peer("猫")[0].feature._asdict()
    assert tagger.dictionary_info == peer.dictionary_info
    for name in "UnidicFeatures17", "UnidicFeatures29":
        assert getattr(fugashi, name)._fields == getattr(real, name)._fields


@given(text=texts)
def test_odd_text_equals_fugashis(tagger, peer, text):
    assert values(tagger(text)) == values(peer(text))
    assert tagger.nbest(text, 4) == peer.nbest(text, 4)


@pytest.mark.parametrize(
    ("dictionary", "options"),
    [("unidic", ""), ("unidic", "-Owakati"), ("ipadic", "-Ochasen"), ("juman", ""), ("korean", "")],
)
def test_output_and_n_best_equal_fugashis(sentences, dictionary, options):
    peer = mecab(dictionary, options)
    ours = fugashi.GenericTagger(
        f'-r /dev/null -d "{open_dictionary(dictionary).folder}" {options}'
    )
    for text in sentences:
        assert ours.parse(text) == peer.parse(text)
        assert values(ours(text)) == values(peer(text))
        # Juman has keys that end inside a character. We leave them out, which reorders ties.
        if dictionary == "juman" and re.search("(で|ま|こと)[ぁ-み]", text):
            continue
        assert ours.nbest(text, 8) == peer.nbest(text, 8)
        surfaces = [[word.surface for word in path] for path in ours.nbestToNodeList(text, 3)]
        assert surfaces == [[w.surface for w in path] for path in peer.nbestToNodeList(text, 3)]


def test_a_wrapper_names_the_columns():
    names = ["pos1", "pos2", "pos3", "pos4", "type", "form", "base", "kana", "sound"]
    for module in fugashi, real:
        wrapper = module.create_feature_wrapper("Ipadic", names)
        known, unknown = module.GenericTagger(ipadic.MECAB_ARGS, wrapper=wrapper)("猫xyzq")
        assert (known.feature.kana, unknown.feature.pos1, unknown.feature.kana) == (
            "ネコ",
            "名詞",
            None,
        )


def test_nodes_outlive_later_calls_and_their_tagger():
    tagger = fugashi.Tagger()
    words = tagger("猫 が")
    tagger("犬も歩く")
    del tagger
    gc.collect()
    assert [(w.white_space, w.surface, w.feature.kana) for w in words] == [
        ("", "猫", "ネコ"),
        (" ", "が", "ガ"),
    ]


def test_our_analysis_on_request(analyzer_for, tagger):
    text = "私は日本の人気のない森で👨\u200d👩\u200d👧と会った"
    ours = fugashi.Tagger("--mode accurate --lemmatize")
    expected = [(w.surface, w.features[:6]) for w in analyzer_for(lemmatize=True).analyze(text)]
    for words in ours(text), ours.nbestToNodeList(text, 2)[0]:
        assert [(w.surface, w.feature[:6]) for w in words] == expected
    assert ours.parse(text) != tagger.parse(text)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (ipadic.MECAB_ARGS, "GenericTagger"),
        ("-Ochasen", "chamame"),
        ("-d nowhere", "nowhere"),
        ("-u nothing.dic", "nothing.dic"),
        ("-a", "--all-morphs"),
        ('-d "open', "quotation"),
    ],
)
def test_bad_arguments_raise_what_fugashis_callers_catch(arguments, cause):
    with pytest.raises(RuntimeError, match=cause) as raised:
        fugashi.Tagger(arguments)
    assert isinstance(raised.value, JmaError)


def test_cutlet(monkeypatch, sentences):
    peer = cutlet.Cutlet()
    monkeypatch.setattr(sys.modules["cutlet.cutlet"], "fugashi", fugashi)
    ours = cutlet.Cutlet()
    assert isinstance(ours.tagger, fugashi.Tagger)
    assert list(map(ours.romaji, sentences)) == list(map(peer.romaji, sentences))


@pytest.mark.parametrize("dictionary", ["unidic_lite", "ipadic"])
def test_the_word_tokenizer_of_japanese_bert(monkeypatch, sentences, dictionary):
    from transformers.models.bert_japanese.tokenization_bert_japanese import MecabTokenizer

    peer = MecabTokenizer(mecab_dic=dictionary)
    monkeypatch.setitem(sys.modules, "fugashi", fugashi)
    ours = MecabTokenizer(mecab_dic=dictionary)
    assert isinstance(ours.mecab, fugashi.GenericTagger)
    assert list(map(ours.tokenize, sentences)) == list(map(peer.tokenize, sentences))
