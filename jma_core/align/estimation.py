"""EM: first for words, then for their order, then for phrases."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..base.progress import progress
from .blocks import Block, split_pair_keys
from .corpus import Corpus
from .expectation import PRIOR_USES, Counts, Expectation, SideCounts, expect
from .priors import by_shared_kanji, can_translate
from .rules import RuleCounts, SequenceCounts
from .word_search import JUMPS_SHAPE
from .words import N_TAGS, Side

PASSES = {
    "phrase": ("words",) * 3 + ("order",) * 3 + ("phrases",) * 2,
    "word": ("words",) * 8,
}
_KANJI_PASSES = (2, 4)  # before these, the meanings of kanji are worked out anew
_MIN_COUNT = 0.01  # smaller counts are dropped from the finished model


def estimate(
    corpus: Corpus, blocks: list[Block], table: np.ndarray, method: str, threads: int
) -> Counts:
    source, english = _count_words(corpus.source), _count_words(corpus.english)
    by_chance = np.outer(source.tags, english.tags) / english.tags.sum()
    counts = Counts(source, english, np.zeros(len(table), np.float32), by_chance, None)
    sequences, possible = None, can_translate(corpus, table)
    imagined = np.zeros(len(table), np.float32)
    with progress("Aligning", len(PASSES[method])) as advance:
        for number, stage in enumerate(PASSES[method]):
            advance(0, stage)
            if stage == "order" and counts.source.jumps is None:
                no_jumps = np.zeros(JUMPS_SHAPE, np.float32)
                counts = replace(
                    counts,
                    source=replace(counts.source, jumps=no_jumps),
                    english=replace(counts.english, jumps=no_jumps),
                )
            if stage == "phrases" and counts.rules is None:
                counts = replace(counts, rules=RuleCounts.none())
                sequences = SequenceCounts(corpus.source), SequenceCounts(corpus.english)
            if number in _KANJI_PASSES:
                imagined[:] = PRIOR_USES * by_shared_kanji(corpus.source, table, counts)
            found = expect(replace(counts, links=counts.links + imagined), blocks, threads)
            counts = _recount(counts, found, table, possible, sequences)
            advance()
    for block in blocks:
        block.shares = None
    counts.links[counts.links < _MIN_COUNT] = 0
    return counts


def _count_words(side: Side) -> SideCounts:
    words = np.bincount(side.key_ids, minlength=len(side.vocabulary.key_numbers))
    tags = np.bincount(side.tag_ids, minlength=N_TAGS)
    return SideCounts(words, np.zeros(len(words), np.float32), tags, None)


def _recount(
    old: Counts,
    expectations: Iterable[tuple[Block, Expectation]],
    table: np.ndarray,
    possible: np.ndarray,
    sequences: tuple[SequenceCounts, SequenceCounts] | None,
) -> Counts:
    """The M-step. Both directions share their counts, which grow where the two agree."""
    links = np.zeros(len(table))
    tag_links = np.zeros(N_TAGS * N_TAGS)
    source_jumps, english_jumps = np.zeros(JUMPS_SHAPE), np.zeros(JUMPS_SHAPE)
    rules, rule_weights = [], []
    for block, found in expectations:
        if sequences is None:
            shares = np.sqrt(found.forward * found.backward, dtype=np.float64)
        else:
            # The directions agree on the phrase, and inside it one word may stand for two.
            shares = np.add(found.forward, found.backward, dtype=np.float64) / 2
        shares *= possible[block.entries]
        block.shares = shares.astype(np.float16)
        np.add.at(links, block.entries, shares)
        tag_links += np.bincount(block.tag_pairs, shares, len(tag_links))
        source_jumps += found.source_jumps
        english_jumps += found.english_jumps
        rules.append(found.rules)
        rule_weights.append(found.rule_weights)

    def side(counts: SideCounts, key_ids: np.ndarray, jumps: np.ndarray) -> SideCounts:
        linked = np.bincount(key_ids, links, len(counts.words)).astype(np.float32)
        is_ordered = counts.jumps is not None
        return replace(
            counts, linked=linked, jumps=jumps.astype(np.float32) if is_ordered else None
        )

    rows, columns = split_pair_keys(table)
    return Counts(
        side(old.source, rows, source_jumps),
        side(old.english, columns, english_jumps),
        links.astype(np.float32),
        tag_links.reshape(N_TAGS, N_TAGS).astype(np.float32),
        sequences
        and RuleCounts.of(np.concatenate(rules), np.concatenate(rule_weights), *sequences),
    )
