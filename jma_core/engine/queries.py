"""What the whole lattice can tell: N-best paths, confidences, and the lattice itself."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real
from typing import NamedTuple

from ..base.errors import SettingError, TextError
from ..lattice.entry import Entry
from ..lattice.graph import Graph
from ..lattice.marginals import Marginals
from ..lattice.morpheme import Morpheme
from ..lattice.nbest import cheapest_paths
from ..lattice.searcher import checked_text
from ..lattice.tokens import Tokens
from .constraints import CUT, JOIN, Constraints, compile_rules
from .engine import Engine

MAX_PATHS = 1000
MAX_CHARACTERS = 1_000_000
MAX_CHARACTERS_IN_PATHS = 2_000_000
MAX_DESCRIBED_CHARACTERS = 20_000
# In dictionary costs. benchmarks/calibration.py shows how well it is calibrated.
_TEMPERATURE = 1000.0


@dataclass
class Path:
    """One analysis of a text. The probabilities of all its paths add up to 1."""

    morphemes: list[Morpheme]
    cost: int
    probability: float
    _tokens: Tokens = field(repr=False, compare=False)

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_tokens": None}


@dataclass(frozen=True, slots=True)
class Node:
    """A word that the search weighed. `role` is B, I, E or S for a character node."""

    index: int
    start: int
    end: int
    surface: str
    tag: str
    features: tuple[str, ...]
    left_id: int
    right_id: int
    word_cost: int
    total_cost: int
    probability: float
    is_unknown: bool
    on_best_path: bool
    role: str | None
    _entry: Entry | None = field(repr=False, compare=False)


class Edge(NamedTuple):
    """Two nodes, by index, and the cost of their connection."""

    left: int
    right: int
    cost: int


class Lattice:
    """`nodes` come in order of start, with BOS first and EOS last."""

    def __init__(self, text: str, nodes: list[Node], graph: Graph) -> None:
        self.text = text
        self.nodes = nodes
        self._graph = graph

    @cached_property
    def edges(self) -> list[Edge]:
        """Each has the indices `left` and `right` of two nodes, and the `cost` between them."""
        return [Edge(left - 1, right - 1, cost) for left, right, cost in self._graph.edges()]

    def to_svg(self) -> str:
        """Draws the best path and its nearest rivals."""
        from ..output.svg import draw

        return draw(self)

    _repr_svg_ = to_svg

    def __repr__(self) -> str:
        return f"Lattice({self.text!r}, {len(self.nodes)} nodes)"


class Query:
    """One text and its constraints, on the words that the engine has at this moment."""

    def __init__(self, engine: Engine, text: str, constraints: Constraints | None) -> None:
        if engine.settings.mode == "fast":
            raise SettingError(
                "N-best paths, confidences, constraints and pictures need a lattice, and fast mode "
                'builds none. Use mode="accurate" (--mode accurate).'
            )
        self.engine, self.lexicon = engine, engine.lexicon
        self.text = checked_text(text)
        self.rules: tuple[bytes, bytes, bytes] | None = None
        self.stand_ins: dict[int, Entry] = {}
        if constraints is not None:
            self.rules, self.stand_ins = compile_rules(constraints, self.text, self.lexicon)
        self.temperature: float = self.lexicon.tables.settings["temperature"] or _TEMPERATURE

    @cached_property
    def best_path(self) -> Tokens:
        return self.lexicon.searcher.tokens(self.text, self.rules)

    def graph(self, limit: int, purpose: str) -> Graph:
        if len(self.text) > limit:
            raise TextError(
                f"The text has {len(self.text):,} characters, and the limit for {purpose} is "
                f"{limit:,}. Split it into sentences."
            )
        lexicon = self.lexicon
        graph = Graph(lexicon.tables, lexicon.entries, self.text, self.rules)
        if len(lexicon.entries) > lexicon.first_user_entry:
            user_words = {
                (start, entry.id)
                for start, _, entry in self.best_path
                if entry.id >= lexicon.first_user_entry
            }
            graph.promote(user_words)
        return graph

    def finish(self, tokens: Tokens) -> Tokens:
        if self.stand_ins:
            for index, (start, _, _) in enumerate(tokens):
                if start in self.stand_ins:
                    tokens.set_entry(index, self.stand_ins[start])
        if self.rules is None or not self.engine.moves_boundaries:
            return self.engine.finish(tokens)
        searched = list(tokens)
        _undo_violations(self.engine.finish(tokens), searched, self.rules[0])
        return tokens


def _undo_violations(tokens: Tokens, searched: list[tuple[int, int, Entry]], places: bytes) -> None:
    """Puts the search's tokens back wherever splitting or merging broke a constraint."""
    searched_stops = {end: index + 1 for index, (_, end, _) in enumerate(searched)}
    edits = []
    first = first_searched = 0
    is_broken = False
    for index, (start, end, _) in enumerate(tokens):
        is_broken |= CUT in places[start + 1 : end] or places[end] == JOIN
        if end in searched_stops:
            if is_broken:
                edits.append((first, index + 1, searched[first_searched : searched_stops[end]]))
            first, first_searched, is_broken = index + 1, searched_stops[end], False
    tokens.splice(edits)


