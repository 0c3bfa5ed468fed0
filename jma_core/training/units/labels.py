"""Reads long units and bunsetsu off a corpus, and lays them over the analyzer's own tokens."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...lattice.morpheme import Morpheme
from ...stages.units.chunker import LABELS
from ..corpora import Sentence, Word

BUNSETSU, CONTENT, INSIDE, TAIL, FUNCTION, INSIDE_FUNCTION = range(len(LABELS))
_OPENING = "補助記号-括弧開"
_AFTER_THE_HEAD = ("AUX", "PART", "SCONJ", "ADP")
_DROPPED_IN_SPEECH = ("を", "が", "は", "に")
# Before these, a noun with no particle is mostly part of the predicate: 新規参入する, 問題なく.
_TAKES_A_NOUN_IN = re.compile("[一-鿿ァ-ー]{2}|[さしすせな無]|でき|出来")


class Unit(NamedTuple):
    start: int
    end: int
    tag: str
    label: int  # of its first short word


def units_of(sentence: Sentence) -> list[Unit]:
    """Where the corpus marks no bunsetsu, they follow from the tags and the dependencies."""
    words = sentence.long_units or sentence.words
    marked = {phrase.start for phrase in sentence.phrases}
    units: list[Unit] = []
    for index, word in enumerate(words):
        label = FUNCTION if _is_function(word) else CONTENT
        if index == 0 or (
            word.start in marked if marked else label == CONTENT and not _goes_on(words, index)
        ):
            label = BUNSETSU
        units.append(Unit(word.start, word.end, word.tag or "", label))
    return units


def _is_function(word: Word) -> bool:
    tag = word.tag or ""
    if tag.endswith("助動詞語幹"):  # the よう of 雨のように heads a phrase
        return word.dep in ("aux", "mark", "case", "fixed", None)
    return tag.startswith(("助詞", "助動詞", "補助記号")) and tag != _OPENING


def _goes_on(words: Sequence[Word], index: int) -> bool:
    before, word = words[index - 1], words[index]
    if before.tag == _OPENING:
        return True
    if _is_function(before) or word.tag == _OPENING:
        return False
    return before.dep == "compound" or before.dep == "nummod" and word.pos not in ("VERB", "ADJ")


def without_particles(text: str, units: Sequence[Unit]) -> tuple[str, list[Unit]]:
    """Drops the particles that people leave out in speech and chat: ケーキ食べた."""
    pieces, kept, n_dropped, copied_to = [], [], 0, 0
    for index, unit in enumerate(units):
        if (
            0 < index < len(units) - 1
            and text[unit.start : unit.end] in _DROPPED_IN_SPEECH
            and _part_by_themselves(units[index - 1], units[index + 1], text)
        ):
            pieces.append(text[copied_to : unit.start])
            n_dropped, copied_to = n_dropped + unit.end - unit.start, unit.end
        else:
            kept.append(unit._replace(start=unit.start - n_dropped, end=unit.end - n_dropped))
    return "".join(pieces) + text[copied_to:], kept


def _part_by_themselves(before: Unit, after: Unit, text: str) -> bool:
    if after.label != BUNSETSU or before.tag.startswith("代名詞"):
        return after.label == BUNSETSU
    return (
        before.tag.startswith("名詞")
        and after.tag.startswith(("動詞", "形容詞", "副詞"))
        and not _TAKES_A_NOUN_IN.match(text, after.start)
    )


def label_tokens(tokens: Sequence[Morpheme], units: Sequence[Unit]) -> list[int]:
    """A token that starts inside a unit goes on with it, even if it runs past the unit's end."""
    labels: list[int] = []
    at = 0
    for token in tokens:
        while at + 1 < len(units) and units[at].end <= token.start:
            at += 1
        if token.start <= units[at].start or not labels:
            labels.append(units[at].label if labels else BUNSETSU)
        else:
            labels.append(INSIDE_FUNCTION if labels[-1] >= FUNCTION else INSIDE)
    for index in reversed(range(len(labels))):
        is_last = labels[index + 1 : index + 2] != [INSIDE]
        if labels[index] == INSIDE and is_last and tokens[index].pos in _AFTER_THE_HEAD:
            labels[index] = TAIL
    return labels


def may_follow(before: int, label: int) -> bool:
    if label == INSIDE_FUNCTION:
        return before >= FUNCTION
    return before <= label if label in (INSIDE, TAIL) else True
