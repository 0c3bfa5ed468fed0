import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spacy_jma
from jma_core import Analyzer, SettingError, romaji


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer(lemmatize=True)


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy_jma.blank()
    nlp.add_pipe("jma_lemmatizer")
    return nlp


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("母は京都へ手紙を送りました。", "haha wa kyōto e tegami o okurimashita."),
        ("今夜は本屋に寄って帰ろう", "kon'ya wa hon'ya ni yotte kaerō"),
        ("抹茶を飲んだ", "matcha o nonda"),
        ("先生のビールは大きいと思う", "sensei no bīru wa ōkii to omou"),
        ("「パーティーだ」と田中さんは言う", '"pātī da" to tanaka san wa iu'),
        ("学生たちのお弁当です", "gakuseitachi no obentō desu"),
        ("鉛筆を3本、1,000円で", "enpitsu o sanbon, sen'en de"),
        ("Linuxとヴァイオリン", "Linux to vaiorin"),
        (" 山\t川\n", " yama\tkawa\n"),
        ("", ""),
    ],
)
def test_hepburn_from_morphemes_and_docs(analyzer, nlp, text, expected):
    assert romaji.to_text(analyzer.analyze(text), text) == expected
    assert romaji.to_text(nlp(text)) == expected


def test_kunrei_and_no_macrons(analyzer):
    words = analyzer.analyze("富士山の頂上で写真を撮った")
    assert romaji.to_text(words, system="kunrei").endswith("no tyôzyô de syasin o totta")
    assert romaji.to_text(words, macrons=False).endswith("no chojo de shashin o totta")


@pytest.mark.parametrize("dictionary", ["ipadic", "juman"])
def test_other_dictionaries_say_particles_as_spoken(dictionary):
    words = Analyzer(dictionary=dictionary).analyze("猫は駅へ走りました")
    assert romaji.to_text(words) == "neko wa eki e hashirimashita"


def test_a_number_with_no_reading_keeps_its_digits():
    assert "500" in romaji.to_text(Analyzer(dictionary="ipadic").analyze("1,500円"))


def test_bad_arguments_are_named(analyzer):
    with pytest.raises(SettingError, match="kunrei"):
        romaji.to_text([], system="nihon")
    with pytest.raises(SettingError, match="not text"):
        romaji.to_text("山")


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.text("あっんーゃシヴァをは、「 10,A", max_size=20))
def test_no_kana_is_left_but_a_stray_long_mark(analyzer, text):
    assert set(romaji.to_text(analyzer.analyze(text), text)) <= {*map(chr, range(128)), *"āīūēōー"}
