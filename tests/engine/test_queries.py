import itertools
import math
from collections import defaultdict

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from peers import JAPANESE, PIECES, mecab, texts

from jma_core import Analyzer, JmaError

BOTH_MODES = pytest.mark.parametrize("mode", ["accurate", "mecab"])
short_texts = st.lists(st.sampled_from(PIECES), max_size=3).map(lambda parts: "".join(parts)[:3])


def all_paths(lattice):
    """Returns each path as its cost and its nodes, by brute force."""
    following = defaultdict(list)
    for edge in lattice.edges:
        following[edge.left].append(edge)

    def paths_from(index):
        if index == len(lattice.nodes) - 1:
            yield 0, [index]
        for edge in following[index]:
            for cost, rest in paths_from(edge.right):
                yield cost + edge.cost + lattice.nodes[edge.right].word_cost, [index, *rest]

    paths = list(itertools.islice(paths_from(0), 5001))
    assume(len(paths) <= 5000)
    return sorted(paths)


def words_of(lattice, path):
    words = []
    for node in (lattice.nodes[index] for index in path[1:-1]):
        start = words.pop()[0] if node.role in ("I", "E") else node.start
        words.append((start, node.end, node.tag))
    return words


def probabilities(paths, temperature):
    weights = [math.exp((paths[0][0] - cost) / temperature) for cost, _ in paths]
    total = sum(weights)
    return [weight / total for weight in weights]


@BOTH_MODES
@given(text=short_texts, temperature=st.sampled_from([300, 1000, 5000]))
def test_marginals_equal_brute_force(analyzer_for, mode, text, temperature):
    lattice = analyzer_for("unidic", mode).lattice(text, temperature=temperature)
    paths = all_paths(lattice)
    expected = [0.0] * len(lattice.nodes)
    for (_, path), probability in zip(paths, probabilities(paths, temperature), strict=True):
        for index in path:
            expected[index] += probability
    assert [node.probability for node in lattice.nodes] == pytest.approx(expected, abs=1e-5)
    assert lattice.nodes[-1].total_cost == paths[0][0]


@BOTH_MODES
@given(text=short_texts)
def test_confidences_equal_brute_force(analyzer_for, mode, text):
    analyzer = analyzer_for("unidic", mode)
    lattice = analyzer.lattice(text)
    paths = all_paths(lattice)
    expected = defaultdict(float)
    for (_, path), probability in zip(paths, probabilities(paths, 1000), strict=True):
        for word in words_of(lattice, path):
            expected[word] += probability
    for word in analyzer.analyze(text, confidence=True):
        assert word.confidence == pytest.approx(expected[word.start, word.end, word.tag], abs=1e-5)


@BOTH_MODES
@given(text=short_texts)
def test_distinct_paths_equal_brute_force(analyzer_for, mode, text):
    analyzer = analyzer_for("unidic", mode)
    lattice = analyzer.lattice(text)
    cheapest = {}
    for cost, path in all_paths(lattice):
        cheapest.setdefault(tuple(word[:2] for word in words_of(lattice, path)), cost)
    found = analyzer.nbest(text, 1000, distinct=True)
    assert [path.cost for path in found] == list(cheapest.values())
    assert {tuple((w.start, w.end) for w in path.morphemes) for path in found} == set(cheapest)


@given(text=short_texts)
def test_path_probabilities_equal_brute_force(analyzer_for, text):
    analyzer = analyzer_for("ipadic", "mecab")
    paths = all_paths(analyzer.lattice(text))
    found = analyzer.nbest(text, 1000)
    assert [path.cost for path in found] == [cost for cost, _ in paths[:1000]]
    expected = probabilities(paths, 1000)[:1000]
    assert [path.probability for path in found] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("dictionary", JAPANESE)
@pytest.mark.parametrize(
    "text", ["外国人参政権に反対する。", "すもももももも もものうち", "ズンドコ12節"]
)
def test_nbest_costs_equal_mecabs(analyzer_for, dictionary, text):
    steps = '-O "" --node-format="%phl %pw %phr\\n" --eos-format="EOS\\n"'
    analyzer = analyzer_for(dictionary, "mecab")
    expected = []
    for path in (mecab(dictionary, steps).nbest(text, 40) + "\n").split("EOS\n")[:-1]:
        cost = right = 0
        for line in [*path.splitlines(), "0 0 0"]:
            left, word_cost, next_right = map(int, line.split())
            cost += word_cost + int(analyzer.engine.dictionary.matrix[left, right])
            right = next_right
        expected.append(cost)
    assert len(expected) > 20
    assert [path.cost for path in analyzer.nbest(text, 40)] == expected


@pytest.mark.parametrize("dictionary", [*JAPANESE, "korean"])
@BOTH_MODES
@given(text=texts)
def test_the_first_path_is_the_best_path(analyzer_for, dictionary, mode, text):
    analyzer = analyzer_for(dictionary, mode)
    paths = analyzer.nbest(text, 3)
    assert paths[0].morphemes == analyzer.analyze(text)
    assert paths[0].cost == analyzer.engine.lexicon.searcher.costs_of_all([text])[0]
    assert sum(path.probability for path in paths) < 1.0001


def test_the_lattice_agrees_with_the_search_on_a_long_text(analyzer_for):
    text = "".join(PIECES[at * at % len(PIECES)] for at in range(12000))
    assert analyzer_for().nbest(text, 1)[0].morphemes == analyzer_for().analyze(text)


@BOTH_MODES
def test_a_listed_word_is_first_and_sure(mode):
    analyzer = Analyzer(mode=mode)
    analyzer.add_words(["日本の心"])
    paths = analyzer.nbest("これが日本の心だ", 5)
    assert len(paths) == 5
    assert paths[0].morphemes == analyzer.analyze("これが日本の心だ")
    assert paths[0].morphemes[2].surface == "日本の心"


@BOTH_MODES
def test_confidence_tells_doubt_from_certainty(analyzer_for, mode):
    analyzer = analyzer_for("unidic", mode)
    assert min(word.confidence for word in analyzer.analyze("水を飲む。", confidence=True)) > 0.9
    assert min(word.confidence for word in analyzer.analyze("最中に上手", confidence=True)) < 0.9
    assert analyzer.analyze("水")[0].confidence is None


@pytest.mark.parametrize("n", [0, -1, 1001, 2.5, "3"])
def test_a_bad_number_of_paths_is_refused(analyzer_for, n):
    with pytest.raises(JmaError, match="1 to 1,000"):
        analyzer_for().nbest("水", n)


def test_limits_are_stated(analyzer_for):
    with pytest.raises(JmaError, match="limit for a lattice is 20,000"):
        analyzer_for().lattice("あ" * 20_001)
    with pytest.raises(JmaError, match="limit for 1000 paths is 2,000"):
        analyzer_for().nbest("あ" * 2001, 1000)
    with pytest.raises(JmaError, match="temperature"):
        analyzer_for().lattice("あ", temperature=0)
