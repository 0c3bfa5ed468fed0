"""What training expects of a pair of words, apart from their own count.

Each function gives a value for each entry of the table of word pairs.
"""

import re
from collections.abc import Callable

import numpy as np

from ..base.kana import KANJI
from .blocks import pair_keys, split_pair_keys
from .corpus import Corpus
from .english import TAGS
from .expectation import Counts
from .key_index import KeyIndex
from .words import SentenceWord, Side, tag_group

_ARTICLES = tag_group("the a an")
_DETERMINERS = tag_group("連体詞 数詞 接頭辞 MM NR SN")
_GRAMMAR = tag_group("は が を た JKS JKO EP EF")  # English says these by order and inflection
_KANJI = re.compile(f"[{KANJI}]")
_MAX_KANJI = 3  # of one word
_HALF_SAY = 3  # a word seen this often has half the say of a common one in what its kanji mean
_MIN_LINKS = 0.05


def can_translate(corpus: Corpus, table: np.ndarray) -> np.ndarray:
    """Articles, marks and particles are everywhere, and counts alone would pair them wrongly."""
    rows, columns = split_pair_keys(table)
    is_article = _any_word(corpus.english, lambda word: word.key in _ARTICLES)[columns]
    is_determiner = _any_word(corpus.source, lambda word: word.tag in _DETERMINERS)[rows]
    is_conjunction = _any_word(corpus.english, lambda word: word.tag == "CC")[columns]
    is_source_mark = _any_word(corpus.source, _is_punctuation)[rows]
    is_english_mark = _any_word(corpus.english, _is_punctuation)[columns]
    marks_agree = (is_source_mark == is_english_mark) | is_conjunction
    is_grammar = ~_any_word(corpus.source, lambda word: word.tag not in _GRAMMAR)[rows]
    is_content = _any_word(corpus.english, lambda word: word.tag in TAGS.content)[columns]
    return marks_agree & (is_determiner | ~is_article) & ~(is_grammar & is_content)


def _is_punctuation(word: SentenceWord) -> bool:
    return not word.key.strip(",.:;!?、。()[]「」『』\"'“”‘’")


def _any_word(side: Side, test: Callable[[SentenceWord], bool]) -> np.ndarray:
    """For each key, whether one of its words passes."""
    numbers = side.vocabulary.key_numbers
    passes = np.zeros(len(numbers), bool)
    passes[[numbers[word.key] for word in side.vocabulary.words if test(word)]] = True
    return passes


def by_shared_kanji(source: Side, table: np.ndarray, counts: Counts) -> np.ndarray:
    """How often other words with the same kanji give the English: 寺 and 寺院 speak for 山寺."""
    kanji = np.zeros((len(source.vocabulary.key_numbers), _MAX_KANJI), np.int32)
    for number, key in enumerate(source.vocabulary.key_numbers):
        found = [*dict.fromkeys(_KANJI.findall(key))][:_MAX_KANJI]
        kanji[number, : len(found)] = [*map(ord, found)]
    rows, columns = split_pair_keys(table)
    uses = counts.source.words
    says = uses / (uses + _HALF_SAY)
    total_says = np.bincount(kanji.ravel(), np.repeat(says, _MAX_KANJI))
    votes = counts.links * (counts.links > _MIN_LINKS) / (uses + _HALF_SAY)[rows]

    voters = np.flatnonzero(votes)
    index = KeyIndex()
    groups = index.add_all(pair_keys(kanji[rows[voters]], columns[voters, None]).ravel())
    totals = np.append(np.bincount(groups, np.repeat(votes[voters], _MAX_KANJI)), 0)
    shares = np.zeros(len(table), np.float32)
    for characters in kanji.T:
        entries = np.flatnonzero(characters[rows])
        words = rows[entries]
        total = totals[index.find_all(pair_keys(characters[words], columns[entries]))]
        others = total_says[characters[words]] - says[words]
        shares[entries] += np.maximum(total - votes[entries], 0) / (others + 1)
    return shares / np.maximum(np.count_nonzero(kanji, axis=1), 1)[rows]
