import random

import pytest
from peers import JAPANESE, PIECES, mecab

from jma_core.lattice.lookup import automaton_links
from jma_core.lattice.searcher import Searcher
from jma_core.lattice.tables import KERNELS


def ours(analyzer, text):
    return [(word.surface, word._entry.feature) for word in analyzer.analyze(text)]


def mecabs(dictionary, text):
    return [(word.surface, word.feature_raw) for word in mecab(dictionary)(text)]


def random_texts(n):
    generator = random.Random(7)
    return ["".join(generator.choices(PIECES, k=generator.randrange(40))) for _ in range(n)]


@pytest.mark.parametrize("dictionary", JAPANESE)
def test_every_benchmark_line_equals_mecabs(analyzer_for, corpora, dictionary):
    analyzer = analyzer_for(dictionary, "mecab")
    lines = (corpora / "benchmark.txt").read_text(encoding="utf-8").splitlines()
    assert len(lines) > 15000
    assert [line for line in lines if ours(analyzer, line) != mecabs(dictionary, line)] == []


@pytest.mark.parametrize("dictionary", [*JAPANESE, "korean"])
def test_random_text_equals_mecabs(analyzer_for, dictionary):
    analyzer = analyzer_for(dictionary, "mecab")
    n_compared = 0
    for text in random_texts(1500):
        try:
            expected = mecabs(dictionary, text)
        except UnicodeDecodeError:  # one of Juman's keys cut a character in two
            assert dictionary == "juman"
            continue
        assert ours(analyzer, text) == expected
        n_compared += 1
    assert n_compared > 1400


def test_jumans_broken_keys_never_cut_a_character(analyzer_for):
    text = "であ아버지가"
    assert "".join(analyzer_for("juman", "mecab").split(text)) == text


@pytest.mark.parametrize("dictionary", JAPANESE)
def test_a_text_longer_than_the_window_equals_mecabs(analyzer_for, dictionary):
    generator = random.Random(3)
    pieces = [piece for piece in PIECES if piece not in "まと"]  # see the test above
    text = "".join(generator.choices(pieces, k=15000))
    assert len(text) > 20000
    assert ours(analyzer_for(dictionary, "mecab"), text) == mecabs(dictionary, text)


@pytest.mark.parametrize("mode", ["mecab", "accurate"])
@pytest.mark.parametrize("change", ["automaton", "no pruning", *KERNELS])
def test_every_variant_of_the_search_gives_the_same_path(analyzer_for, mode, change):
    searcher = analyzer_for("unidic", mode).engine.lexicon.searcher
    tables = searcher.tables
    if change == "automaton":
        tables = tables.replace({"links": automaton_links(tables.arrays["units"])})
    elif change == "no pruning":
        unbounded = {"bounds": b"\xff"}
        tables = tables.replace(unbounded, n_bounded_ids=0, skip_hopeless_words=False)
    else:
        tables = tables.replace(kernel=change)
    variant = Searcher(tables, searcher.entries)
    texts = random_texts(500)
    found, expected = (
        [
            [(start, end, entry.id) for start, end, entry in path]
            for path in each.tokens_of_all(texts)
        ]
        for each in (variant, searcher)
    )
    assert found == expected
    work, usual = variant.count_work(texts), searcher.count_work(texts)
    assert (work["transitions"] < usual["transitions"]) == (change == "automaton")
    assert (work["connections"] > usual["connections"]) == (change == "no pruning")
