"""EM: first for words, then for their order, then for phrases."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy as np

from .._progress import progress
from .blocks import Block, split_pair_keys
from .key_index import KeyIndex
from .phrase_search import LONGEST_PHRASE, Rules, match_phrases
from .rules import RuleCounts, SequenceCounts
from .word_search import JUMPS_SHAPE, Direction, expect_links
from .words import N_TAGS, Side

P = dict(kp=1,kf=1,damp=0,prior=8.0, null=0.15, ev=0.3, geo=0.5, slack=0.02, outside=0.1, beam=5, preempt=1, nw=3, no=3, np=2, temper=1, longer=0.4, mix=1, denom=1.0, js=5.0, loo=1, nullfloor=0.05)


@dataclass(frozen=True)
class SideCounts:
    """What is known of one language's words, by key, and of its tags."""

    words: np.ndarray
    linked: np.ndarray  # how often each word had a link
    tags: np.ndarray
    jumps: np.ndarray | None  # of the other side's position, as this side's words go by


@dataclass(frozen=True)
class Counts:
    """The model's parameters, as the expected counts that they are estimated from."""

    source: SideCounts
    english: SideCounts
    links: np.ndarray  # for each entry of the table of word pairs
    tag_links: np.ndarray
    rules: RuleCounts | None


@dataclass
class Expectation:
    """What the E-step found in one block."""

    forward: np.ndarray
    backward: np.ndarray
    english_jumps: np.ndarray
    source_jumps: np.ndarray
    rules: np.ndarray = field(default_factory=lambda: np.zeros(0, np.uint64))
    rule_weights: np.ndarray = field(default_factory=lambda: np.zeros(0, np.float32))
    matches: np.ndarray = field(default_factory=lambda: np.zeros((0, 5), np.int32))


class Expecter:
    def __init__(self, counts: Counts) -> None:
        self._links = counts.links
        self._forward = _direction(counts.source, counts.english, counts.tag_links, P['K'])
        self._backward = _direction(counts.english, counts.source, counts.tag_links.T, P['K'].T)
        self._rules = None
        if counts.rules is not None:
            lengths = np.arange(LONGEST_PHRASE)
            unseen = P["longer"] ** np.add.outer(lengths, lengths)
            self._rules = Rules(counts.rules.keys, counts.rules.ratios(unseen, P["temper"]), unseen)

    def __call__(self, block: Block) -> Expectation:
        forward, english_jumps = expect_links(block, self._links, self._forward, True)
        backward, source_jumps = expect_links(block, self._links, self._backward, False)
        found = Expectation(forward, backward, english_jumps, source_jumps)
        if self._rules is not None:
            f, b, found.rules, found.rule_weights, found.matches = match_phrases(
                block, forward, backward, self._rules, P["beam"], P["preempt"], P["slack"], P["outside"]
            )
            found.forward += P["mix"] * (f - forward)
            found.backward += P["mix"] * (b - backward)
        return found


def _direction(given: SideCounts, emitted: SideCounts, tag_links: np.ndarray, K=1) -> Direction:
    n_words = max(emitted.words.sum(), 1)
    tag_shares = (emitted.tags + 1) / (emitted.tags + 1).sum()
    tag_ratios = (tag_links / tag_shares + 10) / (given.tags[:, None] + 10)
    tag_ratios = tag_ratios * K
    unlinked = (np.maximum(emitted.words - emitted.linked, 0) + 1) / (emitted.words + 2)
    jumps = None
    if emitted.jumps is not None:
        jumps = emitted.jumps.sum(axis=(0, 1), keepdims=True) + 1
        for counts in (emitted.jumps.sum(axis=0, keepdims=True), emitted.jumps):
            jumps = counts + P["js"] * 10 * jumps / jumps.sum(axis=2, keepdims=True)
        jumps /= jumps.sum(axis=2, keepdims=True)
    return Direction(
        (P["denom"] * given.words + (1 - P["denom"]) * given.linked).astype(np.float32),
        (n_words / np.maximum(emitted.words, 1)).astype(np.float32),
        (P["null"] * (unlinked + P["nullfloor"])).astype(np.float32),
        np.ascontiguousarray(tag_ratios, np.float32),
        jumps,
        P["prior"],
        P["ev"],
    )


def estimate(source: Side, english: Side, blocks: list[Block], table: np.ndarray, method: str) -> Counts:
    def start(side):
        words = np.bincount(side.key_ids, minlength=len(side.vocabulary.key_numbers))
        return SideCounts(words, np.zeros(len(words)), np.bincount(side.tag_ids, minlength=N_TAGS), None)

    s, e = start(source), start(english)
    def kind(t):
        return np.where(t.mask(t.content), 0, np.where(t.mask([n for n in t.names if n in '句点 読点 括弧開 括弧閉 記号 SF SE SSO SSC SC SY . , : ( ) " SYM'.split()]), 2, 1))
    a, b = kind(source.tag_set)[:, None], kind(english.tag_set)[None]
    P['K'] = np.where(a == b, 1, np.where((a == 2) | (b == 2), P['kp'], P['kf']))
    counts = Counts(s, e, np.zeros(len(table), np.float32), np.outer(s.tags, e.tags) / e.tags.sum(), None)
    rows, columns = split_pair_keys(table)
    stages = ["word"] * P["nw"] + ["order"] * P["no"] + ["phrase"] * P["np"]
    if method == "word":
        stages = ["word"] * len(stages)
    sequences = None
    for n, stage in enumerate(stages):
        if stage != "word" and counts.source.jumps is None:
            z = np.zeros(JUMPS_SHAPE)
            counts = replace(counts, source=replace(counts.source, jumps=z), english=replace(counts.english, jumps=z))
        if stage == "phrase" and counts.rules is None:
            counts = replace(counts, rules=RuleCounts.none())
            sequences = SequenceCounts(source), SequenceCounts(english)
        expect = Expecter(counts)
        links = np.zeros(len(table), np.float32)
        tag_links = np.zeros(N_TAGS * N_TAGS)
        sj, ej = np.zeros(JUMPS_SHAPE), np.zeros(JUMPS_SHAPE)
        rk, rw = [], []
        for block in blocks:
            found = expect(block)
            shares = (found.forward * found.backward) ** (P["geo"] if n > 1 else 0.5)
            if P['damp']:
                cells = np.flatnonzero(shares > 0.001); i, j = block.cell_words(cells)
                shares[cells] *= P['K'][block.source.tag_ids[i], block.english.tag_ids[j]] ** P['damp']
            block.shares = shares * np.float32(P["loo"])
            np.add.at(links, block.entries, shares)
            cells = np.flatnonzero(shares > 0.01)
            i, j = block.cell_words(cells)
            tag_links += np.bincount(block.source.tag_ids[i].astype(int) * N_TAGS + block.english.tag_ids[j], shares[cells], N_TAGS * N_TAGS)
            sj += found.source_jumps
            ej += found.english_jumps
            rk.append(found.rules); rw.append(found.rule_weights)
        ordered = stage != "word"
        counts = Counts(
            replace(s, linked=np.bincount(rows, links, len(s.words)), jumps=sj if ordered else None),
            replace(e, linked=np.bincount(columns, links, len(e.words)), jumps=ej if ordered else None),
            links,
            tag_links.reshape(N_TAGS, N_TAGS),
            RuleCounts.of(np.concatenate(rk), np.concatenate(rw), *sequences) if sequences else None,
        )
    return counts
