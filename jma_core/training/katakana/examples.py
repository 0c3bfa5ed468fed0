"""Turns split expressions into lattices, with a node for every possible piece.

The paper labels each kana F, M, L or S. Only differences between labels count, so M scores 0,
and a piece gets the features of its first kana as F and its last as L, or of its only one as S.
"""

import functools
import itertools
from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...base.errors import import_extra
from ...stages.katakana.codes import encode, fold
from ...stages.katakana.decoder import presplit
from ...stages.katakana.spelling import MAX_PIECE_CHARS, NEVER_FIRST
from ..crf import FeatureIndex, Lattices, sparse_rows
from ..scoring import spans_of
from . import features
from .evidence import N_LINKS, English, Evidence, Profile, is_word
from .features import MIN_HEARD_CHARS, N_HEARD_LENGTHS, WHOLE, Features
from .lists import Expression

_PAD = 0x5F
_N_GROUPS = 8
# A kana's feature is an n-gram × 8 + (1 - its offset from the kana), or -1 - its presplit place.
_TEMPLATES = [(n, offset) for n in (1, 2, 3) for offset in range(-n, 2)]


class Examples:
    """Weights come in four blocks: `kana_features` as F, as L and as S, and then `index`."""

    def __init__(
        self, evidence: Evidence, english: English, dictionary_feature: str, whole_pieces: bool
    ) -> None:
        self.evidence, self.english = evidence, english
        self.dictionary_feature, self.whole_pieces = dictionary_feature, whole_pieces
        self.index = FeatureIndex()
        self.kana_features = np.empty(0, np.int64)
        self._groups: dict[tuple[Any, ...], int] = {}
        self._nearest = functools.cache(english.index.nearest)
        self._facts_of_variants = functools.cache(evidence.facts_of_variants)
        self._nodes = array("i")  # start, end, whether it is right, and its groups
        self._node_offsets = [0]
        self._texts: list[str] = []
        self._presplit_places = array("i")

    def add(self, expressions: Sequence[Expression], source: int) -> None:
        """Adds one run, made of these expressions end to end."""
        text = "".join(item.text for item in expressions)
        right = spans_of(piece for item in expressions for piece in item.pieces)
        hidden, hidden_english = self.evidence.without([item.text for item in expressions])
        cuts = [0, *(at for at in range(1, len(text)) if text[at] not in NEVER_FIRST), len(text)]
        spans = {
            (start, end): hidden.get(piece, self.evidence.profiles.get(piece, ()))
            for start, end in itertools.combinations(cuts, 2)
            if len(piece := text[start:end]) <= MAX_PIECE_CHARS
        }
        spellings = {
            span: self.english.spellings(
                piece, hidden_english.get(piece, self.evidence.english.get(piece, []))
            )
            for span, profile in spans.items()
            if profile and (piece := text[span[0] : span[1]])
        }
        for (start, end), profile in spans.items():
            place = 2 * (start > 0) + (end < len(text))
            groups = [self._group(_source_bias, source) if source and start else -1]
            if not self.whole_pieces:
                groups.append(self._group(features.label_pairs, end - start, place))
            else:
                joined = self._joined_groups(start, end, place, spans, spellings)
                groups += joined + self._piece_groups(
                    text[start:end], profile, place, len(joined) > 1
                )
            groups += [-1] * (_N_GROUPS - len(groups))
            self._nodes.extend([start, end, (start, end) in right, *groups])
        self._node_offsets.append(len(self._nodes) // (3 + _N_GROUPS))
        self._texts.append(text)
        if self.dictionary_feature != "none":
            lengths = [0] * len(text)
            for (start, end), profile in spans.items():
                lengths[start] |= (bool(profile) and is_word(profile)) << (end - start)
            for length in presplit(lengths, self.dictionary_feature == "fewest"):
                self._presplit_places.extend(length * MAX_PIECE_CHARS + at for at in range(length))

    def _group(self, *call: Any) -> int:
        """Numbers a call of a function that gives features. `lattices` makes the calls."""
        return self._groups.setdefault(call, len(self._groups))

    def _piece_groups(self, piece: str, profile: Profile, place: int, is_joined: bool) -> list[int]:
        groups = [self._group(features.piece, profile, len(piece), place)]
        if profile:
            groups.append(self._group(features.word, piece, place))
        if len(piece) < MIN_HEARD_CHARS:
            return groups
        if facts := self._facts_of_variants(piece):
            groups.append(self._group(features.variants, facts, len(fold(piece)), place == WHOLE))
        if match := self._nearest(piece):
            state = 0 if place == WHOLE else 1 + bool(profile)
            extra_chars = min(len(piece) - MIN_HEARD_CHARS, N_HEARD_LENGTHS - 1)
            groups.append(self._group(features.sound, is_joined, state, extra_chars, *match))
        return groups

    def _joined_groups(
        self,
        start: int,
        end: int,
        place: int,
        spans: dict[tuple[int, int], Profile],
        spellings: dict[tuple[int, int], list[str]],
    ) -> list[int]:
        best, best_cut = 0, 0
        for cut in range(start + 1, end) if end - start >= MIN_HEARD_CHARS else ():
            for head in spellings.get((start, cut), ()):
                for tail in spellings.get((cut, end), ()):
                    if (joining := self.english.joining(head, tail)) > best:
                        best, best_cut = joining, cut
        groups = [self._group(features.joined, place == WHOLE, best)] if best else []
        if best < N_LINKS:
            return groups
        return [
            *groups,
            self._group(features.joined_part, spans[start, best_cut], best_cut - start, False),
            self._group(features.joined_part, spans[best_cut, end], end - best_cut, True),
        ]

    def lattices(self, weights: Sequence[float]) -> Lattices:
        sparse = import_extra("scipy.sparse", "train")
        nodes = np.frombuffer(self._nodes, np.int32).reshape(-1, 3 + _N_GROUPS)
        start, end, groups = nodes[:, 0], nodes[:, 1], nodes[:, 3:]
        sizes = np.array([len(text) for text in self._texts])
        first_kana = np.repeat(np.cumsum(sizes) - sizes, np.diff(self._node_offsets))
        n_kana, is_single = sizes.sum(), end - start == 1
        kana_rows = self._kana_rows()
        calls: list[tuple[Callable[..., Features], ...]] = list(self._groups)
        piece_rows = self.index.rows(call[0](*call[1:]) for call in calls)
        return Lattices(
            node_offsets=self._node_offsets,
            start=start,
            end=end,
            groups=np.column_stack(
                [
                    first_kana + start + 2 * n_kana * is_single,
                    np.where(is_single, -1, n_kana + first_kana + end - 1),
                    np.where(groups < 0, -1, groups + 3 * n_kana),
                ]
            ),
            features=sparse.block_diag([kana_rows] * 3 + [piece_rows], "csr"),
            allowed=nodes[:, 2],
            lengths=sizes,
            sentence_weights=weights,
        )

    def _kana_rows(self) -> Any:
        gap = bytes([_PAD] * 3)
        codes = np.frombuffer(gap + gap.join(map(encode, self._texts)) + gap, np.uint8)
        kana = np.flatnonzero(codes != _PAD)
        columns = []
        for n, offset in _TEMPLATES:
            ngrams = np.zeros(len(kana), np.int64)
            for at in range(offset, offset + n):
                ngrams = ngrams << 7 | codes[kana + at]
            columns.append(ngrams * 8 + 1 - offset)
        if self._presplit_places:
            columns.append(-1 - np.array(self._presplit_places, np.int64))
        self.kana_features, numbers = np.unique(np.stack(columns, 1).ravel(), return_inverse=True)
        return sparse_rows(np.arange(len(kana) + 1) * len(columns), numbers)


def _source_bias(source: int) -> Features:
    """Lets a second-hand list split more or less than the trusted one. Decoding leaves it out."""
    return {("source", source): 1}
