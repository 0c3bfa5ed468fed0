import pytest
from peers import JAPANESE


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    "whole",
    [
        "shop.example.co.jp",
        "example.org/docs/a.html?q=1",
        "my-notes_2025.tar.gz",
        "README.TXT",
        "main.c",
        "192.168.0.12",
        "user_id",
        "m(_ _)m",
        "ヾ(＠⌒ー⌒＠)ノ",
        "Σ(ﾟдﾟlll)",
        "( ˘ω˘ )",
        "(・_・;",
        "(T^T)",
        "(*´艸`*)",
        "(q_-)",
        "(ーдー)",
        "(ง°_°)ง",
        ">_<",
        "^^",
    ],
)
def test_it_is_one_token(analyzer_for, dictionary, whole):
    assert whole in analyzer_for(dictionary).split(f"それは{whole}です")


@pytest.mark.parametrize(
    "text",
    ["g(t)", "(x-x)", "(1.0)", "(a^2)", "(・・・)", "(ローマ)", "(ω)", "(-1,-1)", "Mr.smith",
     "1.apple", "end.Then", "2.5kg", "a.m.", "(дом)"],
)  # fmt: skip
def test_it_stays_cut(analyzer_for, text):
    words = analyzer_for().split(f"それは{text}です")[2:-1]
    assert len(words) > 1
    assert not any(
        len(word) > 2 and not word.isalpha() and word not in ("2.5", "Mr.") for word in words
    )


def test_an_arm_is_not_taken_from_a_word(analyzer_for):
    split = analyzer_for().split
    assert split("room(^^)ノート") == ["room", "(^^)", "ノート"]
    assert split("(^^)つまり") == ["(^^)", "つまり"]


def test_a_new_kaomoji_has_the_dictionarys_tag_for_them(analyzer_for):
    assert analyzer_for().analyze("(✧∇✧)")[0].tag == "補助記号-ＡＡ-顔文字"


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize("word", ["감사", "ขอบคุณ", "شكرا", "धन्यवाद", "ἐλπίς", "Nguyễn", "ﬁle"])
def test_letters_of_any_script_make_words(analyzer_for, dictionary, word):
    found = analyzer_for(dictionary).analyze(f"彼は{word}と書いた")[2]
    assert (found.surface, found.pos in ("NOUN", "PROPN")) == (word, True)
