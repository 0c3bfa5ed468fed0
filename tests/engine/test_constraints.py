import pytest
from hypothesis import given
from hypothesis import strategies as st
from peers import texts

from jma_core import Constraints, JmaError

SETTINGS = [
    {"mode": "accurate"},
    {"mode": "mecab"},
    {"dictionary": "ipadic", "compounds": True, "split_katakana": True},
]


@st.composite
def constrained_texts(draw):
    text = draw(texts.filter(lambda text: len(text) > 1))
    places = st.integers(1, len(text) - 1)
    edges = sorted(draw(st.sets(st.integers(0, len(text)), max_size=4)))
    tokens = list(zip(edges[::2], edges[1::2], strict=False))
    inside = {at for start, end in tokens for at in range(start + 1, end)}
    boundaries = draw(st.sets(places, max_size=4)) - inside
    no_boundaries = draw(st.sets(places, max_size=6)) - boundaries - set(edges)
    return text, Constraints(tokens, boundaries, no_boundaries)


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
@given(constrained_texts())
def test_every_constraint_holds_on_every_path(analyzer_for, settings, case):
    text, constraints = case
    analyzer = analyzer_for(**settings)
    paths = [path.morphemes for path in analyzer.nbest(text, 3, constraints=constraints)]
    assert paths[0] == analyzer.analyze(text, constraints=constraints)
    for words in paths:
        assert {(start, end) for start, end, _ in constraints.tokens} <= {
            (word.start, word.end) for word in words
        }
        inside = {at for word in words for at in range(word.start + 1, word.end)}
        assert inside >= constraints.no_boundaries
        assert inside.isdisjoint(constraints.boundaries)
        assert "".join("".join(word.surface for word in words).split()) == "".join(text.split())


@given(texts)
def test_no_constraints_change_nothing(analyzer_for, text):
    for analyzer in analyzer_for(), analyzer_for("juman", "mecab"):
        assert analyzer.analyze(text, constraints=Constraints()) == analyzer.analyze(text)


def test_a_forced_token_is_a_known_word_where_there_is_one(analyzer_for):
    words = analyzer_for().analyze("東京都", constraints=Constraints(tokens=[(1, 3)]))
    assert [word.surface for word in words] == ["東", "京都"]
    assert words[1].reading == "キョウト"


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("名詞-固有名詞-人名", "名詞-固有名詞-人名"),
        ("名詞,固有名詞,地名,一般", "名詞-固有名詞-地名-一般"),
        ("NC-G", "名詞-普通名詞-一般"),
        ("副詞", "副詞"),
    ],
)
def test_a_forced_token_gets_its_tag(analyzer_for, tag, expected):
    word = analyzer_for().analyze("青い空の下で", constraints=Constraints([(0, 3, tag)]))[0]
    assert (word.surface, word.lemma) == ("青い空", "青い空")
    assert word.tag.startswith(expected)


def test_a_very_long_span_can_be_held_together(analyzer_for):
    text = "東京へ行く。" * 2000
    for constraints in Constraints([(0, 9000)]), Constraints(no_boundaries=range(1, 9000)):
        assert analyzer_for().analyze(text, constraints=constraints)[0].end == 9000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"tokens": [(0, 3), (2, 4)]}, "overlap"),
        ({"tokens": [(0, 3)], "boundaries": [1]}, "boundary 1 lies in the token 0:3"),
        ({"tokens": [(0, 3)], "no_boundaries": [3]}, "edge in no_boundaries"),
        ({"boundaries": [2], "no_boundaries": [2]}, "2 is in both"),
        ({"tokens": [(0, 2, "名詞"), (0, 2, "動詞")]}, "has the tags"),
        ({"no_boundaries": [5]}, "always boundaries"),
        ({"tokens": [(2, 2)]}, "start < end"),
        ({"tokens": [3]}, r"\(start, end\)"),
        ({"boundaries": [-1]}, "from 0"),
        ({"boundaries": [6]}, "past the text's 5"),
        ({"tokens": [(0, 2, "名刺")]}, "no tag '名刺'"),
    ],
)
def test_bad_constraints_name_their_fault(analyzer_for, arguments, message):
    with pytest.raises(JmaError, match=message):
        analyzer_for().analyze("東京へ行く", constraints=Constraints(**arguments))
