"""Finds the stretches of words that translate each other, for the glossaries.

A span is a row of (start, end, English start, English end), in words from the corpus's start.
"""

from collections.abc import Iterator

import numpy as np

from .corpus import Corpus
from .links import Links
from .words import Side, tag_group

_MAX_MATCHES = 4  # a glossary's phrase is made of up to this many neighbouring matches
_MAX_WORDS = 8
_PREFIXES = tag_group("接頭辞 XPN")
_ENGLISH_NAMES = tag_group("NNP NNPS")
_PREDICATES = tag_group("動詞 形容詞 VV VA")
_ADVERBS = tag_group("副詞 MAG")
_BEFORE_VERBS = tag_group("は が を に で も て 格助詞 接続助詞 JKS JKC JKO JKB JKQ JX EC EF MAG")
_POSTPOSITIONS = tag_group(
    "대하다 위하다 통하다 비하다 의하다 인하다 관하다 因る 就く 於く"
)  # verbs in form
NOT_TERMS = tag_group("들 達 等 御 さん 君 様 氏 씨 님")  # plurals and politeness make no new term


def word_spans(corpus: Corpus, links: Links) -> tuple[np.ndarray, np.ndarray]:
    """Returns each content word with the run of English that it is linked to, and a weight.

    English that two words share translates their compound, and neither part.
    """
    kept = _carries_meaning(corpus, links)
    rows, columns, weights = links.source[kept], links.english[kept], links.probabilities[kept]
    if not len(rows):
        return np.zeros((0, 4), np.int64), weights
    firsts = np.flatnonzero(np.diff(rows, prepend=-1))
    lasts = np.append(firsts[1:], len(rows)) - 1
    spans = np.stack([rows[firsts], rows[firsts] + 1, columns[firsts], columns[lasts] + 1], axis=1)
    is_shared = np.logical_or.reduceat(np.bincount(columns)[columns] > 1, firsts)
    weights = np.maximum.reduceat(weights, firsts)
    kept = ~is_shared & (columns[lasts] - columns[firsts] == lasts - firsts)
    kept &= corpus.reader.has_sure_lemma(corpus.source)[spans[:, 0]]
    # The Middle of Middle East is half a name, unless another word stands for the rest.
    is_name = corpus.english.has_tag(_ENGLISH_NAMES)
    is_left_over = np.append(is_name & (np.bincount(columns, minlength=len(is_name)) == 0), False)
    kept &= _is_whole(corpus.english, is_name, spans[:, 2], spans[:, 3]) | ~(
        is_left_over[spans[:, 2] - 1] | is_left_over[spans[:, 3]]
    )
    return spans[kept], weights[kept]


def phrase_spans(corpus: Corpus, links: Links, is_listed: np.ndarray) -> np.ndarray:
    """Returns the runs of matches that make a whole phrase of listed words, in both languages."""
    source, english = corpus.source, corpus.english
    kept = _carries_meaning(corpus, links) | english.has_tag(["NOT"])[links.english]
    rows, columns = links.source[kept], links.english[kept]
    is_content = source.has_tag(source.tag_set.content)
    is_nominal = source.has_tag(source.tag_set.nominal)
    is_english_content = english.has_tag(english.tag_set.content)
    is_linked = np.bincount(columns, minlength=len(is_english_content)) > 0

    spans = np.concatenate([np.zeros((0, 4), np.int64), *_runs(corpus, links.matches)])
    _trim(spans[:, :2], is_content | is_nominal)
    _trim(spans[:, 2:], is_english_content | is_linked)
    lengths = spans[:, 1::2] - spans[:, ::2]
    spans = spans[(lengths[:, 0] > 1) & (lengths[:, 1] > 0) & (lengths.max(axis=1) <= _MAX_WORDS)]
    spans = spans[np.lexsort(spans.T[::-1])]
    spans = spans[np.diff(spans, axis=0, prepend=-1).any(axis=1)]

    start, end, english_start, english_end = spans.T
    can_start, can_end = corpus.reader.phrase_edges(source)
    is_translated = np.bincount(rows, minlength=len(is_content)) > 0
    is_stray = is_content & ~(is_listed & is_translated) | _is_mark(source)
    is_english_stray = is_english_content & ~is_linked | _is_mark(english)
    # A verb that gives only a name is the tail of one that was cut wrongly: 루비 + 살다, Ruby.
    is_name = _sums(~english.has_tag(["FW", *_ENGLISH_NAMES]), english_start, english_end) == 0
    return spans[
        (_sums(is_stray, start, end) == 0)
        & (_sums(is_english_stray, english_start, english_end) == 0)
        & _stands_alone(source, start, end)
        & ~(source.has_tag(_PREDICATES)[end - 1] & is_name)
        & can_start[start]
        & can_end[end - 1]
        & _is_whole(english, english.has_tag(_ENGLISH_NAMES), english_start, english_end)
        & ~english.passes(lambda word: word.key.startswith(("'", "n't")))[english_start]
        & _links_stay_inside(rows, columns, len(is_content), spans)
        & _links_stay_inside(columns, rows, len(is_linked), spans[:, [2, 3, 0, 1]])
    ]


