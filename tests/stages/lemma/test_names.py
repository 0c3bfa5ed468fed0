"""Names, listed compounds and words in Latin letters."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jma_core
from jma_core.stages.lemma.lists import shipped_lists


@pytest.fixture(scope="module")
def unidic(analyzer_for):
    return analyzer_for(lemmatize=True)


def reading(analyzer, text):
    return "".join(word.reading or "" for word in analyzer.analyze(text))


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman"])
@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("長谷寺の紫陽花", "ハセデラノ"),
        ("日比谷線は混む", "ヒビヤセンハ"),
        ("喜連瓜破駅の近く", "キレウリワリエキノ"),
        ("小野妹子の絵", "オノノイモコノ"),
        ("坂本龍馬の手紙", "サカモトリョウマノ"),
        ("大火事になった", "オオカジニ"),
        ("夫婦喧嘩は犬も食わない", "フウフゲンカハ"),
    ],
)
def test_a_name_or_compound_is_read_as_a_whole(analyzer_for, dictionary, text, wanted):
    assert wanted in reading(analyzer_for(dictionary, lemmatize=True), text)


def test_each_token_takes_its_part_and_keeps_its_cut(unidic, analyzer_for):
    words = unidic.analyze("小野妹子")
    assert [word.surface for word in words] == analyzer_for().split("小野妹子")
    assert [word.reading for word in words] == ["オノノ", "イモコ"]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Facebook", "フェイスブック"),
        ("chocolate", "チョコレート"),
        ("ＨＤＭＩ", "エイチディーエムアイ"),
        ("UNESCO", "ユネスコ"),
        ("txt", "ティーエックスティー"),
        ("Kobayashi", "コバヤシ"),
        ("Hokkaidō", "ホッカイドウ"),
        ("café", "カフェ"),
        ("XMLParser", "エックスエムエルパーサ"),
    ],
)
def test_latin_words(unidic, text, wanted):
    assert reading(unidic, text).startswith(wanted)


def test_an_unlisted_latin_word_is_spelled_by_the_letter_model(unidic):
    assert shipped_lists()["blandrix"] == []
    assert reading(unidic, "blandrix") in ("ブランドリクス", "ブランドリックス")


def test_laughter_has_no_reading(unidic):
    assert reading(unidic, "wwww") == ""


def test_a_user_word_beats_the_lists():
    analyzer = jma_core.Analyzer(lemmatize=True)
    analyzer.add_words(
        [{"surface": "妹子", "reading": "マイコ"}, {"surface": "Facebook", "reading": "カオボン"}]
    )
    assert reading(analyzer, "小野妹子とFacebook") == "オノマイコトカオボン"


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("abeiknostxyABIMSō'’-&é\u0301", min_size=1, max_size=70))
def test_any_latin_word_is_read_in_katakana_or_not_at_all(unidic, text):
    assert all("ァ" <= kana <= "ー" for kana in reading(unidic, text))
