import pytest
from hypothesis import given
from hypothesis import strategies as st

import jma_core

PIECES = [*"猫のおA1１,.・ー+# \n😀万", "国会", "調べ", "ケーキ", "ｻｰﾊﾞ", "三", "的", "ア", "ß"]


def texts_of(terms):
    return " ".join(term.text for term in terms)


def test_a_whole_shares_its_first_parts_position(analyzer_for):
    assert analyzer_for().terms("子どもが関西国際空港で迷った") == [
        ("子供", 0, 3, 0),
        ("関西国際空港", 4, 10, 1),
        ("関西", 4, 6, 1),
        ("国際", 6, 8, 2),
        ("空港", 8, 10, 3),
        ("迷う", 11, 13, 4),
    ]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("チーズケーキを焼く", "チーズケーキ チーズ ケーキ 焼く"),
        ("ＰＹＴＨＯＮとPythonとpython", "python python python"),
        ("ｻｰﾊﾞとサーバー", "サーバー サーバー"),
        ("C++とC#とＣ＋＋", "c++ c# c++"),
        ("基本的なお茶", "基本的 基本 茶"),
        ("ありがとう", "有り難う"),
        ("。、 ", ""),
    ],
)
def test_terms(analyzer_for, text, terms):
    assert texts_of(analyzer_for().terms(text)) == terms


def test_a_sum_is_no_name(analyzer_for):
    assert {"a", "b"} <= set(texts_of(analyzer_for().terms("A+Bを足す")).split())


@pytest.mark.parametrize("name", ["アルゴア", "ユン・ワー", "スタッファン"])
def test_no_kana_of_an_unknown_name_is_lost(analyzer_for, name):
    terms = analyzer_for(mode="mecab").terms(name)
    assert (terms[0].start, max(term.end for term in terms)) == (0, len(name))


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic", "juman"])
@pytest.mark.parametrize("number", ["三万五千", "3万5000", "３５，０００", "3.5万"])
def test_numbers_by_value(analyzer_for, dictionary, number):
    terms = analyzer_for(dictionary).terms(f"値段は{number}円だ")
    assert ("35000", 3, 3 + len(number), 1) in terms


@pytest.mark.parametrize("settings", [{"units": "long"}, {"compounds": True}])
def test_merging_settings_change_no_term(analyzer_for, settings):
    text = "選挙管理委員会について調べている"
    assert analyzer_for(**settings).terms(text) == analyzer_for().terms(text)


def test_a_user_word_is_one_term_from_the_moment_it_is_added():
    analyzer = jma_core.Analyzer()
    assert len(analyzer.terms("チーズケーキ")) == 3
    analyzer.add_words(["チーズケーキ"])
    assert texts_of(analyzer.terms("チーズケーキ")) == "チーズケーキ"


def test_korean_has_terms(analyzer_for):
    assert texts_of(analyzer_for("korean").terms("학교에 책이 있다")).startswith("학교 책")


@pytest.mark.parametrize("dictionary", ["unidic", "ipadic"])
@given(text=st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.text())
def test_parts_come_in_order_and_wholes_span_them(analyzer_for, dictionary, text):
    terms = analyzer_for(dictionary).terms(text)
    parts = list({term.position: term for term in terms}.values())
    assert [part.position for part in parts] == list(range(len(parts)))
    edges = [edge for part in parts for edge in (part.start, part.end)]
    assert edges == sorted(edges)
    for term in terms:
        assert term.text
        assert parts[term.position].start == term.start < term.end <= len(text)
