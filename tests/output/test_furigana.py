from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jma_core import furigana


def morphemes(text, *words):
    found, at = [], 0
    for surface, reading, *goshu in words:
        start = text.index(surface, at)
        at = start + len(surface)
        found.append(
            SimpleNamespace(
                surface=surface, reading=reading, goshu="".join(goshu), start=start, end=at
            )
        )
    return found


@pytest.mark.parametrize(
    ("surface", "reading", "pieces"),
    [
        ("食べる", "タベル", [("食", "た"), ("べる", None)]),
        ("お茶", "オチャ", [("お", None), ("茶", "ちゃ")]),
        ("聞き手", "キキテ", [("聞", "き"), ("き", None), ("手", "て")]),
        ("物の怪", "モノノケ", [("物", "もの"), ("の", None), ("怪", "け")]),
        ("言い訳", "イイワケ", [("言", "い"), ("い", None), ("訳", "わけ")]),
        ("酔い痴れる", "ヨイシレル", [("酔", "よ"), ("い", None), ("痴", "し"), ("れる", None)]),
        ("買い板", "カイイタ", [("買", "か"), ("い", None), ("板", "いた")]),
        ("置き傷", "オキキズ", [("置", "お"), ("き", None), ("傷", "きず")]),
        ("明け方", "アケガタ", [("明", "あ"), ("け", None), ("方", "がた")]),
        ("人々", "ヒトビト", [("人々", "ひとびと")]),
        ("霞ケ関", "カスミガセキ", [("霞ケ関", "かすみがせき")]),
        ("消しｺﾞﾑ", "ケシゴム", [("消", "け"), ("しｺﾞﾑ", None)]),
        ("葛\U000e0100城", "カツラギ", [("葛\U000e0100城", "かつらぎ")]),
        ("見る", "ワカラナイ", [("見る", "わからない")]),
        ("云ふ", "イウ", [("云", "い"), ("ふ", None)]),
        ("遠ーい", "トオイ", [("遠", "とお"), ("ーい", None)]),
        ("\u2f64いる", "モチイル", [("\u2f64", "もち"), ("いる", None)]),
        ("テレビ", "テレビ", [("テレビ", None)]),
        ("彁", None, [("彁", None)]),
        ("", None, []),
    ],
)
def test_fit(surface, reading, pieces):
    assert furigana.fit(surface, reading) == pieces


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text("山川あのアー1 ケ<", max_size=80), st.text("アノヤマー", max_size=80))
def test_pieces_spell_the_word_and_no_ruby_is_empty(surface, reading):
    pieces = furigana.fit(surface, reading)
    assert "".join(base for base, _ in pieces) == surface
    assert all(base and ruby != "" for base, ruby in pieces)


def test_html_escapes_text_and_ruby():
    text = "<b>&食べる"
    words = morphemes(text, ("<b>", None), ("&", None), ("食べる", "<べる"))
    assert furigana.to_html(words) == "&lt;b&gt;&amp;<ruby>食<rt>&lt;</rt></ruby>べる"


def test_white_space_is_kept():
    text = " 山\t川\n"
    words = morphemes(text, ("山", "ヤマ"), ("川", "カワ"))
    assert furigana.to_text(words, text) == " 山(やま)\t川(かわ)\n"
    assert furigana.to_text(words) == "山(やま) 川(かわ)"


def test_digits_share_the_ruby_of_a_native_number_only():
    words = morphemes("20日3匹", ("20", "ハツ", "和"), ("日", "カ"), ("3", "サン"), ("匹", "ビキ"))
    assert furigana.to_text(words) == "20日(はつか)3匹(びき)"


def test_a_reading_of_two_words_together_stays_over_both():
    words = morphemes(
        "三日と五月蝿いと今日大人",
        *[("三", "ミッ"), ("日", "カ"), ("と", "ト"), ("五月", "ウル"), ("蝿", "サ"), ("い", "イ")],
        *[("と", "ト"), ("今日", "キョウ"), ("大人", "オトナ")],
    )
    assert furigana.to_text(words) == "三日(みっか)と五月蝿(うるさ)いと今日(きょう)大人(おとな)"
