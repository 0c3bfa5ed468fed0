"""Finds the candidates that fit a sentence's labels, which may be only its kana or one ruby."""

import functools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...base.kana import has_kanji, is_kana, sound_of
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from ...stages.lemma.choices import Alternatives
from ..corpora import Ruby, Sentence, Word

Node = tuple[int, int, Alternatives, int]  # first token, stop, among, the choice's index
_MAX_MISSES = 3
_MAX_MISSED_SOUNDS = 10
_sound_of = functools.lru_cache(maxsize=1 << 17)(sound_of)


class Segment(NamedTuple):
    """Tokens whose sound is known together."""

    first: int
    stop: int
    sound: str


class Labels:
    """`fits[n]` says whether node n lies on a path that agrees with the labels.

    A token whose sound no candidate has is left unlabelled, and so are its competing phrases.
    """

    def __init__(self, sentence: Sentence, tokens: Tokens, nodes: Sequence[Node]) -> None:
        self.nodes = nodes
        self._spans = [tokens[index][:2] for index in range(len(tokens))]
        self._surfaces = tokens.surfaces()
        self.fits = [True] * len(nodes)
        self.missed: list[Segment] = []
        self._starting: dict[int, list[int]] = defaultdict(list)
        for index, node in enumerate(nodes):
            self._starting[node[0]].append(index)
        # Some corpora list a word's possible readings, parted by "/".
        rubies = sentence.rubies or [
            Ruby(word.start, word.end, word.reading)
            for word in sentence.words
            if word.reading and has_kanji(word.surface) and is_kana(word.reading)
        ]
        self._segments = _segments(sentence.text, self._spans, sorted(rubies))
        self._segment_at = {
            token: segment for segment in self._segments for token in range(*segment[:2])
        }
        for first, stop in self._regions():
            self._fit_sounds(first, stop)
        self._fit_words(sentence.words)

    def _regions(self) -> list[tuple[int, int]]:
        """The segments, widened until no node crosses an edge of one."""
        crossed = {slot for node in self.nodes for slot in range(node[0] + 1, node[1])}
        regions: list[tuple[int, int]] = []
        for first, stop, _ in self._segments:
            while first in crossed:
                first -= 1
            while stop in crossed:
                stop += 1
            if regions and first < regions[-1][1]:
                first = regions.pop()[0]
            regions.append((first, stop))
        return regions

    def _fit_sounds(self, first: int, stop: int) -> None:
        inside = [index for slot in range(first, stop) for index in self._starting[slot]]
        for n_misses in range(_MAX_MISSES + 1):
            steps = self._cheapest_steps(first, stop, n_misses)
            if steps:
                break
        else:
            return
        fitting = {node for node, *_ in steps}
        missed = {Segment(*step[1:]) for step in steps if step[0] < 0}
        self.missed += missed
        unknown = {token for segment in missed for token in range(*segment[:2])}
        for index in inside:
            is_unknown = not unknown.isdisjoint(range(*self.nodes[index][:2]))
            self.fits[index] = index in fitting or is_unknown

    def _cheapest_steps(
        self, first: int, stop: int, n_misses: int
    ) -> list[tuple[int, int, int, str]]:
        """Returns (node, first, stop, sound) of each step on a path with at most `n_misses`
        unexplained tokens. Their node is -1.
        """
        # A state is (the sounds of the slot's segment used so far, misses so far).
        states: dict[int, set[tuple[int, int]]] = defaultdict(set, {first: {(0, 0)}})
        moves = []
        for slot in range(first, stop):
            for state in states[slot]:
                used, misses = state
                for index in self._starting[slot]:
                    end = self.nodes[index][1]
                    for reached in self._follow(self.nodes[index], used):
                        moves.append((index, slot, state, end, (reached, misses), ""))
                        states[end].add((reached, misses))
                if misses < n_misses and self._starting[slot]:
                    end = self.nodes[self._starting[slot][0]][1]
                    for reached, sound in self._skip(slot, end, used):
                        moves.append((-1, slot, state, end, (reached, misses + 1), sound))
                        states[end].add((reached, misses + 1))
        alive = {(stop, state) for state in states[stop]}
        steps = []
        for index, slot, state, end, reached_state, sound in reversed(moves):
            if (end, reached_state) in alive:
                alive.add((slot, state))
                steps.append((index, slot, end, sound))
        return steps

    def _follow(self, node: Node, used: int) -> set[int]:
        reached = {used}
        for token, entry in enumerate(node[2].choices[node[3]].entries, node[0]):
            segment = self._segment_at.get(token)
            if segment is None:
                continue
            sound = segment.sound
            reached = {
                at + len(own)
                for at in reached
                for kana in _kana_of(self._surfaces[token], entry)
                if sound.startswith(own := _sound_of(kana, sound[at - 1] if at else ""), at)
            }
            if token + 1 == segment.stop:
                reached = {0} if len(sound) in reached else set()
        return reached

    def _skip(self, first: int, stop: int, used: int) -> list[tuple[int, str]]:
        segment = self._segment_at.get(first)
        if (
            segment is None
            or stop > segment.stop
            or not "".join(self._surfaces[first:stop]).isalnum()
        ):
            return []
        if stop == segment.stop:
            return [(0, segment.sound[used:])]
        ends = range(used + 1, min(used + _MAX_MISSED_SOUNDS, len(segment.sound)) + 1)
        return [(end, segment.sound[used:end]) for end in ends]

    def _fit_words(self, words: Sequence[Word]) -> None:
        """Narrows by lemma and lexeme. A label that no candidate has is another scheme's."""
        token_at = {span: index for index, span in enumerate(self._spans)}
        covering: dict[int, list[tuple[int, Entry]]] = defaultdict(list)
        for index, (first, _, among, choice) in enumerate(self.nodes if words else ()):
            if self.fits[index] and (among.is_phrase or len(among.choices) > 1):
                for token, entry in enumerate(among.choices[choice].entries, first):
                    covering[token].append((index, entry))
        for word in words:
            covers = covering.get(token_at.get((word.start, word.end), -1), [])
            # A norm that only repeats the spelling is what spaCy fills in where there is none.
            has_norm = word.lemma_reading or word.norm != word.surface.lower()
            labels = {
                "lemma": word.lemma,
                "norm": has_norm and word.norm,
                "lemma_reading": word.lemma_reading,
            }
            for name, label in labels.items() if len(covers) > 1 else ():
                wrong = [
                    n for n, entry in covers if (getattr(entry, name) or word.surface) != label
                ]
                if label and any(self.fits[n] and n not in wrong for n, _ in covers):
                    for index in wrong:
                        self.fits[index] = False


def _kana_of(surface: str, entry: Entry) -> tuple[str, ...]:
    if entry.reading is None:
        return () if surface.isalnum() else ("",)
    return entry.reading, entry.pronunciation or entry.reading


def _segments(text: str, spans: list[tuple[int, int]], rubies: list[Ruby]) -> list[Segment]:
    """Widens rubies to whole tokens, where kana or other rubies supply the rest of the sound."""
    segments = []
    token = at_ruby = 0
    while at_ruby < len(rubies):
        while token < len(spans) and spans[token][1] <= rubies[at_ruby].start:
            token += 1
        if token == len(spans):
            break
        first, at, pieces = token, spans[token][0], []
        while True:
            ruby = rubies[at_ruby]
            pieces += [text[at : ruby.start], ruby.reading]
            at, at_ruby = ruby.end, at_ruby + 1
            while token + 1 < len(spans) and spans[token + 1][0] < at:
                token += 1
            if at_ruby == len(rubies) or rubies[at_ruby].start >= spans[token][1]:
                break
        pieces.append(text[at : spans[token][1]])
        token += 1
        if all(is_kana(piece) or not piece for piece in pieces[::2]):
            segments.append(Segment(first, token, sound_of("".join(pieces))))
    return segments
