"""Finds the nodes of a lattice that fit a sentence's labels, however few those are."""

from collections import defaultdict

import numpy as np

from ...base.kana import has_kanji, to_katakana
from ...dictionary.hybrid.features import BEGIN, END, INSIDE, SINGLE
from ...lattice.entries import EntryTable
from ...lattice.entry import Entry
from ..corpora import Ruby, Sentence, Word

WORD_ROLE = 4


def allowed_nodes(
    sentence: Sentence, nodes: np.ndarray, is_present: np.ndarray, entries: EntryTable
) -> np.ndarray:
    """A label that no path could fit is loosened, so that the rest of the sentence still counts."""
    start, end, role = nodes["start"], nodes["end"], nodes["role"]
    opens, closes = (role != INSIDE) & (role != END), (role != BEGIN) & (role != INSIDE)
    size = len(sentence.text) + 1
    is_cut, is_joined, can_cut = np.zeros((3, size), bool)
    is_cut[list(sentence.boundaries)] = is_joined[list(sentence.no_boundaries)] = True
    can_cut[start[opens]] = can_cut[end[closes]] = True
    is_cut &= can_cut

    allowed = is_present.copy()
    firsts = np.searchsorted(start, np.arange(size)).tolist()
    for word in sentence.words:
        inside = slice(firsts[word.start], firsts[word.end])
        fitting = _fitting(word, nodes[inside], is_present[inside], entries)
        if fitting is None:
            is_joined[word.start + 1 : word.end] = False
        else:
            allowed[inside] = fitting
    for ruby in sentence.rubies:
        overlapping = np.flatnonzero((start < ruby.end) & (end > ruby.start))
        words = overlapping[allowed[overlapping] & (role[overlapping] == WORD_ROLE)]
        if spelling_it := _spelling_ruby(ruby, sentence.text, nodes, words.tolist(), entries):
            allowed[overlapping] = False
            allowed[spelling_it] = True
    cuts_before = np.concatenate([[0], np.cumsum(is_cut)])
    return (
        allowed
        & (cuts_before[end] == cuts_before[start + 1])
        & np.where(closes, ~is_joined[end], ~is_cut[end])
    )


def _fitting(
    word: Word, nodes: np.ndarray, is_present: np.ndarray, entries: EntryTable
) -> list[bool] | None:
    """Marks the best ways to make the word from the nodes that start in it, if there is any."""
    ways: dict[tuple[int, bool], list[int]] = defaultdict(list)  # by entry, and whether a chain
    chain_ends: dict[int, int] = {}
    columns = (nodes[name].tolist() for name in ("start", "end", "role", "entry"))
    for index, (start, end, role, entry) in enumerate(zip(*columns, strict=True)):
        if role in (WORD_ROLE, SINGLE):
            if start == word.start and end == word.end and is_present[index]:
                ways[entry, False].append(index)
        elif (start == word.start if role == BEGIN else chain_ends.get(entry) == start) and (
            end == word.end
        ) == (role == END):
            ways[entry, True].append(index)
            chain_ends[entry] = end
    ranks = {
        way: _rank(word, entries[way[0]])
        for way in ways
        if not way[1] or chain_ends[way[0]] == word.end
    }
    if not ranks:
        return None
    best = max(ranks.values())
    chosen = {index for way, rank in ranks.items() if rank == best for index in ways[way]}
    return [index in chosen for index in range(len(nodes))]


def _rank(word: Word, entry: Entry) -> tuple[bool, ...]:
    """A known word is wanted over an unknown one with its tag, since it has a lemma and reading."""
    return (
        word.tag in (None, entry.tag),
        not entry.is_unknown,
        word.inflection_form in (None, entry.inflection_form),
        word.inflection_form is None or word.lemma in (None, entry.lemma),
        word.reading in (None, entry.reading),
    )


def _spelling_ruby(
    ruby: Ruby, text: str, nodes: np.ndarray, words: list[int], entries: EntryTable
) -> list[int]:
    """Returns the words that lie in some sequence whose readings spell the ruby."""
    steps = []  # a node, and the (place in the text, place in the ruby) before and after it
    reached = {(ruby.start, 0)}
    for index in words:
        start, end = int(nodes["start"][index]), int(nodes["end"][index])
        reading = entries[int(nodes["entry"][index])].reading or ""
        for part in _without_context(reading, text[start : ruby.start], text[ruby.end : end]):
            for at in range(len(ruby.reading)):
                before = max(start, ruby.start), at
                if before in reached and ruby.reading.startswith(part, at):
                    after = min(end, ruby.end), at + len(part)
                    reached.add(after)
                    steps.append((index, before, after))
    useful, spelling_it = {(ruby.end, len(ruby.reading))}, []
    for index, before, after in reversed(steps):
        if after in useful:
            useful.add(before)
            spelling_it.append(index)
    return spelling_it


def _without_context(reading: str, before: str, after: str) -> list[str]:
    """Returns what may be left of a word's reading without the text outside the ruby."""
    if has_kanji(before):
        starts = list(range(1, len(reading)))
    else:
        starts = [len(before)] if reading.startswith(to_katakana(before)) else []
    if has_kanji(after):
        ends = list(range(1, len(reading)))
    else:
        ends = [len(reading) - len(after)] if reading.endswith(to_katakana(after)) else []
    return [reading[start:end] for start in starts for end in ends if start < end]
