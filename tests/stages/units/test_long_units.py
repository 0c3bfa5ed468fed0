import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jma_core
from jma_core.training.corpora import read_corpus
from jma_core.training.units.evaluation import score_units

PIECES = [
    *'猫がのでをA1１。「」・ \n　😀,"',
    "国会",
    "調べ",
    "ている",
    "ケーキ",
    "ｻｰﾊﾞ",
    "三万",
    "C++",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


@pytest.fixture(scope="module")
def long(analyzer_for):
    return analyzer_for(units="long", lemmatize=True)


@pytest.mark.parametrize(
    "spaced",
    [
        "国立国会図書館|について|調べ|ている",
        "選挙管理委員会|が|発表し|た",
        "2024年|3月|に|勉強し|なければならない",
        "チーズケーキ|食べ|た",
        "New York Times|の|記事",
    ],
)
def test_boundaries(long, spaced):
    text = spaced.replace("|", "")
    assert long.split(text) == [word.surface for word in long.analyze(text)] == spaced.split("|")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("猫について話す", ("について", "助詞-格助詞", "ADP", "について", "について", "ニツイテ")),
        ("勉強した", ("勉強し", "動詞-一般", "VERB", "勉強する", "勉強する", "ベンキョウシ")),
        (
            "子ども部屋だ",
            ("子ども部屋", "名詞-普通名詞-一般", "NOUN", "子ども部屋", "子供部屋", "コドモベヤ"),
        ),
        ("見ていた", ("てい", "助動詞", "AUX", "ている", "て居る", "テイ")),
    ],
)
def test_values(long, text, values):
    found = [(w.surface, w.tag, w.pos, w.lemma, w.norm, w.reading) for w in long.analyze(text)]
    assert values in found


@pytest.mark.parametrize("pause", ["！", "？", "…", "・・・", "...", "（", "♪", "🎉"])
def test_a_pause_ends_a_unit(long, pause):
    for before, after in ("温泉", "旅行"), ("味噌", "ラーメン"), ("ので", "3回"):
        units = long.split(before + pause + after)
        assert all(unit.strip(pause) in ("", unit) for unit in units), units


def test_a_line_break_ends_a_unit(long):
    assert long.split("選挙\n管理") == ["選挙", "管理"]


def test_a_user_word_keeps_its_reading_alone_and_as_a_part():
    analyzer = jma_core.Analyzer(units="long")
    analyzer.add_words([{"surface": "鬼滅", "reading": "きめつ"}])
    words = analyzer.analyze("鬼滅と鬼滅映画")
    assert [word.reading for word in words] == ["キメツ", "ト", "キメツエイガ"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"dictionary": "ipadic", "units": "long"}, "Use the dictionary unidic"),
        ({"dictionary": "korean", "units": "long"}, "Use the dictionary unidic"),
        ({"units": "middle"}, "short, long"),
        ({"units": None}, "short, long"),
        ({"units": __file__}, "model"),
    ],
)
def test_a_bad_setting_names_the_cause(settings, cause):
    with pytest.raises(jma_core.JmaError, match=cause):
        jma_core.Analyzer(**settings)


def test_threads_batches_and_pickles_agree(long):
    texts = [f"第{n}回選挙管理委員会について調べている" for n in range(200)]
    wanted = list(map(long.wakati, texts))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(long.wakati, texts)) == wanted
    assert list(long.wakati_batch(texts, 2)) == wanted
    assert pickle.loads(pickle.dumps(long)).wakati(texts[0]) == wanted[0]


@given(text=TEXTS | st.text())
def test_long_units_only_remove_boundaries(analyzer_for, text):
    short, words = (analyzer_for(units=units).analyze(text) for units in ("short", "long"))
    assert {word.start for word in words} <= {word.start for word in short}
    assert all(word.surface == text[word.start : word.end] and word.pos for word in words)
    assert all(any(w.start <= s.start < s.end <= w.end for w in words) for s in short)


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman"])
@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_bunsetsu(analyzer_for, dictionary, mode):
    found = analyzer_for(dictionary, mode).bunsetsu("「黒い猫」が 庭で魚を食べた。\n犬も来た")
    assert list(map(str, found)) == ["「黒い", "猫」が", "庭で", "魚を", "食べた。", "犬も", "来た"]
    assert [phrase.head.lemma for phrase in found] == [
        "黒い",
        "猫",
        "庭",
        "魚",
        "食べる",
        "犬",
        "来る",
    ]


@pytest.mark.parametrize("settings", [{"units": "long"}, {"compounds": True}])
def test_bunsetsu_hold_merged_words(analyzer_for, settings):
    (phrase,) = analyzer_for(**settings).bunsetsu("図書館で")
    assert [word.surface for word in phrase.morphemes] == ["図書館", "で"]
    assert phrase.head is phrase.morphemes[0]


def test_korean_has_no_bunsetsu(analyzer_for):
    with pytest.raises(jma_core.JmaError, match="Japanese dictionary"):
        analyzer_for("korean").bunsetsu("한국어")


@pytest.mark.parametrize("settings", [{}, {"units": "long"}, {"dictionary": "juman"}])
@given(text=TEXTS | st.text())
def test_bunsetsu_hold_every_word_once(analyzer_for, settings, text):
    analyzer = analyzer_for(**settings)
    found = analyzer.bunsetsu(text)
    held = [word.start for phrase in found for word in phrase.morphemes]
    assert held == [word.start for word in analyzer.analyze(text) if not word.surface[0].isspace()]
    for phrase in found:
        assert phrase.surface == text[phrase.start : phrase.end]
        assert any(phrase.head is word for word in phrase.morphemes)


def test_accuracy_on_dev(long, analyzer_for, corpora):
    sentences = list(read_corpus(corpora / "gsd" / "dev.conllu.xz"))
    scores = score_units(long, sentences)
    assert scores["long_units"].f > 0.97
    assert scores["bunsetsu"].f > 0.96
    for dictionary in "ipadic", "juman":
        assert score_units(analyzer_for(dictionary), sentences)["bunsetsu"].f > 0.94
