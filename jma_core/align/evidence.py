"""What suggests a link before any counting: spelling, sound, numbers and the seed dictionary.

Evidence depends on the pair alone, so a saved model finds the same in new text.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..stages.katakana.sounds import similarity
from . import numbers
from .blocks import Block, pair_keys, split_pair_keys
from .corpus import Corpus
from .key_index import KeyIndex
from .source import plain_key
from .words import SentenceWord, Side

_SURE, _LIKELY, _POSSIBLE = 255, 100, 25
_MIN_SIMILARITY = 0.5  # strength grows from here, so that near misses count for little
_MAX_SEED_WORDS = 3  # more is a definition, not a translation
_MAX_NAME_WORDS = 5
_MAX_NAME_LETTERS = 40

# The source words from `start` to `end - 1`, the English words likewise, and the strength.
_Finding = tuple[int, int, int, int, int]
Seed = tuple[str, str, int]  # two keys, and the strength


def read_seeds(pairs: Sequence[Sequence[str]], dictionary: Corpus) -> list[Seed]:
    """`dictionary` is `pairs`, tagged. The parts of a longer entry suggest each other weakly."""
    seeds: dict[tuple[str, str], int] = {}
    for index, (headword, _) in enumerate(pairs):
        source, english = (
            _main_keys(side, index) for side in (dictionary.source, dictionary.english)
        )
        if 0 < len(english) <= _MAX_SEED_WORDS:
            for key in english:
                # Text that was split otherwise may hold the headword as one token.
                seeds[plain_key(headword), key] = _SURE
                for part in source:
                    strength = _SURE if len(source) == 1 else _POSSIBLE
                    seeds[part, key] = max(strength, seeds.get((part, key), 0))
    return [(*keys, strength) for keys, strength in seeds.items()]


def _main_keys(side: Side, index: int) -> list[str]:
    words = side.sentence(index)
    content = [word.key for word in words if word.tag in side.tag_set.content]
    return content or [word.key for word in words[:1]]


def add_evidence(
    corpus: Corpus, blocks: list[Block], table: np.ndarray, seeds: Sequence[Seed]
) -> None:
    by_entry = np.maximum(_loanwords(corpus, table), _known_pairs(corpus, table, seeds))
    finders: list[_Names | _Numbers] = [_Names(corpus), _Numbers(corpus)]
    for block in blocks:
        block.evidence[:] = by_entry[block.entries]
        for finder in finders:
            for pair in finder.pairs_to_search(block):
                cells = block.evidence[block.cell_offsets[pair] : block.cell_offsets[pair + 1]]
                source, english = block.source.sentence(pair), block.english.sentence(pair)
                grid = cells.reshape(len(source), len(english))
                for start, end, first, last, strength in finder.find(source, english):
                    area = grid[start:end, first:last]
                    np.maximum(area, strength, out=area)


def _known_pairs(corpus: Corpus, table: np.ndarray, seeds: Sequence[Seed]) -> np.ndarray:
    source, english = corpus.source.vocabulary.key_numbers, corpus.english.vocabulary.key_numbers
    pairs = {(key, key): _SURE if key.isalnum() else _LIKELY for key in source if key in english}
    pairs |= {(a, b): strength for a, b, strength in seeds if a in source and b in english}
    rows = np.array([source[key] for key, _ in pairs], np.int32)
    columns = np.array([english[key] for _, key in pairs], np.int32)
    strengths = np.array([*pairs.values(), 0], np.uint8)
    return strengths[KeyIndex(pair_keys(rows, columns)).find_all(table)]


def _loanwords(corpus: Corpus, table: np.ndarray) -> np.ndarray:
    source, english = corpus.source.vocabulary, corpus.english.vocabulary
    katakana = {
        source.key_numbers[word.key]: sound
        for word in source.words
        if (sound := corpus.reader.loanword(word))
    }
    latin = {
        english.key_numbers[word.key]: letters
        for word in english.words
        if word.tag in english.tag_set.content
        and 2 < len(letters := word.key.replace("-", "")) <= _MAX_NAME_LETTERS
        and letters.isalpha()
    }
    rows, columns = split_pair_keys(table)
    entries = np.flatnonzero(np.isin(rows, list(katakana)) & np.isin(columns, list(latin)))
    meetings = zip(rows[entries].tolist(), columns[entries].tolist(), strict=True)
    scores = np.fromiter((similarity(katakana[a], latin[b]) for a, b in meetings), float)
    strengths = np.zeros(len(table), np.uint8)
    strengths[entries] = (
        _SURE * (np.maximum(scores - _MIN_SIMILARITY, 0) / (1 - _MIN_SIMILARITY)) ** 2
    )
    return strengths


def _sentences_with(side: Side, is_wanted: np.ndarray) -> np.ndarray:
    return np.unique(side.sentence_ids()[is_wanted[side.word_ids]])


class _Names:
    """Finds English words that spell source words: 足利 as ashikaga, 大 将軍 as taishogun."""

    def __init__(self, corpus: Corpus) -> None:
        self._reader = corpus.reader
        self._spellings: dict[SentenceWord, tuple[str, ...]] = {}
        words = corpus.english.vocabulary.words
        self._names = {word: names for word in words if (names := self._folded_names(word))}
        self._is_name = np.array([word in self._names for word in words], bool)

    def _folded_names(self, word: SentenceWord) -> list[str]:
        """The word and its hyphenated parts. Plain English, like "made", is not taken for まで."""
        if word.tag not in ("NNP", "NNPS", "FW") or len(word.text) > _MAX_NAME_LETTERS:
            return []
        parts = dict.fromkeys([word.text, *word.text.split("-")])
        return [folded for part in parts if len(folded := self._reader.fold(part)) > 1]

    def pairs_to_search(self, block: Block) -> list[int]:
        return _sentences_with(block.english, self._is_name).tolist()

    def find(self, source: list[SentenceWord], english: list[SentenceWord]) -> Iterator[_Finding]:
        for word in source:
            if word not in self._spellings:
                self._spellings[word] = tuple(self._reader.spellings(word))
        sounds = [self._spellings[word] for word in source]
        for j, word in enumerate(english):
            for name in self._names.get(word, ()):
                for i, spellings in enumerate(sounds):
                    if name.startswith(spellings) and (end := _spell_out(name, sounds, i, i)):
                        yield i, end, j, j + 1, _SURE if len(name) > 3 else _POSSIBLE
                    elif len(name) > 3:
                        for spelling in spellings:
                            if len(spelling) > 3 and _is_edge_of_other(name, spelling):
                                yield i, i + 1, j, j + 1, _POSSIBLE


def _spell_out(name: str, sounds: list[tuple[str, ...]], start: int, at: int) -> int:
    """The end of the words from `at` that together spell `name`, or 0."""
    if not name:
        return at
    if at == len(sounds) or at == start + _MAX_NAME_WORDS:
        return 0
    for spelling in sounds[at]:
        if name.startswith(spelling) and (
            end := _spell_out(name[len(spelling) :], sounds, start, at + 1)
        ):
            return end
    return 0


def _is_edge_of_other(a: str, b: str) -> bool:
    return a.startswith(b) or a.endswith(b) or b.startswith(a) or b.endswith(a)


class _Numbers:
    """Finds numbers of equal value: 三十 and 30, 1 억 1 천만 and 110 million, 3 月 and March."""

    def __init__(self, corpus: Corpus) -> None:
        source, english = corpus.source.vocabulary.words, corpus.english.vocabulary.words
        self._numerals = {
            word
            for word in source
            if word.tag in ("数詞", "SN", "NR") and numbers.is_numeral(word.key)
        }
        self._english = {word for word in english if numbers.english_values(word.key)}
        self._is_numeral = np.array([word in self._numerals for word in source], bool)
        self._is_english = np.array([word in self._english for word in english], bool)

    def pairs_to_search(self, block: Block) -> list[int]:
        return np.intersect1d(
            _sentences_with(block.source, self._is_numeral),
            _sentences_with(block.english, self._is_english),
        ).tolist()

    def find(self, source: list[SentenceWord], english: list[SentenceWord]) -> Iterator[_Finding]:
        starts = [j for j, word in enumerate(english) if word in self._english]
        found = list(numbers.english_numbers([word.key for word in english], starts))
        is_numeral = [word in self._numerals for word in source]
        for value, start, end in numbers.source_numbers([word.key for word in source], is_numeral):
            for other, first, last in found:
                if value == other:
                    yield start, end, first, last, _SURE