def best_tokens(
    engine: Engine, text: str, constraints: Constraints | None, confidence: bool = False
) -> tuple[Tokens, list[float] | None]:
    """Returns the finished best path, and with `confidence` each token's probability."""
    query = Query(engine, text, constraints)
    graph = query.graph(MAX_CHARACTERS, "confidences") if confidence else None
    tokens = query.best_path
    if graph is None:
        return query.finish(tokens), None
    confidences = Marginals(graph, query.temperature).confidences(tokens)
    if not engine.moves_boundaries:
        return query.finish(tokens), confidences
    # A piece of a token is as sure as the token, and a compound as its least sure part.
    by_character = [1.0] * len(text)
    for (start, end, _), sureness in zip(tokens, confidences, strict=True):
        by_character[start:end] = itertools.repeat(sureness, end - start)
    return tokens, [min(by_character[start:end]) for start, end, _ in query.finish(tokens)]


def ranked_paths(query: Query, n: int, distinct: bool) -> list[tuple[Tokens, int, float]]:
    """Returns up to n finished paths, each with its cost and probability."""
    if not isinstance(n, Integral) or not 1 <= n <= MAX_PATHS:
        raise SettingError(f"Ask for 1 to {MAX_PATHS:,} paths, not {n!r}.")
    graph = query.graph(min(MAX_CHARACTERS, MAX_CHARACTERS_IN_PATHS // n), f"{n} paths")
    marginals = Marginals(graph, query.temperature)
    paths = [
        (query.finish(tokens), cost, marginals.path_probability(cost))
        for tokens, cost in cheapest_paths(graph, n, distinct)
    ]
    if distinct and query.engine.moves_boundaries:
        firsts: dict[tuple[str, ...], tuple[Tokens, int, float]] = {}
        for path in paths:
            firsts.setdefault(tuple(path[0].surfaces()), path)
        return list(firsts.values())
    return paths


def best_paths(
    engine: Engine, text: str, n: int, distinct: bool, constraints: Constraints | None
) -> list[Path]:
    return [
        Path(tokens.morphemes(engine.alphabet_tags), cost, probability, tokens)
        for tokens, cost, probability in ranked_paths(Query(engine, text, constraints), n, distinct)
    ]


def describe_lattice(
    engine: Engine, text: str, temperature: float | None, constraints: Constraints | None
) -> Lattice:
    if temperature is not None and not (
        isinstance(temperature, Real) and 1e-3 <= float(temperature) < math.inf
    ):
        raise SettingError(f"temperature is a cost of at least 0.001, not {temperature!r}.")
    query = Query(engine, text, constraints)
    lexicon = query.lexicon
    graph = query.graph(MAX_DESCRIBED_CHARACTERS, "a lattice")
    probabilities = Marginals(graph, temperature or query.temperature).node_probabilities()
    on_best_path = set(graph.best_nodes())
    nodes = []
    for index, probability in enumerate(probabilities):
        start, end, entry_id, left, right, cost, total, role = graph.node(index + 1)
        entry = None if entry_id < 0 else query.stand_ins.get(start) or lexicon.entries[entry_id]
        if entry is None:
            tag = "EOS" if index else "BOS"
        else:
            tag = engine.alphabet_tags and entry.pos_code or entry.tag
        nodes.append(
            Node(
                index, start, end, text[start:end], tag, entry.features if entry else (),
                lexicon.left_ids[left], lexicon.right_ids[right], cost, total, probability,
                bool(entry and entry.is_unknown), index + 1 in on_best_path, role, entry,
            )
        )  # fmt: skip
    return Lattice(text, nodes, graph)
