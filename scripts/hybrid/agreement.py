"""Makes partly labelled sentences from the places where several analyzers agree."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from texts import PEERS, Span, analyses, open_peer, sentence_of, texts_of

from jma_core.base.kana import KANJI
from jma_core.dictionary.lexicon import Lexicon
from jma_core.training.corpora import Sentence

ANY_TAG = "*"
_PUNCTUATION = frozenset("、。！？「」")
_DRAWN_OUT = frozenset("ー〜～ぁぃぅぇぉ")
_MIN_PRECISION = 0.85
_MAX_REPEATS = 5
_N_CONTEXT_WORDS = 3
_MAX_PIECES = 4
_is_japanese = re.compile(f"[ぁ-ゖァ-ヺ{KANJI}][ぁ-ゖァ-ヺー{KANJI}]*").fullmatch
_is_katakana = re.compile("[ァ-ヺー]+").fullmatch
_is_one_script = re.compile(f"[ァ-ヺー]+|[{KANJI}]+").fullmatch

Analyses = Sequence[list[Span]]  # one for each of PEERS


def excerpt(text: str, spans: Sequence[Span], index: int) -> Sentence:
    """Cuts out a word with its neighbours, of which the outermost stay unlabelled."""
    low, high = index - _N_CONTEXT_WORDS, index + 1 + _N_CONTEXT_WORDS
    origin = spans[low][0] if low > 0 else 0
    limit = spans[high - 1][1] if high < len(spans) else len(text)
    inner = spans[low + 1 if low > 0 else 0 : high - 1 if high < len(spans) else None]
    return sentence_of(
        text[origin:limit], [(start - origin, end - origin, tag) for start, end, tag in inner]
    )


class Agreement:
    """Two votes in three make a word, and all its voters a tag.

    The analyzers share their habits, so what the labelled sentences often deny does not count.
    """

    def __init__(self, labelled: Iterable[Sentence], new_words: set[str], work: Path) -> None:
        self._new_words, self._work = new_words, work
        peers = [open_peer(name) for name in PEERS]
        n_offered: Counter[tuple[str, ...]] = Counter()
        n_denied: Counter[tuple[str, ...]] = Counter()
        for sentence in labelled:
            text, tags = sentence.text, {(w.start, w.end): w.tag for w in sentence.words}
            votes = Counter(span for peer in peers for span in peer(text))
            spans = sorted(span for span, n in votes.items() if n > 1)
            for (start, end, tag), after in itertools.zip_longest(spans, spans[1:]):
                surface = text[start:end]
                claims = {}
                if tags.get((start, end)):
                    claims[surface, tag] = tags[start, end] == tag
                if (start, end) in tags or sentence.boundaries.intersection(range(start + 1, end)):
                    claims[surface,] = (start, end) in tags
                if after and (end in sentence.boundaries or end in sentence.no_boundaries):
                    claims[surface, "|", text[after[0] : after[1]]] = end in sentence.boundaries
                n_offered.update(claims.keys())
                n_denied.update(claim for claim, holds in claims.items() if not holds)
        self._doubtful = {
            claim for claim, n in n_denied.items() if n > (1 - _MIN_PRECISION) * n_offered[claim]
        }

    def lines(self, corpus: str, first: int, step: int) -> Iterator[tuple[str, Analyses]]:
        opinions = (analyses(peer, corpus, self._work, slice(first, None, step)) for peer in PEERS)
        texts = list(texts_of(corpus).values())[first::step]
        return zip(texts, zip(*opinions, strict=True), strict=True)

    def spans(self, text: str, opinions: Analyses) -> list[Span]:
        offers: dict[tuple[int, int], list[str]] = {}
        for spans in opinions:
            for start, end, tag in spans:
                offers.setdefault((start, end), []).append(tag)
        agreed = sorted(place for place, tags in offers.items() if len(tags) > 1)
        unsure: set[tuple[int, int]] = set()
        whole = []
        for index, (start, end) in enumerate(agreed):
            surface = text[start:end]
            if (
                not (_is_japanese(surface) or surface in _PUNCTUATION)
                or text[end : end + 1] in _DRAWN_OUT
                or (surface,) in self._doubtful
                or offers[start, end][0].startswith("記号")
            ):
                unsure.add((start, end))
            for stop, (_, last) in enumerate(agreed[index + 1 : index + _MAX_PIECES], index + 2):
                if text[start:last] in self._new_words:
                    unsure.update(agreed[index:stop])
                    if (start, last) in offers and (not whole or whole[-1][1] <= start):
                        whole.append((start, last, ANY_TAG))
            for after in agreed[index + 1 : index + 2]:
                if after[0] == end and self._is_unsure_cut(surface, text[end : after[1]]):
                    unsure.update([(start, end), after])
        for start, end in self._new_words_in_dispute(text, offers, agreed):
            unsure.update(place for place in agreed if place[0] < end and place[1] > start)
            if all(last <= start or first >= end for first, last, _ in whole):
                whole.append((start, end, ANY_TAG))
        spans = whole
        for start, end in agreed:
            if (start, end) not in unsure:
                tag, *others = set(offers[start, end])
                is_unsure = others or (text[start:end], tag) in self._doubtful
                spans.append((start, end, ANY_TAG if is_unsure else tag))
        return sorted(spans)

    def _new_words_in_dispute(
        self, text: str, offers: Iterable[tuple[int, int]], agreed: list[tuple[int, int]]
    ) -> Iterator[tuple[int, int]]:
        """Yields those that one analyzer knows, while the others cut them in two ways."""
        for start, end in offers:
            if end - start > 2 and text[start:end] in self._new_words:
                inside = [(first, last) for first, last in agreed if first < end and last > start]
                n_covered = sum(last - first for first, last in inside)
                if n_covered < end - start and all(start <= a and b <= end for a, b in inside):
                    yield start, end

    def _is_unsure_cut(self, before: str, after: str) -> bool:
        """All of them cut a word that they lack into short pieces."""
        if (before, "|", after) in self._doubtful:
            return True
        if _is_katakana(before + after):
            return min(len(before), len(after)) < 3
        return len(before + after) == 2 and bool(_is_one_script(before + after))

    def sample(self, corpus: str, n_lines: int, first: int = 0) -> list[Sentence]:
        step = len(texts_of(corpus)) // n_lines
        lines = self.lines(corpus, first, step)
        sentences = (sentence_of(text, self.spans(text, opinions)) for text, opinions in lines)
        return [sentence for sentence in sentences if sentence.words]

    def disputed(self, lexicon: Lexicon, first: int, step: int) -> Iterator[Sentence]:
        """Yields, of every `step`th line, those that the lexicon analyses as none of them does."""
        # On Wikipedia the model knows better than they do, from its corpus.
        for corpus in "chat", "stories", "textbook":
            for text, opinions in self.lines(corpus, first, step):
                tokens = list(lexicon.searcher.tokens(text))
                if [(start, end, entry.tag) for start, end, entry in tokens] not in opinions:
                    # It is also better at words that no list has.
                    guessed = {
                        at
                        for start, end, entry in tokens
                        if entry.is_unknown and _is_one_script(text, start, end)
                        for at in range(start, end)
                    }
                    spans = self.spans(text, opinions)
                    sure = (s for s in spans if s[0] not in guessed and s[1] - 1 not in guessed)
                    yield sentence_of(text, sure)


def confirmed(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """A made-up sentence may read better another way, so two analyzers must cut it as labelled."""
    peers = [open_peer(name) for name in PEERS]
    for sentence in sentences:
        labelled = {(word.start, word.end) for word in sentence.words}
        if sum(labelled <= {span[:2] for span in peer(sentence.text)} for peer in peers) > 1:
            yield sentence


def mistakes(lexicon: Lexicon, sentences: Iterable[Sentence]) -> list[Sentence]:
    """Returns excerpts around the labels that a model goes against, a few of each kind."""
    repeats: Counter[tuple[object, ...]] = Counter()
    excerpts = []
    for sentence in sentences:
        text, covered = sentence.text, 0
        tags = {(start, end): entry.tag for start, end, entry in lexicon.searcher.tokens(text)}
        for index, word in enumerate(sentence.words):
            found = tags.get((word.start, word.end))
            if index >= covered and not (found and word.tag in (found, None)):
                name = word.surface, word.tag, found or text[max(word.start - 1, 0) : word.end + 1]
                repeats[name] += 1
                if repeats[name] <= _MAX_REPEATS:
                    spans = [(w.start, w.end, w.tag or ANY_TAG) for w in sentence.words]
                    excerpts.append(excerpt(text, spans, index))
                    covered = index + _N_CONTEXT_WORDS
    return excerpts
