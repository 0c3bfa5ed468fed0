"""Finds where a model has unlearnt the dictionary, in unlabelled text of other kinds.

A corpus of news and encyclopedia text teaches that は is a particle and that さ follows nouns, and
never shows はずれ or 話さない. The dictionary's costs know better, so where they are sure and the
model disagrees, their words become labels for a second round of training.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..._batches import batches_of
from ...dictionary.lexicon import Lexicon
from ...lattice.graph import Graph
from ...lattice.marginals import Marginals
from ...lattice.tokens import Tokens
from ..corpora import Sentence, Word
from .model import TEMPERATURE

_MIN_CONFIDENCE = 0.9
_MIN_PRECISION = 0.85
_MAX_REPEATS = 3
_MAX_ANCHORS = 20_000
_MAX_LINE_CHARACTERS = 2000
_N_CONTEXT_TOKENS = 3
# The dictionary is at its best on words with hiragana, and at its worst on new nouns.
_has_hiragana = re.compile("[ぁ-ゖ]").search


def find_anchors(
    lines: Iterable[str], sentences: Sequence[Sentence], plain: Lexicon, trained: Lexicon
) -> list[Sentence]:
    doubtful = _doubtful_words(sentences, plain)
    repeats: Counter[tuple[tuple[str, str], ...]] = Counter()
    anchors = []
    for texts in batches_of(line for line in lines if len(line) <= _MAX_LINE_CHARACTERS):
        both = plain.searcher.tokens_of_all(texts), trained.searcher.tokens_of_all(texts)
        for tokens, rival in zip(*both, strict=True):
            confidences = None
            for first, stop in _disagreements(tokens, rival):
                disputed = [tokens[index] for index in range(first, stop)]
                names = tuple((tokens.text[start:end], entry.tag) for start, end, entry in disputed)
                if (
                    repeats[names] == _MAX_REPEATS
                    or any(entry.is_unknown for _, _, entry in disputed)
                    or not any(_has_hiragana(surface) for surface, _ in names)
                    or not doubtful.isdisjoint(names)
                ):
                    continue
                if confidences is None:
                    graph = Graph(plain.tables, plain.entries, tokens.text)
                    confidences = Marginals(graph, TEMPERATURE).confidences(tokens)
                if min(confidences[first:stop]) >= _MIN_CONFIDENCE:
                    repeats[names] += 1
                    anchors.append(_excerpt(tokens, first, stop))
        if len(anchors) >= _MAX_ANCHORS:
            break
    return anchors


def _doubtful_words(sentences: Sequence[Sentence], plain: Lexicon) -> set[tuple[str, str]]:
    """Returns the spellings and tags that the labels show the dictionary to be wrong about."""
    n_found: Counter[tuple[str, str]] = Counter()
    n_right: Counter[tuple[str, str]] = Counter()
    for sentence in sentences:
        if not sentence.is_partial:
            tags = {(word.start, word.end): word.tag for word in sentence.words}
            for start, end, entry in plain.searcher.tokens(sentence.text):
                name = sentence.text[start:end], entry.tag
                n_found[name] += 1
                n_right[name] += tags.get((start, end), "") in (None, entry.tag)
    return {name for name, n in n_found.items() if n_right[name] < _MIN_PRECISION * n}


def _disagreements(tokens: Tokens, rival: Tokens) -> Iterator[tuple[int, int]]:
    """Yields the ranges of tokens, between shared boundaries, that the rival has otherwise."""
    rivals = {end: (start, entry.tag) for start, end, entry in rival}
    first = 0
    for index, (start, end, entry) in enumerate(tokens):
        if end in rivals:
            if first < index or rivals[end] != (start, entry.tag):
                yield first, index + 1
            first = index + 1


def _excerpt(tokens: Tokens, first: int, stop: int) -> Sentence:
    origin = tokens[max(first - _N_CONTEXT_TOKENS, 0)][0]
    text = tokens.text[origin : tokens[min(stop + _N_CONTEXT_TOKENS, len(tokens)) - 1][1]]
    disputed = (tokens[index] for index in range(first, stop))
    words = [
        Word(start - origin, end - origin, tokens.text[start:end], entry.tag)
        for start, end, entry in disputed
    ]
    return Sentence(text, words)
