"""Scores long units and bunsetsu from raw text."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..corpora import Sentence
from ..scoring import PRF
from .labels import BUNSETSU, units_of

if TYPE_CHECKING:
    from ...engine.analyzer import Analyzer


def score_units(analyzer: Analyzer, sentences: Iterable[Sentence]) -> dict[str, PRF]:
    """Returns the scores that the corpus has labels for. Long units need an analyzer of them."""
    names = ("long_units", "tags", "norms", "lemma_readings", "bunsetsu", "heads")
    scores = {name: PRF() for name in names}
    for sentence in sentences:
        text, phrases = sentence.text, analyzer.bunsetsu(sentence.text)
        wanted = [phrase.start for phrase in sentence.phrases] or [
            unit.start for unit in units_of(sentence) if unit.label == BUNSETSU
        ]
        scores["bunsetsu"].add(_spans([p.start for p in phrases], text), _spans(wanted, text))
        heads = [sentence.words[p.head_word] for p in sentence.phrases if p.head_word is not None]
        if heads:
            # A head is right if it holds the corpus's, whose words may be shorter than ours.
            found = {
                next(
                    (word.start for word in heads if p.head.start <= word.start < p.head.end),
                    -1 - p.start,
                )
                for p in phrases
            }
            scores["heads"].add(found, {word.start for word in heads})
        if analyzer.engine.settings.units == "short":
            continue
        words = [word for phrase in phrases for word in phrase.morphemes]
        gold = [word for word in sentence.long_units or sentence.words if word.surface.strip()]
        for name, value in zip(names, ("surface", "tag", "norm", "lemma_reading"), strict=False):
            if any(getattr(word, value) for word in gold):
                scores[name].add(
                    *({(w.start, w.end, getattr(w, value)) for w in side} for side in (words, gold))
                )
    return {name: score for name, score in scores.items() if score.n_gold}


def _spans(starts: list[int], text: str) -> set[tuple[int, int]]:
    """Each runs to the next, so that the two sides may differ in white space."""
    return set(itertools.pairwise([*starts, len(text)]))
