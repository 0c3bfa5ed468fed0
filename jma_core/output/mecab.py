"""MeCab's own output, by the templates of dicrc or of the command line."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..dictionary.templates import Columns, Directive, Template, parse_template
from ..lattice.entry import Entry, split_csv
from ..lattice.morpheme import Morpheme
from .base import Analysis, Formatter

if TYPE_CHECKING:
    from ..engine.engine import Engine

KINDS = ("node", "unk", "bos", "eos", "eon")
PLAIN_TEMPLATES = {"node": r"%m\t%H\n", "eos": r"EOS\n"}
_KNOWN, _UNKNOWN, _BOS, _EOS = range(4)


@dataclass(slots=True)
class _Node:
    """A token with all that a template can ask of it."""

    text: str
    feature: str
    status: int
    surface: str = ""
    space: str = ""
    start_byte: int = 0
    end_byte: int = 0
    n_space_bytes: int = 0
    n_text_bytes: int = 0
    left_id: int = 0
    right_id: int = 0
    word_cost: int = 0
    pos_id: int = 0
    connection_cost: int = 0
    total_cost: int = 0
    category: int = 0
    probability: float = 1.0
    is_best: bool = True


_DIRECTIVES: dict[str, Callable[[_Node], object]] = {
    "m": lambda node: node.surface,
    "M": lambda node: node.space + node.surface,
    "pS": lambda node: node.space,
    "H": lambda node: node.feature,
    "S": lambda node: node.text,
    "L": lambda node: node.n_text_bytes,
    "h": lambda node: node.pos_id,
    "phl": lambda node: node.left_id,
    "phr": lambda node: node.right_id,
    "t": lambda node: node.category,
    "s": lambda node: node.status,
    "ps": lambda node: node.start_byte,
    "pe": lambda node: node.end_byte,
    "pl": lambda node: node.end_byte - node.start_byte,
    "pL": lambda node: node.end_byte - node.start_byte + node.n_space_bytes,
    "c": lambda node: node.word_cost,
    "pw": lambda node: node.word_cost,
    "pc": lambda node: node.total_cost,
    "pn": lambda node: node.connection_cost + node.word_cost,
    "pC": lambda node: node.connection_cost,
    "pb": lambda node: "*" if node.is_best else " ",
    "P": lambda node: f"{node.probability:.6f}",
    "pP": lambda node: f"{node.probability:.6f}",
}


def dicrc_templates(dicrc: Mapping[str, str], name: str) -> dict[str, str]:
    return {kind: dicrc.get(f"{kind}-format-{name}", "") for kind in KINDS}


class MecabFormat(Formatter):
    """`templates` has some of KINDS. Unknown words follow "node" unless there is an "unk"."""

    def __init__(
        self, engine: Engine, templates: Mapping[str, str], stop_words: frozenset[str]
    ) -> None:
        super().__init__(stop_words)
        self._dictionary = engine.dictionary
        self._lexicon = engine.lexicon
        self._bos_feature = self._dictionary.dicrc.get("bos-feature", "BOS/EOS")
        self._unknown_feature = self._dictionary.dicrc.get("unk-feature")
        written = {"unk": templates["node"], **templates}
        parsed = [parse_template(written.get(kind, ""), f"{kind}-format") for kind in KINDS]
        *self._by_status, self._after_nbest = parsed
        self._names = {p.name for pieces in parsed for p in pieces if isinstance(p, Directive)}
        self.needs_confidence = bool(self._names & {"P", "pP"})

        # Most templates ask only what the entry and the surface tell, which is worked out once.
        self._is_simple = self._names <= {"m", "H", "s"}
        self._simple_word = functools.lru_cache(maxsize=1 << 16)(self._expand_word)
        self._simple_ends = [
            self._expand_node(_Node("", self._bos_feature, s)) for s in (_BOS, _EOS)
        ]

    def format(self, text: str, analyses: Sequence[Analysis]) -> str:
        if analyses and analyses[0].rank is None:
            return self._format_one(text, analyses[0])
        best = set(analyses[0].morphemes) if analyses else set()
        paths = [self._format_one(text, analysis, best) for analysis in analyses]
        return "".join(paths) + _expand(self._after_nbest, _Node(text, self._bos_feature, _EOS + 1))

    def _format_one(self, text: str, analysis: Analysis, best: set[Morpheme] | None = None) -> str:
        if self._is_simple:
            expand = self._simple_word
            words = [expand(word._entry, word.surface) for word in self._kept(analysis)]
            return "".join(words).join(self._simple_ends)
        nodes = self._make_nodes(text, analysis, best)
        return "".join([self._expand_node(n) for n in nodes if n.surface not in self._stop_words])

    def _expand_word(self, entry: Entry, surface: str) -> str:
        return self._expand_node(self._word_node("", entry, surface))

    def _expand_node(self, node: _Node) -> str:
        return _expand(self._by_status[node.status], node)

    def _word_node(self, text: str, entry: Entry, surface: str) -> _Node:
        if entry.is_unknown:
            return _Node(text, self._unknown_feature or entry.feature, _UNKNOWN, surface)
        return _Node(text, entry.feature, _KNOWN, surface)

    def _make_nodes(self, text: str, analysis: Analysis, best: set[Morpheme] | None) -> list[_Node]:
        nodes = [_Node(text, self._bos_feature, _BOS)]
        end = 0
        for word in analysis.morphemes:
            node = self._word_node(text, word._entry, word.surface)
            node.space, end = text[end : word.start], word.end
            node.n_space_bytes = self._count_bytes(node.space)
            node.start_byte = nodes[-1].end_byte + node.n_space_bytes
            node.end_byte = node.start_byte + self._count_bytes(word.surface)
            if word._entry.id >= 0:
                ids_and_cost = self._lexicon.word(word._entry.id)
                node.left_id, node.right_id, node.word_cost, node.pos_id = ids_and_cost
            if "t" in self._names:
                code = ord(word.surface[0])
                info = self._dictionary.char_info[code if code < 0xFFFF else 0]
                node.category = int(info) >> 18 & 255
            if word.confidence is not None:
                node.probability = word.confidence
            node.is_best = best is None or word in best
            nodes.append(node)
        n_bytes = self._count_bytes(text)
        nodes.append(_Node(text, self._bos_feature, _EOS, start_byte=n_bytes, end_byte=n_bytes))
        nodes[0].n_text_bytes = n_bytes
        for previous, node in zip(nodes, nodes[1:], strict=False):
            node.n_text_bytes = n_bytes
            node.connection_cost = self._lexicon.connection(previous.right_id, node.left_id)
            node.total_cost = previous.total_cost + node.connection_cost + node.word_cost
        return nodes

    def _count_bytes(self, text: str) -> int:
        return len(text.encode(self._dictionary.encoding, "replace"))


def _expand(template: Template, node: _Node) -> str:
    pieces = []
    for piece in template:
        if isinstance(piece, Columns):
            pieces.append(piece.expand(_split_feature(node.feature)))
        elif isinstance(piece, Directive):
            pieces.append(str(_DIRECTIVES[piece.name](node)))
        else:
            pieces.append(piece)
    return "".join(pieces)


@functools.lru_cache(maxsize=1 << 14)
def _split_feature(feature: str) -> tuple[str, ...]:
    return tuple(split_csv(feature))
