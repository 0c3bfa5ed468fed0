import itertools
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jma_core
from jma_core.output.svg import draw
from jma_core.output.svg_paths import choose

SVG = "{http://www.w3.org/2000/svg}"
TEXTS = st.text("外国人参政権すものうちをズンドコー1a 　。<&\0😀", max_size=14)


def boxes(picture, kind):
    groups = ElementTree.fromstring(picture).iter(f"{SVG}g")
    chosen = [group for group in groups if group.get("class") == f"word {kind}"]
    return [[text.text for text in group.iter(f"{SVG}text")] for group in chosen]


def test_shows_the_best_path_and_its_closest_rival_with_their_costs(analyzer_for):
    analyzer = analyzer_for(mode="mecab")
    lattice = analyzer.lattice("外国人参政権")
    first, second = analyzer.nbest("外国人参政権", 2, distinct=True)
    picture = lattice._repr_svg_()
    best = boxes(picture, "best")
    assert [box[0] for box in best] == ["BOS", "外国", "人参", "政権", "EOS"]
    costs = [node.word_cost for node in lattice.nodes if node.on_best_path]
    assert [int(box[3]) for box in best[1:-1]] == costs[1:-1]
    assert best[-1][-1] == str(first.cost)
    rival = next(box for box in boxes(picture, "rival") if box[0] == "参政")
    assert rival[-1] == f"+{second.cost - first.cost}"


@pytest.mark.parametrize("mode", ["accurate", "mecab"])
@given(TEXTS, st.integers(0, 8))
def test_what_is_shown_adds_up_and_never_overlaps(analyzer_for, mode, text, n_lanes):
    lattice = analyzer_for(mode=mode).lattice(text)
    words, links = choose(lattice, n_lanes)
    best = [(word.start, word.end) for word in words if not word.lane]
    assert best[1:-1] == [(m.start, m.end) for m in analyzer_for(mode=mode).analyze(text)]
    for one, other in itertools.combinations(words, 2):
        assert one.lane != other.lane or one.end <= other.start or other.end <= one.start

    # The cheapest way through each word, by the costs on view alone.
    before, after = {words[0]: 0}, {words[len(best) - 1]: 0}
    for left, right, cost in sorted(links, key=lambda link: link.right.nodes[-1].index):
        before[right] = min(before.get(right, 1e18), before[left] + cost + right.cost)
    for left, right, cost in sorted(links, key=lambda link: -link.left.nodes[0].index):
        after[left] = min(after.get(left, 1e18), cost + right.cost + after[right])
    for word in words:
        assert before[word] + after[word] == lattice.nodes[-1].total_cost + word.extra_cost


@given(TEXTS, st.integers(280, 1200))
def test_any_text_gives_well_formed_xml(analyzer_for, text, width):
    root = ElementTree.fromstring(draw(analyzer_for().lattice(text), width=width))
    assert root.find(f"{SVG}title").text == "Lattice of " + text.replace("\0", "\ufffd")


def test_markup_in_the_text_stays_text(analyzer_for):
    picture = analyzer_for().lattice('<script>alert("x")</script>]]><a href="y">').to_svg()
    tags = {element.tag.removeprefix(SVG) for element in ElementTree.fromstring(picture).iter()}
    assert tags == {"svg", "title", "rect", "path", "g", "text"}


def test_a_long_sentence_wraps_and_keeps_every_word(analyzer_for):
    text = "今日は朝から雨が降っていたので、駅前の喫茶店で本を読んだ。" * 3
    picture = draw(analyzer_for().lattice(text), width=800)
    assert int(ElementTree.fromstring(picture).get("width")) <= 800
    surfaces = [surface for surface, _ in itertools.groupby(b[0] for b in boxes(picture, "best"))]
    assert surfaces == ["BOS", *analyzer_for().split(text), "EOS"]


def test_character_nodes_are_drawn_as_the_word_that_they_spell(analyzer_for):
    lattice = analyzer_for().lattice("ポヨヨンヌさんとグルバッチョに行く")
    spelled = [word for word in choose(lattice, 8)[0] if word.nodes[0].role]
    roles = ["".join(node.role for node in word.nodes) for word in spelled]
    assert all(re.fullmatch("S|BI*E", each) for each in roles)
    assert max(map(len, roles)) > 2


def test_a_user_word_that_loses_is_still_shown():
    analyzer = jma_core.Analyzer(mode="mecab")
    analyzer.add_words([{"surface": "国人参", "pos": "名詞", "cost": 30000}])
    assert "国人参" in [box[0] for box in boxes(analyzer.lattice("外国人参政権").to_svg(), "rival")]


def test_refuses_a_text_past_the_limit(analyzer_for):
    with pytest.raises(jma_core.JmaError, match="2,001 characters.*2,000"):
        analyzer_for(mode="mecab").lattice("。" * 2001).to_svg()
