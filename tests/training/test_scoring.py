import pytest

from jma_core.training.corpora import Word
from jma_core.training.scoring import PRF, WordScorer, spans_of


def words(written):
    return [Word(0, 0, *piece.split("/")) for piece in written.split("|")]


def test_ratios():
    score = PRF()
    assert (score.precision, score.recall, score.f) == (0, 0, 0)
    score.add(spans_of(["ab", "c"]), spans_of(["a", "b", "c"]))
    assert (score.precision, score.recall, score.f) == pytest.approx((1 / 2, 1 / 3, 0.4))


def test_words_tags_and_unknown_words():
    scorer = WordScorer(is_known=lambda surface: surface != "麩菓子")
    scorer.add(words("麩/N|菓子/N|で/P|す/V"), words("麩菓子/N|　/S|で/AUX|す/V"))
    assert scorer.words == PRF(2, 4, 3)
    assert scorer.tags == PRF(1, 4, 3)
    assert scorer.unknown == PRF(0, 0, 1)
    assert scorer.pos == PRF()
    assert scorer.word_mistakes == {("麩菓子", "麩|菓子"): 1}
    assert scorer.tag_mistakes == {("で/AUX", "で/P"): 1}


def test_a_word_that_swallows_a_space_is_wrong():
    scorer = WordScorer()
    scorer.add(words("猫|　・"), words("猫|　|・"))
    assert scorer.words == PRF(1, 2, 2)
    assert scorer.word_mistakes == {("・", "　・"): 1}
