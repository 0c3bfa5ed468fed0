"""What the lists say of each katakana word, and of English."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from ...stages.katakana.codes import fold
from ...stages.katakana.sound_index import SoundIndex
from ...stages.katakana.sounds import sounds_of_english
from ...stages.katakana.spelling import MAX_PIECE_CHARS
from .lists import Expression, plain_english

# A kind of fact about a word and the list that tells it, such as ("piece", 0).
Fact = tuple[str, int]
# Each fact with the logarithm of its count.
Profile = tuple[tuple[Fact, float], ...]
N_FREQUENCIES = 12
N_CLASSES = 3 * N_FREQUENCIES
# Two words may be seen with a space between them (1) or a hyphen (2).
N_LINKS = 3
N_JOININGS = N_LINKS * (N_CLASSES + 1)
_MAX_SPELLINGS = 3
_MAX_GUESS_STEPS = 2
_ALL_LISTS = -1


class Evidence:
    """A new run is in no list. So that training sees the same, a run's own facts can be hidden."""

    def __init__(
        self, splits: Sequence[Sequence[Expression]], word_lists: Sequence[Mapping[str, float]]
    ) -> None:
        self._splits = [{item.text: item for item in reversed(items)} for items in splits]
        self._word_lists = word_lists
        self._facts: dict[str, dict[Fact, float]] = defaultdict(lambda: defaultdict(float))
        self._spellings: dict[str, Counter[str]] = defaultdict(Counter)
        for text in {text: None for source in (*self._splits, *word_lists) for text in source}:
            for word, fact, count in self._facts_from(text):
                self._facts[word][fact] += count
            for word, english in self._spellings_from(text):
                self._spellings[word][english] += 1
        self.profiles = {
            word: _profile(facts)
            for word, facts in self._facts.items()
            if len(word) <= MAX_PIECE_CHARS
        }
        self.english = {word: _commonest(counts) for word, counts in self._spellings.items()}
        self._variants: dict[bytes, list[str]] = defaultdict(list)
        for word in self.profiles:
            self._variants[fold(word)].append(word)

    def facts_of_variants(self, word: str, with_itself: bool = False) -> tuple[Fact, ...]:
        others = [w for w in self._variants.get(fold(word), ()) if with_itself or w != word]
        return tuple(sorted({fact for other in others for fact, _ in self.profiles[other]}))

    def without(self, texts: Collection[str]) -> tuple[dict[str, Profile], dict[str, list[str]]]:
        """The profiles and the English that change when the lists lose these runs."""
        facts: dict[str, dict[Fact, float]] = {}
        spellings: dict[str, Counter[str]] = {}
        for word, fact, count in (fact for text in texts for fact in self._facts_from(text)):
            facts.setdefault(word, self._facts[word].copy())[fact] -= count
        for word, english in (pair for text in texts for pair in self._spellings_from(text)):
            spellings.setdefault(word, self._spellings[word].copy())[english] -= 1
        return (
            {word: _profile(counts) for word, counts in facts.items()},
            {word: _commonest(counts) for word, counts in spellings.items()},
        )

    def _facts_from(self, text: str) -> Iterator[tuple[str, Fact, float]]:
        for source, expressions in enumerate(self._splits):
            if text in expressions:
                pieces = expressions[text].pieces
                yield text, ("alone" if len(pieces) == 1 else "compound", source), 1
                for at, piece in enumerate(pieces if len(pieces) > 1 else ()):
                    yield piece, ("piece", source), 1
                    yield piece, ("later" if at else "first", _ALL_LISTS), 1
                break  # an earlier list is trusted more
        for source, counts in enumerate(self._word_lists):
            if text in counts:
                yield text, ("listed", source), counts[text]

    def _spellings_from(self, text: str) -> set[tuple[str, str]]:
        return {
            (piece, plain_english(english).replace("-", "").replace("'", ""))
            for expressions in self._splits
            if text in expressions
            for piece, english in zip(*expressions[text], strict=False)
        }


def is_word(profile: Profile) -> bool:
    return bool(profile) and all(kind != "compound" for (kind, _), _ in profile)


def is_settled(profile: Profile) -> bool:
    """Whether a list of splits has the word by itself, so that the model need not be asked."""
    return any(kind == "alone" for (kind, _), _ in profile)


def _profile(facts: Mapping[Fact, float]) -> Profile:
    # Rounded, so that many words share a profile.
    return tuple(
        (
            fact,
            round(math.log(count) / 2) / 2 if fact[0] == "listed" else round(math.log2(count)) / 2,
        )
        for fact, count in sorted(facts.items())
        if count > 0
    )


def _commonest(counts: Mapping[str, int]) -> list[str]:
    ranked = sorted((-count, word) for word, count in counts.items() if count > 0)
    return [word for _, word in ranked[:_MAX_SPELLINGS]]


class English:
    """English words, each with a class: how many lists without counts have it, and its frequency.

    Lists with counts come from raw text, and are full of slips. So where there are others,
    only the others' words are looked up by sound.
    """

    def __init__(self, word_lists: Sequence[Mapping[str, float]]) -> None:
        n_lists: Counter[str] = Counter()
        shares: dict[str, float] = {}
        self.links: dict[tuple[str, str], int] = {}
        for entries in word_lists:
            counts: dict[str, float] = {}
            for entry, count in entries.items():
                if not entry.isalpha():
                    self._add_links(entry)
                if " " not in entry and len(word := entry.replace("-", "")) > 1:
                    counts[word] = max(counts.get(word, 0), count)
            total = sum(counts.values())
            if not total:
                n_lists.update(counts.keys())
            for word, count in counts.items() if total else ():
                shares[word] = max(shares.get(word, 0), count / total)
        self.classes = {
            word: min(n_lists[word], 2) * N_FREQUENCIES + _frequency(shares.get(word, 0))
            for word in {**n_lists, **shares}
        }
        self._by_sound = {
            sounds: word
            for word in sorted(n_lists or shares, key=lambda word: (self.classes[word], word))
            if len(word) > 2 and (sounds := sounds_of_english(word))
        }
        ordered = sorted(self._by_sound)
        self.sounds = b"".join(sounds + b"\n" for sounds in ordered)
        self.sound_classes = np.array([self.classes[self._by_sound[s]] for s in ordered], np.uint8)
        self.index = SoundIndex(self.sounds, self.sound_classes)
        self._guesses: dict[str, str | None] = {}

    def _add_links(self, entry: str) -> None:
        for pair in itertools.pairwise(entry.replace("-", " ").split()):
            link = 2 if "-".join(pair) in entry else 1
            self.links[pair] = max(self.links.get(pair, 0), link)

    def joining(self, head: str, tail: str) -> int:
        """N_LINKS × (1 + the class of the two as one word, if they make one) + their link."""
        return N_LINKS * (1 + self.classes.get(head + tail, -1)) + self.links.get((head, tail), 0)

    def spellings(self, katakana: str, attested: list[str]) -> list[str]:
        """Adds the word that the katakana sounds like to those that glosses gave it."""
        if katakana not in self._guesses:
            sounds = self.index.nearest_sounds(katakana, _MAX_GUESS_STEPS)
            self._guesses[katakana] = self._by_sound[sounds] if sounds else None
        guess = self._guesses[katakana]
        return [*attested, guess] if guess and guess not in attested else attested


def _frequency(share: float) -> int:
    """Two steps for each power of ten, from once in a billion words."""
    return min(int(2 * math.log10(max(share * 1e9, 1))), N_FREQUENCIES - 1)
