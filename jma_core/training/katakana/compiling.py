"""Adds trained weights up into the decoder's tables: the content of a model file.

Scores are integers, in steps of `unit`.

    ngrams, ngram_scores   7 bits a kana; [n-gram, 1 - its offset from the kana, F L S]
    presplit_scores        [length of the dictionary's piece, place in it, F L S]
    words, shared          sorted words in codes, each ended by 0, less the kana that it shares
                           with the one before
    profile_of, profiles   a word's row: its score in the four places, and as the head and the tail
                           of a joined word; whether it is a word; whether it is settled; the score
                           of an unlisted variant, as a piece and as the whole run
    unlisted               [place, length]
    n_english, english     the numbers of each word's English spellings
    n_tails, tails, joinings   for each spelling, those that follow it in a word or a phrase
    joined_scores          [whether the piece is the whole run, `English.joining`]
    sounds, sound_classes  English words, for the SoundIndex
    sound_scores           see `features.sound`
"""

import functools
import itertools
import os
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from ...stages.katakana.codes import encode, fold
from ...stages.katakana.spelling import MAX_PIECE_CHARS
from . import features
from .evidence import N_CLASSES, N_JOININGS, Fact, Profile, is_settled, is_word
from .examples import Examples
from .features import MIN_HEARD_CHARS, N_DISTANCES, N_HEARD_LENGTHS, N_PLACES, WHOLE, Features

_UNIT = 1 / 8
_Score = Callable[[Features], float]


def compile_model(examples: Examples, weights: np.ndarray) -> dict[str, Any]:
    n_kana_weights = 3 * len(examples.kana_features)
    named = dict(zip(examples.index.numbers, weights[n_kana_weights:].tolist(), strict=True))

    def score(values: Features) -> float:
        return sum(named.get(name, 0) * value for name, value in values.items())

    def table(function: Callable[..., Features], *shape: int) -> np.ndarray:
        return _steps([score(function(*at)) for at in np.ndindex(shape)]).reshape(shape)

    def unlisted(place: int, length: int) -> Features:
        return features.piece((), length, place) | features.label_pairs(length, place)

    has_dictionary = examples.whole_pieces or examples.dictionary_feature != "none"
    words = sorted(examples.evidence.profiles) if has_dictionary else []
    return {
        "unit": _UNIT,
        "presplit": examples.dictionary_feature,
        **_kana_tables(examples.kana_features, _steps(weights[:n_kana_weights]).reshape(3, -1).T),
        **_word_tables(words, examples, score),
        "unlisted": table(unlisted, N_PLACES, MAX_PIECE_CHARS + 1),
        **_joined_tables(words, examples),
        "joined_scores": table(features.joined, 2, N_JOININGS),
        "sounds": examples.english.sounds,
        "sound_classes": examples.english.sound_classes,
        "sound_scores": table(features.sound, 2, 3, N_HEARD_LENGTHS, N_CLASSES, N_DISTANCES),
    }


def _steps(scores: Any) -> np.ndarray:
    return np.round(np.asarray(scores, float) / _UNIT).clip(-32767, 32767).astype(np.int16)


def _narrow(numbers: Any) -> np.ndarray:
    numbers = np.asarray(numbers, np.int64)
    return numbers.astype(np.min_scalar_type(numbers.max(initial=0)))


def _kana_tables(names: np.ndarray, scores: np.ndarray) -> dict[str, Any]:
    presplit_scores = np.zeros(((MAX_PIECE_CHARS + 1) * MAX_PIECE_CHARS, 3), np.int16)
    presplit_scores[-1 - names[names < 0]] = scores[names < 0]
    kept = (names >= 0) & scores.any(1)
    ngrams, rows = np.unique(names[kept] // 8, return_inverse=True)
    ngram_scores = np.zeros((len(ngrams), 5, 3), np.int16)
    ngram_scores[rows, names[kept] % 8] = scores[kept]
    return {
        "ngrams": ngrams.astype(np.uint32),
        "ngram_scores": ngram_scores,
        "presplit_scores": presplit_scores,
    }


def _word_tables(words: list[str], examples: Examples, score: _Score) -> dict[str, Any]:
    @functools.cache
    def shared_scores(profile: Profile, length: int) -> list[float]:
        return [
            score(features.piece(profile, length, place) | features.label_pairs(length, place))
            for place in range(N_PLACES)
        ] + [score(features.joined_part(profile, length, is_tail)) for is_tail in (False, True)]

    @functools.cache
    def variant_scores(facts: tuple[Fact, ...], n_folded: int) -> list[float]:
        return [score(features.variants(facts, n_folded, is_whole)) for is_whole in (False, True)]

    evidence, rows = examples.evidence, []
    for word in words:
        profile = evidence.profiles[word]
        row = [*shared_scores(profile, len(word)), is_word(profile), is_settled(profile)]
        n_folded = len(fold(word))
        row += variant_scores(evidence.facts_of_variants(word, with_itself=True), n_folded)
        if len(word) >= MIN_HEARD_CHARS and (facts := evidence.facts_of_variants(word)):
            for place in range(N_PLACES):
                row[place] += variant_scores(facts, n_folded)[place == WHOLE]
        if ("word", word) in examples.index.numbers:
            for place in range(N_PLACES):
                row[place] += score(features.word(word, place))
        rows.append(row)
    profiles, profile_of = np.unique(_steps(rows).reshape(-1, 10), axis=0, return_inverse=True)
    shared = [len(os.path.commonprefix(pair)) for pair in zip(["", *words], words, strict=False)]
    return {
        "words": b"".join(encode(word[n:]) + b"\0" for word, n in zip(words, shared, strict=True)),
        "shared": np.array(shared, np.uint8),
        "profiles": profiles.T,  # by column, which packs tighter
        "profile_of": _narrow(profile_of.ravel()),
    }


def _joined_tables(words: list[str], examples: Examples) -> dict[str, Any]:
    english_of = [
        examples.english.spellings(word, examples.evidence.english.get(word, [])) for word in words
    ]
    spellings = {spelling for spellings in english_of for spelling in spellings}
    english = examples.english
    halves = ((word[:cut], word[cut:]) for word in english.classes for cut in range(1, len(word)))
    joined = {
        (head, tail, english.joining(head, tail))
        for head, tail in itertools.chain(halves, english.links)
        if head in spellings and tail in spellings
    }
    uses = Counter(part for head, tail, _ in joined for part in (head, tail))
    numbers = {part: at for at, part in enumerate(sorted(uses, key=lambda p: (-uses[p], p)))}
    rows = sorted((numbers[head], numbers[tail], joining) for head, tail, joining in joined)
    heads, tails, joinings = np.array(rows, np.int64).reshape(-1, 3).T
    numbered = [[numbers[part] for part in parts if part in numbers] for parts in english_of]
    return {
        "n_english": np.array([len(parts) for parts in numbered], np.uint8),
        "english": _narrow([part for parts in numbered for part in parts]),
        "n_tails": _narrow(np.bincount(heads)),
        "tails": _narrow(tails),
        "joinings": joinings.astype(np.uint8),
    }
