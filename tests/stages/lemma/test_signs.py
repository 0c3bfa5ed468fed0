"""Money, units, dates, signs and weekdays, as a sentence says them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

SAID = """
参加費は¥2,300です ニセンサンビャクエンデス
¥1万の券 イチマンエンノ
100$を送る ヒャクドル
夜は-8℃だ マイナスハチド
気温-5℃ キオンマイナスゴド
期限は9/14です クガツジューヨッカデス
大さじ1/2 ニブンノイチ
全体の2/3が サンブンノニガ
5km/hで歩く ゴキロメートルマイジデ
25㎡の部屋 ニジューゴヘーホーメートルノ
3+4=7 サンタスヨンイコールナナ
9-2=7 キューヒクニイコールナナ
9:00〜17:00 クジカラジューシチジ
3-1で勝った サンタイイチデ
090-1234-5678 ゼロキューゼロイチニサンヨンゴロクナナハチ
銀座4-5-6 ヨンノゴノロク
16:9の画面 ジューロクタイキュー
500mgの錠剤 ゴヒャクミリグラム
5月2日(金) フツカキン
4/1(火) シガツツイタチカ
月・水・金 ゲツスイキン
全長は４、５００メートル ヨンセンゴヒャクメートル
100、200と数える ヒャクニヒャク
三点五 サンテンゴ
三、四人 サンヨニン
"""
NOT_SAID = """
COVID-19 マイナス
すご〜い カラ
鍋を火(ひ)にかける カヒ
"""


def rows(table):
    return [line.split() for line in table.strip().splitlines()]


def said(analyzer, text):
    return "".join(word.pronunciation or "" for word in analyzer.analyze(text))


@pytest.fixture(scope="module")
def unidic(analyzer_for):
    return analyzer_for(lemmatize=True)


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic"])
@pytest.mark.parametrize(("text", "wanted"), rows(SAID))
def test_what_a_sentence_says(analyzer_for, dictionary, text, wanted):
    assert wanted in said(analyzer_for(dictionary, lemmatize=True), text)


@pytest.mark.parametrize(("text", "unwanted"), rows(NOT_SAID))
def test_a_sign_elsewhere_is_not_said(unidic, text, unwanted):
    assert unwanted not in said(unidic, text)


def test_a_reading_stays_over_its_own_token(unidic):
    sign, number = unidic.analyze("¥500")
    assert (sign.reading, sign.pronunciation) == ("エン", "")
    assert (number.reading, number.pronunciation) == ("ゴヒャク", "ゴヒャクエン")


def test_a_sign_that_is_said_is_still_its_own_lexeme(unidic):
    signs = [word for word in unidic.analyze("3〜5と8÷2") if word.surface in "〜÷"]
    assert [(w.reading, w.norm, w.inflection_form) for w in signs] == [
        ("カラ", "〜", None),
        ("ワル", "÷", None),
    ]


PIECES = [*"0129０-−+=×/:.,〜ー¥$℃()・、 月火日点一二十mhé'", "km", "No", "Wi", "人", "で"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=16).map("".join))
def test_any_run_of_signs_keeps_its_words_and_says_its_digits(unidic, analyzer_for, text):
    words = unidic.analyze(text)
    assert [word.surface for word in words] == analyzer_for().split(text)
    if any(word.surface.isdecimal() for word in words):
        assert said(unidic, text)
