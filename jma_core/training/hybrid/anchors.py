"""Finds where a model has unlearnt the dictionary, in unlabelled text of other kinds.

A corpus of news and encyclopedia text teaches that は is a particle and that さ follows nouns, and
never shows はずれ or 話さない. The dictionary's costs know better, so where they are sure and the
model disagrees, their words become labels for a second round of training.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...base.batches import batches_of
from ...base.kana import has_hiragana
from ...dictionary.hybrid.model import TEMPERATURE
from ...dictionary.lexicon import Lexicon
from ...lattice.entry import Entry
from ...lattice.graph import Graph
from ...lattice.marginals import Marginals
from ...lattice.tokens import Tokens
from ..corpora import Sentence, Word

_MIN_CONFIDENCE = 0.9
_MIN_PRECISION = 0.85
_MIN_CORRECTIONS = 30  # of one tag to another: that many show a habit of the corpus
_MAX_REPEATS = 3
_MAX_ANCHORS = 15_000
_MAX_LINE_CHARACTERS = 2000
_N_CONTEXT_TOKENS = 3

Name = tuple[str, str]  # a spelling and a tag


class _Judge:
    """Knows what the labelled sentences show the dictionary to be right and wrong about."""

    def __init__(self, sentences: Sequence[Sentence], plain: Lexicon) -> None:
        n_found: Counter[Name] = Counter()
        n_right: Counter[Name] = Counter()
        self._corrections: Counter[tuple[str, str | None]] = Counter()
        for sentence in (sentence for sentence in sentences if not sentence.is_partial):
            tags = {(word.start, word.end): word.tag for word in sentence.words}
            for start, end, entry in plain.searcher.tokens(sentence.text):
                name, wanted = (sentence.text[start:end], entry.tag), tags.get((start, end), "")
                n_found[name] += 1
                n_right[name] += wanted in (None, entry.tag)
                self._corrections[entry.tag, wanted] += 1
        self._doubtful = {name for name, n in n_found.items() if n_right[name] < _MIN_PRECISION * n}
        self._seen = n_found.keys()

    def trusts(self, names: tuple[Name, ...], rival: Entry, has_same_span: bool) -> bool:
        """`rival` is the last of the words that the model has in their place."""
        if has_same_span and self._corrections[names[0][1], rival.tag] >= _MIN_CORRECTIONS:
            return False
        # The dictionary is also sure of the rare pieces into which it cuts a word that it lacks.
        if rival.is_unknown and len(names) > 1 and not all(name in self._seen for name in names):
            return False
        # It is at its best on words with hiragana, and at its worst on new nouns.
        return self._doubtful.isdisjoint(names) and any(has_hiragana(text) for text, _ in names)


def find_anchors(
    lines: Iterable[str], sentences: Sequence[Sentence], plain: Lexicon, trained: Lexicon
) -> list[Sentence]:
    judge = _Judge(sentences, plain)
    repeats: Counter[tuple[Name, ...]] = Counter()
    anchors = []
    for texts in batches_of(line for line in lines if len(line) <= _MAX_LINE_CHARACTERS):
        both = plain.searcher.tokens_of_all(texts), trained.searcher.tokens_of_all(texts)
        for tokens, rival in zip(*both, strict=True):
            confidences = None
            for first, stop, rival_entry, has_same_span in _disagreements(tokens, rival):
                disputed = [tokens[index] for index in range(first, stop)]
                names = tuple((tokens.text[start:end], entry.tag) for start, end, entry in disputed)
                if (
                    repeats[names] == _MAX_REPEATS
                    or any(entry.is_unknown for _, _, entry in disputed)
                    or not judge.trusts(names, rival_entry, has_same_span)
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


def _disagreements(tokens: Tokens, rival: Tokens) -> Iterator[tuple[int, int, Entry, bool]]:
    """Yields each range of tokens that the rival has otherwise, and its last word there."""
    rivals = {end: (start, entry) for start, end, entry in rival}
    first = 0
    for index, (start, end, entry) in enumerate(tokens):
        if end in rivals:
            rival_start, rival_entry = rivals[end]
            has_same_span = first == index and rival_start == start
            if not has_same_span or rival_entry.tag != entry.tag:
                yield first, index + 1, rival_entry, has_same_span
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
