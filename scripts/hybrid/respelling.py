"""Makes sentences that the corpora lack from those that they have: in kana, or with new words."""

import itertools
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator

from agreement import excerpt
from texts import Span, sentence_of

from jma_core import Analyzer
from jma_core.base.kana import has_kanji, to_hiragana
from jma_core.dictionary.hybrid.extension import identities_of
from jma_core.dictionary.hybrid.supplement import IN_KANA, AddedWord, open_supplement
from jma_core.training.corpora import Sentence

_MAX_KANA_CHARACTERS = 24
_COMMON_BAND = 7
_DROPPED = ("は", "が", "を")
_INTENSIFIERS = [
    "まじ",
    "ほんと",
    "めっちゃ",
    "めちゃ",
    "すごい",
    "ちょい",
    "わりと",
    "やっぱ",
    "ガチ",
]


def _replaced(sentence: Sentence, spellings: dict[int, str]) -> tuple[str, list[Span]]:
    """Takes new spellings by the words' indices."""
    text, spans, at = "", [], 0
    for index, word in enumerate(sentence.words):
        text += sentence.text[at : word.start]
        surface = spellings.get(index, word.surface)
        spans.append((len(text), len(text) + len(surface), word.tag or "*"))
        text, at = text + surface, word.end
    return text + sentence.text[at:], spans


class Respeller:
    """Takes sentences in the units of the dictionary that it is made for."""

    def __init__(self, dictionary: str) -> None:
        self._analyzer = Analyzer(dictionary, "mecab")
        self._lexicon = self._analyzer.engine.lexicon
        self._random = random.Random(0)
        supplement = open_supplement(self._lexicon.dictionary)
        assert supplement is not None
        self._supplement = supplement
        self._added = {word.surface for word in supplement.words if word.origin == IN_KANA}

    def _entries(self, sentence: Sentence) -> Iterator[tuple[int, int]]:
        """Yields the index and the entry id of each word that MeCab finds too."""
        found = {
            (start, end, entry.tag): entry.id
            for start, end, entry in self._lexicon.searcher.tokens(sentence.text)
        }
        for index, word in enumerate(sentence.words):
            if (key := (word.start, word.end, word.tag)) in found:
                yield index, found[key]

    def _in_kana(self, sentence: Sentence, is_hiragana: bool) -> dict[int, str]:
        """Leaves out spellings that the dictionary lacks, which would teach it to invent words."""
        spellings = {}
        for index, entry_id in self._entries(sentence):
            entry = self._lexicon.entries[entry_id]
            if entry.reading and has_kanji(sentence.words[index].surface):
                kana = to_hiragana(entry.reading) if is_hiragana else entry.reading
                homographs = map(self._lexicon.entries.__getitem__, self._lexicon.lookup(kana))
                if kana in self._added or any(other.tag == entry.tag for other in homographs):
                    spellings[index] = kana
        return spellings

    def common_kana_words(self) -> list[AddedWord]:
        """Returns the dictionary's common nouns, verbs, adjectives and adverbs in hiragana."""
        lexicon, words, names = self._lexicon, [], []
        for surface in lexicon.dictionary.words.keys()[0]:
            if len(surface) > 2 and max(surface) < "ァ" and min(surface) >= "ぁ":
                index = min(lexicon.lookup(surface), key=lambda index: lexicon.word(index)[2])
                entry = lexicon.entries[index]
                if entry.pos in ("NOUN", "VERB", "ADJ", "ADV") and "非自立" not in entry.tag:
                    words.append(AddedWord(surface, entry.feature, *lexicon.word(index)[:3]))
                    names.append((surface, entry.tag))
        is_common = self._supplement.bands_of(identities_of(names)) >= _COMMON_BAND
        return list(itertools.compress(words, is_common))

    def in_hiragana(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        for sentence in sentences:
            if len(sentence.text) <= _MAX_KANA_CHARACTERS:
                spellings = self._in_kana(sentence, True)
                if len(spellings) > 1:
                    yield sentence_of(*_replaced(sentence, spellings))

    def with_a_noun_in_kana(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        for sentence in sentences:
            spellings = self._in_kana(sentence, self._random.random() < 0.7)
            nouns = [index for index in spellings if "一般" in (sentence.words[index].tag or "")]
            if nouns:
                index = self._random.choice(nouns)
                yield excerpt(*_replaced(sentence, {index: spellings[index]}), index)

    def with_new_words(
        self, sentences: Iterable[Sentence], words: Iterable[AddedWord]
    ) -> Iterator[Sentence]:
        """Puts each word in the place of one of its class: most are in no corpus."""
        places = defaultdict(list)
        for sentence in sentences:
            for index, entry_id in self._entries(sentence):
                places[self._lexicon.word(entry_id)[0]].append((sentence, index))
        for word in words:
            if word.left_id in places:
                sentence, index = self._random.choice(places[word.left_id])
                yield excerpt(*_replaced(sentence, {index: word.surface}), index)


def as_spoken(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Drops particles and the punctuation between sentences, and puts in intensifiers."""
    chance = random.Random(0)
    for sentence in sentences:
        words, spellings = sentence.words, {}
        for index, (before, word, after) in enumerate(zip(words, words[1:], words[2:]), 1):  # noqa: B905
            if before.end != word.start or word.end != after.start:
                continue
            first, last = before.tag or "", after.tag or ""
            if last.startswith(("助", "補助", "接尾")) or not last:
                continue
            if word.surface in _DROPPED and first.startswith(("名詞-普通", "代名詞")):
                # Two nouns in one script would read as a compound.
                if not (last.startswith("名詞") and before.surface[-1] >= "ァ" <= after.surface[0]):
                    spellings[index] = ""
            elif word.surface in "、。！" and first.startswith(("助", "感動詞")):
                spellings[index] = ""
        text, spans = _replaced(sentence, spellings)
        spans = [span for span in spans if span[0] < span[1]]
        if spellings:
            yield sentence_of(text, spans)
        places = [
            index
            for index, (start, _, tag) in enumerate(spans)
            if tag.startswith(("名詞-普通", "形", "接頭"))
            and "助動詞" not in tag
            and (not start or spans[index - 1][1] == start and spans[index - 1][2][:2] == "助詞")
        ]
        if places:
            index, added = chance.choice(places), chance.choice(_INTENSIFIERS)
            at, n = spans[index][0], len(added)
            moved = [(start + n, end + n, tag) for start, end, tag in spans[index:]]
            spans = [*spans[:index], (at, at + n, "*"), *moved]
            yield excerpt(text[:at] + added + text[at:], spans, index)


def with_commas(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Writes commas for 、, and in numbers, where ipadic tags them as it does digits."""
    for sentence in sentences:
        for index, word in enumerate(sentence.words):
            if word.surface == "、":
                yield excerpt(*_replaced(sentence, {index: ","}), index)
            elif word.surface.isdecimal() and len(word.surface) < 4 and word.tag:
                text, spans = _replaced(sentence, {index: f"{word.surface},{index % 10}00"})
                edges = word.start, word.end, word.end + 1, word.end + 4
                spans[index : index + 1] = [(*pair, word.tag) for pair in itertools.pairwise(edges)]
                yield excerpt(text, spans, index + 1)
