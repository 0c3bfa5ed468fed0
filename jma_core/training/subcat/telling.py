"""Picks from a verb's features those that tell a reader how the verb is used."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...subcat.grammar import OTHER_PARTICLE, TOPIC_PARTICLES, particle_id
from ...subcat.traits import ANY_NOUN, UNKNOWN_ROOT, WORD_MARK, NounTraits

# These classes go by grammar or script, and say nothing of what fills a case.
_EMPTY_ROOTS = (UNKNOWN_ROOT, "形式名詞", "副詞的名詞", "指示詞", "接尾辞", "数量")
_TIME_ROOT = "時間"  # goes with any verb, unless it is the subject or object
_SUBJECT, _OBJECT = particle_id("が"), particle_id("を")
_HIDING = {OTHER_PARTICLE, *map(particle_id, TOPIC_PARTICLES)}
_MIN_WEIGHT, _MIN_LIFT = 0.2, 1.5
_MIN_SHARE = 0.003  # of the verb's examples
_MAX_KNOWN_SHARE = 0.5  # of a frame's examples that earlier frames of its particles may have
_REPEAT_DISCOUNT = 0.5  # for each earlier frame with the same particles
_STRAY_OBJECT_SHARE = 0.25


class Slot(NamedTuple):
    noun_class: str
    commonest: list[NounTraits]
    first_share: float  # of the frame's examples that have the commonest noun


class Candidate(NamedTuple):
    slots: dict[int, Slot]  # by particle
    weight: float
    examples: dict[int, int]  # their counts, by index
    n_seen: float
    n_expected: float  # if the verb did not care about its nouns


def telling_features(candidates: Sequence[Candidate], n_examples: float) -> list[int]:
    """The most telling come first. A frame is left out if it is weak, empty or a repeat."""
    merits = {
        index: candidate.n_seen * math.log(candidate.n_seen / candidate.n_expected)
        for index, candidate in enumerate(candidates)
        if candidate.weight >= _MIN_WEIGHT
        and candidate.n_seen >= max(_MIN_LIFT * candidate.n_expected, _MIN_SHARE * n_examples)
        and not _is_empty(candidate)
    }
    kept: dict[int, float] = {}
    known: dict[frozenset[int], set[int]] = defaultdict(set)
    n_kept: Counter[frozenset[int]] = Counter()
    for index in sorted(merits, key=merits.__getitem__, reverse=True):
        candidate = candidates[index]
        particles = frozenset(candidate.slots)
        seen = known[particles]
        n_known = sum(count for row, count in candidate.examples.items() if row in seen)
        if n_known > _MAX_KNOWN_SHARE * candidate.n_seen:
            continue
        if not any(_echoes(candidate, candidates[earlier]) for earlier in kept):
            seen.update(candidate.examples)
            kept[index] = merits[index] * _REPEAT_DISCOUNT ** n_kept[particles]
            n_kept[particles] += 1
    return sorted(kept, key=kept.__getitem__, reverse=True)


def _filled(candidate: Candidate) -> dict[int, Slot]:
    return {key: slot for key, slot in candidate.slots.items() if slot.noun_class != ANY_NOUN}


def _is_empty(candidate: Candidate) -> bool:
    filled = _filled(candidate)
    if not filled or _HIDING.intersection(candidate.slots):
        return True
    if candidate.slots.keys() - filled.keys() - {_SUBJECT, _OBJECT}:
        return True  # nearly any verb can have some phrase in に or で
    return any(_says_nothing(particle, slot) for particle, slot in filled.items())


def _says_nothing(particle: int, slot: Slot) -> bool:
    noun = slot.commonest[0]
    root = slot.noun_class if not slot.noun_class.startswith(WORD_MARK) else noun.classes[1]
    if root.startswith(_TIME_ROOT) and particle not in (_SUBJECT, _OBJECT):
        return True
    if slot.noun_class.startswith(WORD_MARK) and slot.noun_class != WORD_MARK + noun.name:
        return True  # the end of a longer word: the 用 of 自分用
    # 一緒 is not listed, and has the classes of 緒.
    has_guessed_class = noun.classes[-2].startswith(WORD_MARK)
    return root.startswith(_EMPTY_ROOTS) or (
        slot.first_share > 0.5 and (has_guessed_class or noun.classes[1].startswith(_EMPTY_ROOTS))
    )


def _echoes(candidate: Candidate, earlier: Candidate) -> bool:
    """Whether it only adds "any noun" to that frame, or gives its object another particle."""
    filled, before = _filled(candidate), _filled(earlier)
    if filled.keys() == before.keys() and candidate.slots.keys() != earlier.slots.keys():
        shared = (row in earlier.examples for row in candidate.examples)
        return sum(shared) > _MAX_KNOWN_SHARE * len(candidate.examples)
    # 酒が飲みたい
    return (
        earlier.slots.keys() == {_OBJECT}
        and _SUBJECT in filled
        and candidate.n_seen < _STRAY_OBJECT_SHARE * earlier.n_seen
        and any(noun in before[_OBJECT].commonest for noun in filled[_SUBJECT].commonest)
    )
