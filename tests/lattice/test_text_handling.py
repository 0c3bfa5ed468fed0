import itertools
import unicodedata

import pytest
from coverage_of_text import check_words_cover
from hypothesis import example, given
from hypothesis import strategies as st
from peers import JAPANESE, texts

from jma_core import JmaError
from jma_core.lattice.clusters import normalise

EVERY_ANALYZER = pytest.mark.parametrize(
    "settings", list(itertools.product([*JAPANESE, "korean"], ["accurate", "mecab"])), ids="-".join
)


@EVERY_ANALYZER
@given(text=texts | st.text())
@example(text="")
@example(text="\0a\0")
@example(text=" \u0304 \ufe0f")
def test_tokens_cover_all_but_white_space(analyzer_for, settings, text):
    analyzer = analyzer_for(*settings)
    words = analyzer.analyze(text)
    check_words_cover(text, words)
    assert analyzer.split(text) == [word.surface for word in words]
    assert analyzer.wakati(text) == " ".join(analyzer.split(text))


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    "whole",
    [
        "https://example.com/a_(b)?q=1&r=%E3#top",
        "www.example.co.jp/path",
        "ｈｔｔｐ：／／ｅｘａｍｐｌｅ．ｃｏｍ",
        "first.last+tag@mail.example.org",
        "👨\u200d👩\u200d👧\u200d👦",
        "👍🏽",
        "🇯🇵",
        "❤\ufe0f",
        "1\ufe0f\u20e3",
        "a" * 1000,
        "12345678901234567890123456789012345",
        "Ｗｉｋｉｐｅｄｉａｎｓ",
    ],
    ids=lambda whole: whole[:12],
)
def test_accurate_mode_keeps_it_whole(analyzer_for, dictionary, whole):
    assert whole in analyzer_for(dictionary).split(f"詳しくは{whole}を見て。")


def test_an_address_leaves_the_sentences_punctuation(analyzer_for):
    split = analyzer_for().split
    assert split("(http://a.jp/b).") == ["(", "http://a.jp/b", ")", "."]
    assert split("me@a.jp.") == ["me@a.jp", "."]


def test_two_flags_are_two_tokens(analyzer_for):
    assert analyzer_for().split("🇯🇵🇫🇷😀😀") == ["🇯🇵", "🇫🇷", "😀", "😀"]


@given(text=texts)
def test_no_token_starts_with_a_mark_that_has_a_base(analyzer_for, text):
    for word in analyzer_for().analyze(text):
        if word.start and unicodedata.category(text[word.start - 1]) != "Cc":
            assert unicodedata.category(word.surface[0])[0] != "M"


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("ﾊﾟｿｺﾝでｹﾞｰﾑをする", "パソコンでゲームをする"),
        (unicodedata.normalize("NFD", "学校でパンが出た"), "学校でパンが出た"),
        ("ＣＤを２０枚買う", "CDを20枚買う"),
        ("葛\U000e0100飾に住む", "葛飾に住む"),
    ],
)
def test_spellings_are_looked_up_normalised(analyzer_for, dictionary, written, plain):
    analyzer = analyzer_for(dictionary)
    words = analyzer.analyze(written)
    assert "".join(word.surface for word in words) == written
    assert [(normalise(word.surface), word.tag, word.reading) for word in words] == [
        (word.surface, word.tag, word.reading) for word in analyzer.analyze(plain)
    ]


def test_a_kanji_beyond_the_basic_plane_is_no_symbol(analyzer_for):
    assert analyzer_for().analyze("𠮷田さん")[0].tag.startswith("名詞")


def test_korean_particles_cost_more_after_a_space(analyzer_for):
    def particle_costs(mode, text):
        nodes = analyzer_for("korean", mode).lattice(text).nodes
        return [node.word_cost for node in nodes if node.surface == "가" and node.tag == "JKS"]

    (joined,) = particle_costs("accurate", "학교가")
    assert particle_costs("accurate", "학교 가") == [joined + 6000]
    assert particle_costs("mecab", "학교 가") == [joined]


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_a_lone_surrogate_is_refused_and_does_no_harm(analyzer_for, mode):
    analyzer = analyzer_for("unidic", mode)
    with pytest.raises(JmaError, match=r"surrogate \(U\+D800\) at character 9000"):
        analyzer.split("東京へ" * 3000 + "\ud800")
    assert analyzer.split("東京へ") == ["東京", "へ"]


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
def test_a_long_text_needs_no_more_lattice_than_a_short_one(analyzer_for, mode):
    analyzer = analyzer_for("unidic", mode)
    sentence = "新しいコンピューターで東京都の天気を調べた。"
    words = analyzer.split(sentence)
    # Its total cost is far past 2**31.
    assert analyzer.split(sentence * 60_000) == words * 60_000
    short, long = (
        analyzer.engine.lexicon.searcher.count_work([sentence * n]) for n in (1000, 20_000)
    )
    assert long["peak_nodes"] == short["peak_nodes"]


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
@pytest.mark.parametrize("piece", [" ", "あ", "ア", "a", "1", "漢", "\u0304", "a://x(", "a@", "😀"])
def test_a_long_run_loses_nothing(analyzer_for, mode, piece):
    text = f"前{piece * 100_000}後"
    assert "".join(analyzer_for("unidic", mode).split(text)) == text.replace(" ", "")