def _stands_alone(source: Side, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Whether each range reads as a phrase of two words or more, and not as a fragment."""
    is_content = source.has_tag(source.tag_set.content)
    is_nominal = source.has_tag(source.tag_set.nominal)
    is_adverb = source.has_tag(_ADVERBS)
    is_postposition = source.passes(lambda word: word.key in _POSTPOSITIONS)
    counts = (is_content | is_nominal) & source.passes(lambda word: word.key not in NOT_TERMS)
    # Cut from its negation, 行かなければならない would be listed as 行かなければなる.
    is_negated = _sums(source.has_tag(["ない"]), ends, np.minimum(ends + 2, len(counts))) > 0
    # What stands before a closing noun must modify it: 영국에서 부동산 is two halves of a clause.
    places = np.arange(len(counts))
    before_noun = np.maximum.accumulate(np.where(is_nominal, -1, places))[ends - 1]
    awaits_verb = source.has_tag(_BEFORE_VERBS)[before_noun] & (before_noun >= starts)
    return (
        (_sums(counts, starts, ends) > 1)
        & (is_content | source.has_tag(_PREFIXES))[starts]
        & ~(is_postposition[starts] | is_postposition[ends - 1])
        & (is_adverb[starts] | ~is_adverb[ends - 1])
        & (is_nominal[ends - 1] | ~is_negated)
        & ~(is_nominal[ends - 1] & awaits_verb)
        & _is_whole(source, is_nominal, starts, ends)
    )


def _carries_meaning(corpus: Corpus, links: Links) -> np.ndarray:
    """Marks content words' links to content words, or else to any word: 만약 is "if"."""
    source, english = corpus.source, corpus.english
    to_content = english.has_tag(english.tag_set.content)[links.english]
    has_content = (np.bincount(links.source, to_content) > 0)[links.source]
    to_word = ~_is_mark(english)[links.english]
    from_content = source.has_tag(source.tag_set.content)[links.source]
    return from_content & (to_content | to_word & ~has_content)


def _runs(corpus: Corpus, matches: np.ndarray) -> Iterator[np.ndarray]:
    """Yields the spans of neighbouring matches that enclose no other match or content word."""
    sentences = corpus.source.sentence_ids()[matches[:, 0]]
    is_taken = []
    for side, (starts, ends) in ((corpus.source, matches.T[:2]), (corpus.english, matches.T[2:])):
        size = len(side.tag_ids) + 1
        depths = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(ends, minlength=size))
        is_taken.append(side.has_tag(side.tag_set.content) | (depths[:-1] > 0))
    for n in range(1, min(_MAX_MATCHES, len(matches)) + 1):
        runs = np.stack([matches[k : len(matches) - n + 1 + k] for k in range(n)])
        kept = sentences[: runs.shape[1]] == sentences[n - 1 :]
        edges: list[np.ndarray] = []
        for k in range(2):
            starts, ends = runs[:, :, 2 * k], runs[:, :, 2 * k + 1]
            edges += starts.min(axis=0), ends.max(axis=0)
            kept &= _sums(is_taken[k], edges[-2], edges[-1]) == (ends - starts).sum(axis=0)
        yield np.stack(edges, axis=1)[kept]


def _trim(ranges: np.ndarray, can_be_edge: np.ndarray) -> None:
    places = np.concatenate([[-1], np.flatnonzero(can_be_edge), [len(can_be_edge)]])
    n_before = np.concatenate([[0], np.cumsum(can_be_edge)])
    ranges[:, 0] = places[n_before[ranges[:, 0]] + 1]
    ranges[:, 1] = places[n_before[ranges[:, 1]]] + 1


def _is_whole(side: Side, is_part: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Whether each range ends where a compound does, or at least at a space."""
    continues = np.append(
        is_part & np.roll(is_part, 1) & side.passes(lambda w: not w.after_space), False
    )
    continues[side.offsets] = False
    return ~continues[starts] & ~continues[ends]


def _links_stay_inside(
    own: np.ndarray, opposite: np.ndarray, n_words: int, spans: np.ndarray
) -> np.ndarray:
    lowest, highest = np.full(n_words, np.iinfo(np.int64).max), np.full(n_words, -1)
    np.minimum.at(lowest, own, opposite)
    np.maximum.at(highest, own, opposite)
    stays = np.ones(len(spans), bool)
    for k in range(_MAX_WORDS):
        words = np.minimum(spans[:, 0] + k, spans[:, 1] - 1)
        stays &= (lowest[words] >= spans[:, 2]) & (highest[words] < spans[:, 3])
    return stays


def _sums(values: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    up_to = np.concatenate([[0], np.cumsum(values)])
    return up_to[ends] - up_to[starts]


def _is_mark(side: Side) -> np.ndarray:
    """Punctuation, but for what may stand inside a name."""
    return side.passes(
        lambda word: word.key not in ("・", "&") and not any(map(str.isalnum, word.key))
    )
