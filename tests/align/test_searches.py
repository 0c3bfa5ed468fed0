"""The Cython searches, against enumeration."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jma_core.align.blocks import make_blocks
from jma_core.align.english import TAGS
from jma_core.align.key_index import KeyIndex
from jma_core.align.phrase_search import Rules, match_phrases
from jma_core.align.word_search import JUMPS_SHAPE, Direction, expect_links
from jma_core.align.words import N_TAGS, SentenceWord, Vocabulary

REACH = JUMPS_SHAPE[2] // 2 - 1


def one_pair(n_source, n_english):
    sides = []
    for length in (n_source, n_english):
        vocabulary = Vocabulary(TAGS)
        words = [SentenceWord((str(k),), str(k), str(k), TAGS.names[k % 3]) for k in range(length)]
        sides.append(vocabulary.side([vocabulary.number(word) for word in words], [0, length]))
    return make_blocks(*sides)[0][0]


@given(st.lists(st.integers(0, 2**64 - 1) | st.integers(0, 20), max_size=200))
def test_keys_are_numbered_as_they_arrive(keys):
    index, distinct = KeyIndex(), list(dict.fromkeys(keys))
    assert index.add_all(np.array(keys, np.uint64)).tolist() == [*map(distinct.index, keys)]
    assert index.keys().tolist() == distinct
    expected = [distinct.index(key) if key in distinct else -1 for key in range(25)]
    assert index.find_all(np.arange(25, dtype=np.uint64)).tolist() == expected


def jump_probability(jumps, origin, target, length):
    def bucket(position):
        return int(np.clip(position - origin, -REACH - 1, REACH + 1)) + REACH + 1

    buckets = [bucket(position) for position in range(1, length + 1)]
    return jumps[bucket(target)] / buckets.count(bucket(target)) / jumps[[*set(buckets)]].sum()


@pytest.mark.parametrize("emits_english", [True, False])
@pytest.mark.parametrize(("n_given", "n_emitted"), [(1, 1), (3, 4), (9, 3), (15, 2)])
def test_word_posteriors_sum_over_all_alignments(n_given, n_emitted, emits_english):
    random = np.random.default_rng(n_given)
    block = one_pair(*((n_given, n_emitted) if emits_english else (n_emitted, n_given)))
    counts = random.random(len(block.entries), np.float32)
    nulls, jumps = random.random(n_emitted, np.float32) / 9, random.random(JUMPS_SHAPE) + 0.1
    direction = Direction(
        np.ones(n_given, np.float32), np.ones(n_emitted, np.float32), nulls,
        np.ones((N_TAGS, N_TAGS), np.float32), jumps, 0, 0,
    )  # fmt: skip

    def by_given(cells):
        return cells.reshape(n_given, -1) if emits_english else cells.reshape(n_emitted, -1).T

    emissions = by_given(counts[block.entries])
    tags = [0, *(block.english if emits_english else block.source).tag_ids]
    expected = np.zeros((n_given + 1, n_emitted))
    for path in itertools.product(range(n_given + 1), repeat=n_emitted):
        weight, origin = 1.0, 0
        for j, target in enumerate(path):
            if target:
                weight *= jump_probability(jumps[tags[j], tags[j + 1]], origin, target, n_given)
            weight *= emissions[target - 1, j] if target else nulls[j]
            origin = target or origin
        expected[path, range(n_emitted)] += weight
    expected /= expected.sum(axis=0)

    posteriors, jump_counts = expect_links(block, counts[block.entries], direction, emits_english)
    assert by_given(posteriors) == pytest.approx(expected[1:], rel=1e-4)
    assert jump_counts.sum() == pytest.approx(expected[1:].sum(), rel=1e-4)


def search(forward, backward=None, width=5, preempt=True, longer=0.4, rules=()):
    forward = np.array(forward, np.float32)
    backward = forward if backward is None else np.array(backward, np.float32)
    by_lengths = longer ** np.add.outer(range(5), range(5))
    table = Rules(np.array(rules, np.uint64), np.full(len(rules), 50, np.float32), by_lengths)
    block = one_pair(*forward.shape)
    return match_phrases(block, forward.ravel(), backward.ravel(), table, width, preempt)


def matches(*arguments, **settings):
    return sorted(map(tuple, search(*arguments, **settings)[4][:, 1:].tolist()))


def test_one_word_matches_two_and_phrases_may_cross():
    forward = [[0, 0.9, 0.9], [0.9, 0, 0]]
    assert matches(forward, [[0, 0.5, 0.5], [0.9, 0, 0]]) == [(0, 1, 1, 3), (1, 2, 0, 1)]


def test_a_rule_joins_words_into_a_phrase():
    two_words = 1 << 6 | 2
    assert matches(np.eye(2) * 0.9) == [(0, 1, 0, 1), (1, 2, 1, 2)]
    assert matches(np.eye(2) * 0.9, rules=[two_words << 30 | two_words]) == [(0, 2, 0, 2)]


@pytest.mark.parametrize(
    ("width", "preempt", "recovers"), [(1, False, False), (5, False, True), (1, True, True)]
)
def test_t_best_and_preemption_each_undo_a_greedy_choice(width, preempt, recovers):
    # The first word slightly prefers the only English word that the second can take.
    forward, backward = [[0.5, 0.6], [0.5, 0]], [[0.6, 0.4], [0.9, 0]]
    found = matches(forward, backward, width=width, preempt=preempt, longer=0)
    assert found == ([(0, 1, 1, 2), (1, 2, 0, 1)] if recovers else [(0, 1, 0, 1)])


@given(st.integers(1, 200), st.integers(1, 200), st.integers(1, 16), st.integers(0, 1000))
def test_matches_never_overlap(n_source, n_english, width, seed):
    weights = np.random.default_rng(seed).random((n_source, n_english)) ** 200 + 1e-9
    forward, backward = weights / weights.sum(axis=0), weights / weights.sum(axis=1)[:, None]
    new_forward, new_backward, _, shares, best = search(forward, backward, width)
    assert len(best)
    for column, length in ((1, n_source), (3, n_english)):
        words = [k for start, end in best[:, column : column + 2] for k in range(start, end)]
        assert len(words) == len(set(words))
        assert set(words) <= set(range(length))
    assert new_forward.reshape(n_source, -1).sum(axis=0).max() < 1.001
    assert new_backward.reshape(n_source, -1).sum(axis=1).max() < 1.001
    assert shares.max() < 1.001


def test_a_sentence_past_the_buffers_is_refused():
    with pytest.raises(ValueError, match="over 200 words"):
        search(np.zeros((201, 1)))
