"""Tallies the links into glossaries, and applies the paper's two significance filters."""

import collections
import itertools
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from . import english as english_language
from .blocks import pair_keys
from .corpus import Corpus
from .key_index import KeyIndex
from .links import Links
from .rules import rule_keys, sequence_tags, split_rule_keys
from .source import join_source
from .spans import phrase_spans, word_spans
from .words import Side, Word

_MIN_MEETINGS = 2  # one link is as likely an accident as a translation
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
    words: list[Word]  # the source as it most often stood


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
        return _tally(corpus, spans[kept], weights[kept], self.filters)

    @cached_property
    def phrases(self) -> list[Listing]:
        spans = phrase_spans(self.corpus, self.links, _is_listed(self.corpus.source, self.filters))
        return _tally(self.corpus, spans, np.ones(len(spans)), self.filters)

    @cached_property
    def rules(self) -> list[Rule]:
        return _list_rules(self.corpus, self.links)


def _list_rules(corpus: Corpus, links: Links) -> list[Rule]:
    keys, counts = np.unique(rule_keys(corpus, links.matches), return_counts=True)
    sources, translations = split_rule_keys(keys)
    groups = KeyIndex().add_all(sources)
    totals = np.bincount(groups, counts)[groups]
    return [
        Rule(
            " ".join(sequence_tags(int(sources[k]), corpus.source.tag_set)),
            " ".join(sequence_tags(int(translations[k]), corpus.english.tag_set)),
            float(counts[k] / totals[k]),
            int(counts[k]),
        )
        for k in np.lexsort((-counts, groups, -totals))
    ]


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
    """Groups the spans by their lemmas. The commonest sources come first, then the likeliest."""
    sources = KeyIndex().add_all(_hashes(_lemma_ids(corpus.source), spans[:, 0], spans[:, 1]))
    translations = _hashes(_lemma_ids(corpus.english), spans[:, 2], spans[:, 3])
    groups = KeyIndex().add_all(translations + sources.astype(np.uint64))
    counts = np.bincount(groups)
    members = np.argsort(groups, kind="stable")
    firsts = np.cumsum(counts) - counts
    source_of = sources[members[firsts]]
    totals = np.bincount(sources, weights)[source_of]
    probabilities = np.bincount(groups, weights) / totals
    order = np.lexsort((-probabilities, source_of, -totals))
    order = order[counts[order] >= min(_MIN_MEETINGS, filters.min_count)]

    listings = []
    for _, ranked in itertools.groupby(order.tolist(), source_of.__getitem__):
        mass = 0.0
        for group in ranked:
            if mass >= filters.mass:  # the paper's second filter
                break
            mass += probabilities[group]
            sample = spans[members[firsts[group] :][: min(counts[group], _N_SAMPLES)]].tolist()
            words = _commonest(corpus.source, [span[:2] for span in sample])
            english = _commonest(corpus.english, [span[2:] for span in sample])
            translation = Translation(
                join_source([*words[:-1], words[-1]._replace(tokens=(words[-1].lemma,))]),
                english[0].lemma if len(english) == 1 else english_language.join_english(english),
                float(probabilities[group]),
                int(counts[group]),
                " ".join(word.tag for word in words),
                " ".join(word.tag for word in english),
            )
            listings.append(Listing(translation, words))
    return listings


def _commonest(side: Side, spans: list[list[int]]) -> list[Word]:
    forms = collections.Counter(tuple(side.words(start, end)) for start, end in spans)
    return list(forms.most_common(1)[0][0])
