from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from parallel_text import JAPANESE_TOKENS, KOREAN, linked_words

from jma_core import align
from jma_core.align import numbers, romanisation


@pytest.mark.parametrize(
    ("kana", "spellings"),
    [
        ("トウキョウ", ["Tokyo", "Tōkyō", "toukyou", "Tohkyoh"]),
        ("しんばし", ["Shimbashi", "sinbasi"]),
        ("ハッチョウボリ", ["Hatchobori", "hattyoubori"]),
        ("フジ", ["Fuji", "huzi"]),
        ("ジュンイチ", ["Jun'ichi", "Jun-ichi"]),
    ],
)
def test_systems_of_romanisation_meet(kana, spellings):
    folded = romanisation.fold_japanese(romanisation.romanise_kana(kana))
    assert folded
    assert {romanisation.fold_japanese(spelling) for spelling in spellings} == {folded}


def test_english_is_not_taken_for_romanised_japanese():
    assert romanisation.fold_japanese("street") == ""
    assert romanisation.romanise_kana("東京") == ""


@pytest.mark.parametrize(
    ("hangul", "latin"),
    [("부산", "Pusan"), ("서울", "Seoul"), ("정", "Chung"), ("이명박", "Lee-Myung-bak")],
)
def test_korean_names_meet_their_spellings(hangul, latin):
    folded = map(romanisation.fold_korean, romanisation.romanise_hangul(hangul))
    assert romanisation.fold_korean(latin) in folded


def test_every_hangul_syllable_has_katakana():
    assert romanisation.hangul_as_katakana("컴퓨터") == "カンピュタ"
    assert all(romanisation.hangul_as_katakana(chr(code)) for code in range(0xAC00, 0xD7A4))


@pytest.mark.parametrize(
    ("words", "value"),
    [
        ("三十 五", 35),
        ("二 〇 二 四", 2024),
        ("1 억 1 천만", 110_000_000),
        ("3 , 500", 3500),
        ("1 . 5 万", 15_000),
        ("0.25", Fraction(1, 4)),
    ],
)
def test_source_numbers(words, value):
    keys = words.split()
    found = next(numbers.source_numbers(keys, [*map(numbers.is_numeral, keys)]))
    assert found == (value, 0, len(keys))


@pytest.mark.parametrize(
    ("words", "value"), [("3rd", 3), ("twenty-one", 21), ("1.5 million", 1_500_000)]
)
def test_english_numbers(words, value):
    keys = words.split()
    assert list(numbers.english_numbers(keys, [0]))[-1] == (value, 0, len(keys))


@given(st.lists(st.text("019,.〇三十万億천만²a-", min_size=1, max_size=30), max_size=12))
def test_any_numeral_is_read_within_its_sentence(keys):
    found = [
        *numbers.source_numbers(keys, [*map(numbers.is_numeral, keys)]),
        *numbers.english_numbers(keys, range(len(keys))),
    ]
    assert all(0 <= start < end <= len(keys) for _, start, end in found)


@pytest.fixture(scope="module")
def japanese():
    return align.train(JAPANESE_TOKENS, "ja", pretokenized=True).model


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("足利", "ashikaga"), ("徳川", "tokugawa")),
        (("アンテナ", "antenna"), ("ケーブル", "cable")),
        (("三十", "30"), ("七", "seven")),
        (("ＤＮＡ", "dna"), ("USB", "usb")),
    ],
)
def test_unseen_words_are_linked_by_sound_in_either_order(japanese, first, second):
    source = f"{first[0]} と {second[0]}"
    pairs = [(source, f"{a[1]} and {b[1]}") for a, b in ((first, second), (second, first))]
    result = japanese.align(pairs, pretokenized=True)
    for index in range(2):
        assert {first, second} <= linked_words(result, index)


def test_one_name_may_spell_several_words(japanese):
    pair = ("医者 が 北 小路 を 売っ た 。", "the doctor sold kitakoji .")
    links = linked_words(japanese.align([pair], pretokenized=True))
    assert {("北", "kitakoji"), ("小路", "kitakoji")} <= links


def test_korean_names_and_loanwords():
    pairs = [("부산과 컴퓨터", "Busan and computer"), ("부산과 컴퓨터", "computer and Busan")]
    result = align.train(KOREAN, "ko").model.align(pairs)
    for index in range(2):
        assert {("부산", "Busan"), ("컴퓨터", "computer")} <= linked_words(result, index)
