"""Tallies the links into glossaries, and applies the paper's two significance filters."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .blocks import pair_keys
from .corpus import Corpus
from .english import join_english
from .english_terms import EnglishTerms
from .key_index import KeyIndex
from .links import Links
from .rules import rule_keys, sequence_tags, split_rule_keys
from .source import join_source
from .spans import phrase_spans, word_spans
from .words import SentenceWord, Side

_MIN_MEETINGS = 2  # one link is as likely an accident as a translation
_MIN_SHARE, _MIN_FUNCTION_SHARE = 0.125, 0.35  # of a word's uses
_N_SAMPLES = 20  # occurrences from which the usual spelling is taken
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)


class Translation(NamedTuple):
    """`probability` is the share of `english` among the weighted links of `source`."""

    source: str
    english: str
    probability: float
    frequency: int
    source_tags: str
    english_tags: str


class Rule(NamedTuple):
    """How often a phrase tagged `source_tags` matched one tagged `english_tags`."""

    source_tags: str
    english_tags: str
    probability: float
    frequency: int


class Filters(NamedTuple):
    min_count: int  # of each source word in the corpus
    mass: float  # of a source's translation probability that is listed


class Listing(NamedTuple):
    translation: Translation
    words: list[SentenceWord]  # the source as it most often stood
    places: list[int]  # where some of its uses start, in words


@dataclass
class Glossaries:
    corpus: Corpus
    links: Links
    filters: Filters

    @cached_property
    def words(self) -> list[Listing]:
        corpus, links = self.corpus, self.links
        if len(links.matches):
            links = _weighed_by_words(corpus, links)
        spans, weights = word_spans(corpus, links)
        kept = _is_listed(corpus.source, self.filters)[spans[:, 0]]
        ids = _lemma_ids(corpus.source)
        n_uses = np.bincount(ids)[ids]
        return [
            listing
            for listing in _tally(corpus, spans[kept], weights[kept], self.filters)
            if not _is_chance(corpus, listing.translation, n_uses[listing.places[0]])
        ]

    @cached_property
    def phrases(self) -> list[Listing]:
        spans = phrase_spans(self.corpus, self.links, _is_listed(self.corpus.source, self.filters))
        return _tally(self.corpus, spans, np.ones(len(spans)), self.filters)

    @cached_property
    def rules(self) -> list[Rule]:
        return _list_rules(self.corpus, self.links, self.filters)


def _is_chance(corpus: Corpus, translation: Translation, n_uses: int) -> bool:
    """A word's many uses meet some English twice by chance, and "in" or "his" more often."""
    share = translation.frequency / n_uses
    if corpus.english.tag_set.content.isdisjoint(translation.english_tags.split()):
        return share < _MIN_FUNCTION_SHARE
    return share < _MIN_SHARE and translation.frequency <= _MIN_MEETINGS + 1


def _list_rules(corpus: Corpus, links: Links, filters: Filters) -> list[Rule]:
    keys, counts = np.unique(rule_keys(corpus, links.matches), return_counts=True)
    sources, translations = split_rule_keys(keys)
    groups = KeyIndex().add_all(sources)
    totals = np.bincount(groups, counts)[groups]
    return [
        Rule(
            " ".join(sequence_tags(int(sources[k]), corpus.source.tag_set)),
            " ".join(sequence_tags(int(translations[k]), corpus.english.tag_set)),
            probability,
            int(counts[k]),
        )
        for k, probability in _significant(groups, counts, counts, filters)
        if totals[k] >= filters.min_count
    ]


def _significant(
    sources: np.ndarray, weights: np.ndarray, counts: np.ndarray, filters: Filters
) -> Iterator[tuple[int, float]]:
    """Yields the index and probability of each translation that passes the paper's second filter.

    The commonest sources come first, and each one's likeliest translation.
    """
    totals = np.bincount(sources, weights)[sources]
    probabilities = weights / totals
    order = np.lexsort((-probabilities, sources, -totals))
    order = order[counts[order] >= min(_MIN_MEETINGS, filters.min_count)]
    for _, ranked in itertools.groupby(order.tolist(), sources.__getitem__):
        mass = 0.0
        for index in ranked:
            if mass >= filters.mass:
                break
            mass += probabilities[index]
            yield index, float(probabilities[index])


def _weighed_by_words(corpus: Corpus, links: Links) -> Links:
    """Position alone can make a link sure. Such English goes as readily with other words."""
    english = corpus.english.key_ids[links.english]
    groups = KeyIndex().add_all(pair_keys(corpus.source.key_ids[links.source], english))
    n_uses = np.bincount(corpus.english.key_ids)[english]
    shares = np.bincount(groups, links.probabilities)[groups] / (n_uses + 1)
    return replace(links, probabilities=links.probabilities * np.sqrt(shares))


def _lemma_ids(side: Side) -> np.ndarray:
    numbers: dict[str, int] = {}
    ids = [numbers.setdefault(word.lemma.lower(), len(numbers)) for word in side.vocabulary.words]
    return np.array(ids, np.int64)[side.word_ids]


def _is_listed(side: Side, filters: Filters) -> np.ndarray:
    """Content words, but for figures, that pass the paper's first filter."""
    ids = _lemma_ids(side)
    has_letter = side.passes(lambda word: any(map(str.isalpha, word.key)))
    is_frequent = np.bincount(ids)[ids] >= filters.min_count
    return side.has_tag(side.tag_set.content) & has_letter & is_frequent


def _hashes(ids: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    hashes = np.zeros(len(starts), np.uint64)
    for k in range(int((ends - starts).max(initial=0))):
        longer = np.flatnonzero(starts + k < ends)
        mixed = (hashes[longer] + ids[starts[longer] + k].astype(np.uint64) + 1) * _HASH_FACTOR
        hashes[longer] = mixed ^ mixed >> np.uint64(32)
    return hashes


def _tally(
    corpus: Corpus, spans: np.ndarray, weights: np.ndarray, filters: Filters
) -> list[Listing]:
    """Groups the spans by their lemmas."""
    sources = KeyIndex().add_all(_hashes(_lemma_ids(corpus.source), spans[:, 0], spans[:, 1]))
    translations = _hashes(_lemma_ids(corpus.english), spans[:, 2], spans[:, 3])
    groups = KeyIndex().add_all(translations + sources.astype(np.uint64))
    counts = np.bincount(groups)
    members = np.argsort(groups, kind="stable")
    firsts = np.cumsum(counts) - counts
    terms, listings = EnglishTerms(corpus.english), []
    source_of, group_weights = sources[members[firsts]], np.bincount(groups, weights)
    for group, probability in _significant(source_of, group_weights, counts, filters):
        uses = members[firsts[group] : firsts[group] + counts[group]]
        sample = spans[uses[:: 1 + len(uses) // _N_SAMPLES]]
        words = corpus.source.commonest(sample[:, :2].tolist())
        english = terms.usual(sample[:, 2:].tolist(), words)
        translation = Translation(
            join_source([*words[:-1], words[-1]._replace(tokens=(words[-1].lemma,))]),
            join_english(english),
            probability,
            int(counts[group]),
            " ".join(word.tag for word in words),
            " ".join(word.tag for word in english),
        )
        # English that the source quotes is no term, unless it is a name.
        if translation.source != translation.english or not translation.source.islower():
            listings.append(Listing(translation, words, sample[:, 0].tolist()))
    return listings
