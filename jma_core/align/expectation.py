"""The model's counts, and the E-step: what they let us expect of a block of pairs."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from .blocks import Block
from .phrase_search import LONGEST_PHRASE, Rules, match_phrases
from .rules import RuleCounts
from .word_search import Direction, expect_links

# Every word starts with this many imagined uses, which link as its tag does. A rare word needs
# as many real ones before its own counts matter, and so cannot collect its sentence's links.
PRIOR_USES = 8.0
_PRIOR_LINKS = 0.001  # of any two words, which draws the rare to the rare
_PRIOR_TAG_USES = 10
_PRIOR_JUMPS = 50
_EVIDENCE_WEIGHT = 0.3  # what sure evidence adds to a translation probability
_NULL_WEIGHT, _MIN_UNLINKED = 0.15, 0.05
_LONGER = 0.4  # the weight of each word of a phrase after its first
_BEAM_WIDTH = 5  # the paper's t


@dataclass(frozen=True)
class SideCounts:
    """What is known of one language's words, by key, and of its tags."""

    words: np.ndarray
    linked: np.ndarray  # how often each word had a link
    tags: np.ndarray
    jumps: np.ndarray | None  # in the other side, from one word's link to the next's, by their tags


@dataclass(frozen=True)
class Counts:
    """The parameters, as the counts that they follow from. The word model has no jumps or rules."""

    source: SideCounts
    english: SideCounts
    links: np.ndarray  # for each entry of the table of word pairs
    tag_links: np.ndarray
    rules: RuleCounts | None


@dataclass
class Expectation:
    forward: np.ndarray  # by cell: the probability that the source word gave the English one
    backward: np.ndarray
    english_jumps: np.ndarray
    source_jumps: np.ndarray
    rules: np.ndarray = field(default_factory=lambda: np.zeros(0, np.uint64))
    rule_weights: np.ndarray = field(default_factory=lambda: np.zeros(0, np.float32))
    matches: np.ndarray = field(default_factory=lambda: np.zeros((0, 5), np.int32))


def expect(
    counts: Counts, blocks: Sequence[Block], threads: int
) -> Iterator[tuple[Block, Expectation]]:
    """Yields the blocks in order, so that sums do not depend on the number of threads."""
    to_english = _direction(counts.source, counts.english, counts.tag_links)
    to_source = _direction(counts.english, counts.source, counts.tag_links.T)
    rules = None
    if counts.rules is not None:
        extra_words = np.add.outer(np.arange(LONGEST_PHRASE), np.arange(LONGEST_PHRASE))
        rules = Rules(counts.rules.keys, counts.rules.ratios(), _LONGER**extra_words)

    def expect_block(block: Block) -> Expectation:
        links = counts.links[block.entries]
        if block.shares is not None:  # or a chance link of two rare words would vouch for itself
            links = np.maximum(links - block.shares, 0) + np.float32(_PRIOR_LINKS)
        forward, english_jumps = expect_links(block, links, to_english, True)
        backward, source_jumps = expect_links(block, links, to_source, False)
        if rules is None:
            return Expectation(forward, backward, english_jumps, source_jumps)
        forward, backward, *phrases = match_phrases(block, forward, backward, rules, _BEAM_WIDTH)
        return Expectation(forward, backward, english_jumps, source_jumps, *phrases)

    with ThreadPoolExecutor(threads) as pool:
        for first in range(0, len(blocks), 4 * threads):
            batch = blocks[first : first + 4 * threads]
            yield from zip(batch, pool.map(expect_block, batch), strict=True)


def _direction(given: SideCounts, emitted: SideCounts, tag_links: np.ndarray) -> Direction:
    tag_shares = (emitted.tags + 1) / (emitted.tags + 1).sum()
    tag_ratios = (tag_links / tag_shares + _PRIOR_TAG_USES) / (
        given.tags[:, None] + _PRIOR_TAG_USES
    )
    unlinked = (np.maximum(emitted.words - emitted.linked, 0) + 1) / (emitted.words + 2)
    return Direction(
        given_counts=given.words.astype(np.float32),
        inverse_frequencies=(emitted.words.sum() / np.maximum(emitted.words, 1)).astype(np.float32),
        null_ratios=(_NULL_WEIGHT * (unlinked + _MIN_UNLINKED)).astype(np.float32),
        tag_ratios=np.ascontiguousarray(tag_ratios, np.float32),
        jumps=None if emitted.jumps is None else _jump_probabilities(emitted.jumps),
        prior=PRIOR_USES,
        evidence_weight=_EVIDENCE_WEIGHT,
    )


def _jump_probabilities(counts: np.ndarray) -> np.ndarray:
    """Backs off from a word's tag and the one before it, to its own tag, to all words."""
    counts = counts.astype(np.float64)
    jumps = counts.sum(axis=(0, 1), keepdims=True) + 1
    for finer in (counts.sum(axis=0, keepdims=True), counts):
        jumps = finer + _PRIOR_JUMPS * jumps / jumps.sum(axis=2, keepdims=True)
    return jumps / jumps.sum(axis=2, keepdims=True)
