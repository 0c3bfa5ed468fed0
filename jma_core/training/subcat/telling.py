"""Picks from a verb's features those that tell a reader how the verb is used."""

from collections.abc import Sequence
from typing import NamedTuple

from ...subcat.grammar import OTHER_PARTICLE, PARTICLES, TOPIC_PARTICLES
from ...subcat.traits import ANY_NOUN, UNKNOWN_ROOT

# These classes go by grammar or script, and say nothing of what fills a case.
_EMPTY_ROOTS = (UNKNOWN_ROOT, "形式名詞", "副詞的名詞", "指示詞", "接尾辞", "数量")
_HIDING = {OTHER_PARTICLE, *map(PARTICLES.index, TOPIC_PARTICLES)}
_MIN_WEIGHT = 0.5
_MAX_KNOWN_SHARE = 0.5  # of a frame's examples that an earlier frame of its particles may have


class Candidate(NamedTuple):
    classes: dict[int, str]  # by particle
    weight: float
    examples: dict[int, int]  # their counts, by index
    nouns: dict[int, list[Sequence[str]]]  # by particle: the classes of its commonest nouns


def telling_features(candidates: Sequence[Candidate]) -> list[int]:
    """Keeps their order. A frame is left out if it shuns nouns, is empty, or repeats another."""
    kept = []
    known: dict[frozenset[int], set[int]] = {}
    for index, candidate in enumerate(candidates):
        if candidate.weight < _MIN_WEIGHT or _is_empty(candidate):
            continue
        seen = known.setdefault(frozenset(candidate.classes), set())
        n_known = sum(count for row, count in candidate.examples.items() if row in seen)
        if n_known <= _MAX_KNOWN_SHARE * sum(candidate.examples.values()):
            seen.update(candidate.examples)
            kept.append(index)
    return kept


def _is_empty(candidate: Candidate) -> bool:
    if _HIDING.intersection(candidate.classes) or {*candidate.classes.values()} == {ANY_NOUN}:
        return True
    return any(
        nouns[0][1].startswith(_EMPTY_ROOTS)
        for particle, nouns in candidate.nouns.items()
        if candidate.classes[particle] != ANY_NOUN
    )
