"""Scores lemmas and readings against labelled sentences."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from ...base.kana import has_kana_or_kanji, has_kanji, sound_of
from ...dictionary.system import SystemDictionary
from ..corpora import Ruby, Sentence, Word


class Predicted(Protocol):
    @property
    def surface(self) -> str: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def lemma(self) -> str | None: ...
    @property
    def norm(self) -> str | None: ...
    @property
    def reading(self) -> str | None: ...
    @property
    def pronunciation(self) -> str | None: ...
    @property
    def lemma_reading(self) -> str | None: ...


class Mistake(NamedTuple):
    text: str
    wanted: str
    found: str


@dataclass
class Accuracy:
    n_right: int = 0
    n_all: int = 0
    mistakes: Counter[Mistake] = field(default_factory=Counter)

    def add(self, text: str, wanted: str, found: str) -> None:
        self.n_all += 1
        self.n_right += wanted == found
        if wanted != found:
            self.mistakes[Mistake(text, wanted, found)] += 1

    @property
    def share(self) -> float | None:
        return self.n_right / self.n_all if self.n_all else None


class LemmaScorer:
    """Each figure counts the labels that it needs, and is None if there were none.

    `unidic` says which spellings are heteronyms. Without it, none is.
    """

    def __init__(self, unidic: SystemDictionary | None = None) -> None:
        self._unidic = unidic
        self._is_heteronym: dict[str, bool] = {}
        self.base_forms = Accuracy()
        self.lemmas = Accuracy()
        self.heteronyms = Accuracy()
        self.readings = Accuracy()  # of the words, as spelled
        self.sentence_readings = Accuracy()
        self.word_readings = Accuracy()
        self._by_reading: dict[tuple[str, str], Accuracy] = defaultdict(Accuracy)

    @property
    def mean_over_readings(self) -> float | None:
        """Word readings, with each reading of each spelling counting the same."""
        shares = [accuracy.share or 0.0 for accuracy in self._by_reading.values()]
        return sum(shares) / len(shares) if shares else None

    def add(self, predicted: Sequence[Predicted], gold: Sentence) -> None:
        self.add_words(predicted, gold.words)
        rubies = gold.rubies or [
            Ruby(word.start, word.end, word.reading)
            for word in gold.words
            if word.reading and "/" not in word.reading and has_kanji(word.surface)
        ]
        for ruby in rubies:
            if gold.rubies and (ruby.start, ruby.end) == (0, len(gold.text)):
                said = "".join(map(_said, predicted))
                self.sentence_readings.add(gold.text, sound_of(ruby.reading), sound_of(said))
            else:
                self._add_ruby(predicted, gold.text, ruby)

    def add_words(self, predicted: Sequence[Predicted | Word], gold: Sequence[Word]) -> None:
        by_span = {(word.start, word.end): word for word in predicted}
        for word in gold:
            if has_kana_or_kanji(word.surface):
                self._add_word(by_span.get((word.start, word.end)), word)

    def _add_word(self, found: Predicted | Word | None, word: Word) -> None:
        if word.reading:
            self.readings.add(word.surface, word.reading, found and found.reading or "-")
        if word.lemma:
            self.base_forms.add(word.surface, word.lemma, found and found.lemma or "-")
        if not (word.norm and word.lemma_reading):
            return
        wanted = f"{word.norm} {word.lemma_reading}"
        given = f"{found.norm} {found.lemma_reading}" if found else "-"
        self.lemmas.add(word.surface, wanted, given)
        if found and self.is_heteronym(word):
            self.heteronyms.add(word.surface, wanted, given)

    def _add_ruby(self, predicted: Sequence[Predicted], text: str, ruby: Ruby) -> None:
        words = [word for word in predicted if word.start < ruby.end and word.end > ruby.start]
        spelling, wanted, found = text[ruby.start : ruby.end], sound_of(ruby.reading), "-"
        if words:
            # A ruby leaves out the kana round its kanji.
            before, after = text[words[0].start : ruby.start], text[ruby.end : words[-1].end]
            wanted = sound_of(before + ruby.reading + after)
            if not has_kanji(before + after):
                found = sound_of("".join(word.reading or word.surface for word in words))
        self.word_readings.add(spelling, wanted, found)
        self._by_reading[spelling, ruby.reading].add(spelling, wanted, found)

    def is_heteronym(self, word: Word) -> bool:
        spelling = word.surface
        if self._unidic is None or "固有名詞" in (word.tag or ""):
            return False
        if spelling not in self._is_heteronym:
            words, profile = self._unidic.words, self._unidic.profile
            indices = words.lookup(spelling) if has_kanji(spelling) else ()
            entries = [profile.entry(words.feature(index)) for index in indices]
            readings = {entry.lemma_reading for entry in entries if entry.pos != "PROPN"}
            self._is_heteronym[spelling] = len(readings - {None}) > 1
        return self._is_heteronym[spelling]


def _said(word: Predicted) -> str:
    sounds = (word.pronunciation, word.reading, word.surface)
    return next(sound for sound in sounds if sound is not None)
