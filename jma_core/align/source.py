"""Reads Japanese or Korean sentences as words, through the analyzer."""

import itertools
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..engine.analyzer import Analyzer
from ..engine.constraints import Constraints
from ..engine.queries import best_tokens
from ..lattice.entry import Entry
from ..lattice.tokens import Tokens
from .words import SentenceWord, Side, TagSet, Vocabulary


def plain_key(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()


class SourceReader(ABC):
    """Turns a sentence into the numbers of its words. A subclass knows one language."""

    dictionary: str
    tags: TagSet

    def __init__(self, vocabulary: Vocabulary, analyzer: Analyzer) -> None:
        self.vocabulary = vocabulary
        self.analyzer = analyzer
        self._numbers: dict[tuple[Any, ...], int] = {}

    @abstractmethod
    def word(self, text: str, entry: Entry) -> SentenceWord:
        """The word that one of the analyzer's tokens stands for."""

    @abstractmethod
    def is_inflected(self, entry: Entry) -> bool:
        """Whether given tokens that spell this word together are its stem and ending."""

    @abstractmethod
    def spellings(self, word: SentenceWord) -> Iterable[str]:
        """The ways to write `word` in Latin letters, folded as by `fold`."""

    @staticmethod
    @abstractmethod
    def fold(latin: str) -> str:
        """Evens out the systems of romanisation. Gives "" for what none of them could write."""

    @abstractmethod
    def loanword(self, word: SentenceWord) -> str:
        """`word` in katakana if it may be borrowed from English, or else ""."""

    def joined(self, sentence: list[int]) -> list[int]:
        """Joins neighbours that a glossary should list as one word."""
        return sentence

    def has_sure_lemma(self, side: Side) -> np.ndarray:
        """Marks the words whose lemma a glossary may trust."""
        return np.ones(len(side.word_ids), bool)

    def phrase_edges(self, side: Side) -> tuple[np.ndarray, np.ndarray]:
        """Marks the words that the language lets a phrase start with, and end with."""
        return np.ones(len(side.word_ids), bool), self.has_sure_lemma(side)

    def read_text(self, analysis: Tokens) -> list[int]:
        sentence, text = [], analysis.text
        for start, end, entry in analysis:
            if not (surface := text[start:end]).isspace():
                after_space = start > 0 and text[start - 1].isspace()
                sentence.append(self._number((surface,), entry, after_space))
        return self.joined(sentence)

    def read_tokens(self, tokens: list[str], analysis: Tokens) -> list[int]:
        """Tags the given tokens, which may be cut finer or coarser than the dictionary's words.

        `analysis` is that of the tokens written without spaces.
        """
        sentence = self._fit(tokens, analysis)
        return self.joined(self._force(tokens, analysis) if sentence is None else sentence)

    def _fit(self, tokens: list[str], analysis: Tokens) -> list[int] | None:
        """The sentence, if the analyzer's own words agree with the tokens."""
        sentence, first, at = [], 0, 0
        for start, end, entry in analysis:
            if start != at:
                return None
            last, at = first + 1, at + len(tokens[first])
            while at < end and self.is_inflected(entry):
                last, at = last + 1, at + len(tokens[last])
            if at != end:
                return None
            sentence.append(self._number(tuple(tokens[first:last]), entry))
            first = last
        return sentence if first == len(tokens) else None

    def _force(self, tokens: list[str], analysis: Tokens) -> list[int]:
        """Analyses again, with a boundary after every token but the stems of inflected words."""
        text = analysis.text
        edges = {at: k for k, at in enumerate(itertools.accumulate(map(len, tokens), initial=0))}
        in_words = {
            at
            for start, end, entry in analysis
            if start in edges and end in edges and self.is_inflected(entry)
            for at in range(start + 1, end)
        }
        cuts = [at for at in edges if at not in in_words]
        pieces = list(best_tokens(self.analyzer.engine, text, Constraints(boundaries=cuts))[0])
        sentence, next_piece = [], 0
        for start, end in itertools.pairwise(cuts):
            first_piece = next_piece
            while next_piece < len(pieces) and pieces[next_piece][0] < end:
                next_piece += 1
            given = tuple(tokens[edges[start] : edges[end]])
            if next_piece == first_piece + 1:
                sentence.append(self._number(given, pieces[first_piece][2]))
            else:
                numbers = [
                    self._number((text[a:b],), e) for a, b, e in pieces[first_piece:next_piece]
                ]
                parts = [self.vocabulary.words[number] for number in self.joined(numbers)]
                sentence.append(self.vocabulary.number(self._compound(given, parts)))
        return sentence

    def _number(self, tokens: tuple[str, ...], entry: Entry, after_space: bool = False) -> int:
        analysis = (tokens, entry.feature, after_space)
        number = self._numbers.get(analysis)
        if number is None:
            word = self.word("".join(tokens), entry)._replace(
                tokens=tokens, after_space=after_space
            )
            number = self._numbers[analysis] = self.vocabulary.number(word)
        return number

    def _compound(self, tokens: tuple[str, ...], parts: list[SentenceWord]) -> SentenceWord:
        """One token of several words counts as its stem, without particles and endings."""
        heads = [k for k, part in enumerate(parts) if part.tag in self.tags.content]
        if not heads:
            text = "".join(tokens)
            tag = parts[0].tag if parts else self.tags.names[-1]
            return SentenceWord(
                tokens, plain_key(text), text, tag, "".join(p.reading for p in parts)
            )
        last = heads[-1]
        while last + 1 < len(parts) and parts[last + 1].tag in self.tags.nominal:
            last += 1
        before = "".join(part.text for part in parts[:last])
        reading = "".join(part.reading for part in parts[: last + 1])
        key, lemma = plain_key(before) + parts[last].key, before + parts[last].lemma
        return SentenceWord(tokens, key, lemma, parts[heads[-1]].tag, reading)


def join_source(words: Iterable[SentenceWord]) -> str:
    text = ""
    for word in words:
        is_latin = (edge := text[-1:] + word.text[0]).isascii() and edge.isalpha()
        text += " " * bool(text and (word.after_space or is_latin)) + word.text
    return text
