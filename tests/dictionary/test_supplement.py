import numpy as np
import pytest

from jma_core import Analyzer
from jma_core.base.model_file import write_model
from jma_core.dictionary.hybrid.extension import identities_of
from jma_core.dictionary.hybrid.supplement import open_supplement
from jma_core.dictionary.system import open_dictionary

SUPPLEMENTED = ["unidic", "ipadic"]


def word_in(analyzer, text, start):
    return next(word for word in analyzer.analyze(text) if word.start == text.index(start))


@pytest.mark.parametrize("dictionary", SUPPLEMENTED)
@pytest.mark.parametrize(
    ("text", "surface", "reading"),
    [
        ("令和に入ってから引っ越した。", "令和", "レイワ"),
        ("引っ越しの前に断捨離をする。", "断捨離", "ダンシャリ"),
        ("週に一度はグランピングに行く。", "グランピング", "グランピング"),
    ],
)
def test_a_new_word_has_its_reading(analyzer_for, dictionary, text, surface, reading):
    word = word_in(analyzer_for(dictionary), text, surface)
    assert (word.surface, word.reading, word.is_unknown) == (surface, reading, False)


@pytest.mark.parametrize("dictionary", SUPPLEMENTED)
@pytest.mark.parametrize(
    ("text", "lemma"),
    [("猫の写真がバズった。", "バズる"), ("古い校舎がエモくて泣いた。", "エモい")],
)
def test_a_new_word_inflects(analyzer_for, dictionary, text, lemma):
    assert word_in(analyzer_for(dictionary), text, lemma[:2]).lemma == lemma


def test_a_later_unidic_gives_its_goshu_and_accent(analyzer_for):
    word = word_in(analyzer_for(), "最近はボーカロイドの曲を聴く。", "ボーカロイド")
    assert (word.surface, word.goshu, word.accent) == ("ボーカロイド", "外", 4)


@pytest.mark.parametrize("dictionary", SUPPLEMENTED)
def test_mecab_mode_has_no_supplement(analyzer_for, dictionary):
    assert not analyzer_for(dictionary, "mecab").engine.lexicon.lookup("バズる")
    assert analyzer_for(dictionary).engine.lexicon.lookup("バズる")


@pytest.mark.parametrize("dictionary", SUPPLEMENTED)
def test_a_common_noun_is_found_in_hiragana(analyzer_for, dictionary):
    word = word_in(analyzer_for(dictionary), "ぼくはまいあさはしります", "まいあさ")
    assert (word.surface, word.reading, word.is_unknown) == ("まいあさ", "マイアサ", False)


def test_no_learnt_word_hides_a_spelling_variant(analyzer_for):
    word = word_in(analyzer_for(), "近代の社會を論じる。", "社會")
    assert (word.norm, word.reading) == ("社会", "シャカイ")


@pytest.mark.parametrize("number", ["12", "365", "2031"])
def test_ipadic_tags_digits_as_numbers(analyzer_for, number):
    assert word_in(analyzer_for("ipadic"), f"答えは{number}です", number).tag == "名詞-数"


def test_commoner_words_have_higher_bands():
    words = [(surface, "名詞-普通名詞-一般") for surface in ("ヌペラ", "雪景", "景色", "人")]
    bands = open_supplement(open_dictionary("unidic")).bands_of(identities_of(words))
    assert bands[0] == 0
    assert (np.diff(bands.astype(int)) > 0).all()


@pytest.mark.parametrize(
    "words",
    [
        "赤い ワンピース が 似合う",
        "窓 から 雪 景色 を 眺める",
        "この カード まじ 超 レア だ よ",
        "そっち の ほう が 早い やん",
        "まだ 食べ て へん ねん",
        "さっき 何 見 て た ん ？",
        "もう 終わっ た っす よ",
        "疲れ た ねー 笑 もう 帰ろう",
        "財布 落とし た から 交番 行く",
        "あした は おとうと と うみ で およぎ ます",
    ],
)
def test_everyday_text_is_cut_into_its_words(analyzer_for, words):
    assert analyzer_for().split(words.replace(" ", "")) == words.split()


def test_a_model_of_version_1_gets_no_supplement(tmp_path):
    content = {
        "dictionary": "ipadic",
        "matrix_fingerprint": open_dictionary("ipadic").matrix_fingerprint,
        **{part: [] for part in ("tags", "words", "own_ids", "keys", "costs", "ngrams")},
    }
    write_model(tmp_path / "old.model", "hybrid", 1, content)
    assert Analyzer("ipadic", model=tmp_path / "old.model").split("令和に") == ["令", "和", "に"]
