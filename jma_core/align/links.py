"""Turns the posteriors into links."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from .blocks import Block
from .corpus import Corpus
from .expectation import Expectation
from .words import N_TAGS, Side, tag_group

_MIN_PROBABILITY = 0.3  # of the mean of the two directions
# Full stops, brackets and quotation marks translate only each other. A comma may be "and".
_MARKS = tag_group('句点 括弧開 括弧閉 SF SSO SSC . ( ) "')


@dataclass(frozen=True)
class Links:
    """Places count words from the start of the corpus. All arrays are in the source's order."""

    source: np.ndarray
    english: np.ndarray
    probabilities: np.ndarray
    matches: np.ndarray  # phrase pairs, as rows of (start, end, English start, English end)


def choose_links(corpus: Corpus, expectations: Iterable[tuple[Block, Expectation]]) -> Links:
    is_source_mark, is_english_mark = (
        side.tag_set.mask(_MARKS) for side in (corpus.source, corpus.english)
    )
    can_link = np.equal.outer(is_source_mark, is_english_mark).ravel()
    places = np.zeros(0, np.int64)
    parts = [(places, places, np.zeros(0, np.float32), np.zeros((0, 4), np.int64))]
    for block, found in expectations:
        source_at = corpus.source.offsets[block.first_pair :]
        english_at = corpus.english.offsets[block.first_pair :]
        probabilities = (found.forward + found.backward) / 2
        cells = np.flatnonzero(probabilities > _MIN_PROBABILITY)
        cells = cells[can_link[block.tag_pairs[cells]]]
        rows, columns = block.cell_words(cells)
        pairs = found.matches[:, :1]
        matches = np.hstack(
            [found.matches[:, 1:3] + source_at[pairs], found.matches[:, 3:] + english_at[pairs]]
        )
        parts.append((rows + source_at[0], columns + english_at[0], probabilities[cells], matches))
    source, english, probabilities, matches = map(np.concatenate, zip(*parts, strict=True))
    return Links(source, english, probabilities, matches[np.argsort(matches[:, 0])])


def token_links(corpus: Corpus, links: Links) -> Iterator[list[tuple[int, int, float]]]:
    """Yields each pair's (source token, English token, probability), counted within the pair."""
    source = corpus.source
    first_links = np.searchsorted(links.source, np.arange(len(source.word_ids) + 1))
    n_links = np.diff(first_links)
    n_tokens = np.array([len(word.tokens) for word in source.vocabulary.words], int)
    n_tokens = n_tokens[source.word_ids]
    heads = np.repeat(_heads(source, n_links > 0), n_tokens)
    tokens = np.repeat(np.arange(len(heads)), n_links[heads])
    ends = np.cumsum(n_links[heads])
    chosen = (first_links[heads + 1] - ends)[tokens] + np.arange(len(tokens))

    token_offsets = np.concatenate([[0], np.cumsum(n_tokens)])[source.offsets]
    cuts = np.searchsorted(tokens, token_offsets)
    rows = tokens - np.repeat(token_offsets[:-1], np.diff(cuts))
    columns = links.english[chosen] - np.repeat(corpus.english.offsets[:-1], np.diff(cuts))
    probabilities = links.probabilities[chosen]
    for start, end in zip(cuts[:-1].tolist(), cuts[1:].tolist(), strict=True):
        arrays = (rows[start:end], columns[start:end], probabilities[start:end])
        yield list(zip(*(array.tolist() for array in arrays), strict=True))


def _heads(source: Side, is_linked: np.ndarray) -> np.ndarray:
    """The word whose links each word takes: an ending with none of its own takes its stem's."""
    tag_set = source.tag_set
    can_follow = np.zeros((N_TAGS, N_TAGS), bool)
    for tag, before in tag_set.followers.items():
        can_follow[tag_set.number(tag)] = tag_set.mask(before)
    follows = can_follow[source.tag_ids, np.roll(source.tag_ids, 1)] & ~is_linked
    follows[source.offsets[:-1][source.lengths() > 0]] = False
    return np.maximum.accumulate(np.where(follows, 0, np.arange(len(follows))))
