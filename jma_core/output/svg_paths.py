"""Chooses what a picture shows of a lattice: the best path, and its closest rivals in lanes."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..lattice.detours import cheapest_links

if TYPE_CHECKING:
    from ..engine.queries import Lattice, Node

_Run = tuple[int, ...]  # node indices: one word node, or the character nodes of one word
_MAX_WORDS_OF_SPAN = 3
_MAX_DETOUR_NODES = 64
# For each lane, so that more lanes also show less likely words.
_RIVALS_PER_CHARACTER = 0.2
_MIN_RIVALS = 2


@dataclass(eq=False)
class PlacedWord:
    """A word node, or a run of character nodes."""

    nodes: list[Node]
    cost: int
    extra_cost: int  # of the cheapest path through it, over the best path
    lane: int

    @property
    def start(self) -> int:
        return self.nodes[0].start

    @property
    def end(self) -> int:
        return self.nodes[-1].end


class Link(NamedTuple):
    left: PlacedWord
    right: PlacedWord
    cost: int


def choose(lattice: Lattice, n_lanes: int) -> tuple[list[PlacedWord], list[Link]]:
    """Lane 0 holds the best path. Each rival comes with its whole detour from that path."""
    paths = _Paths(lattice)
    board = _Board(paths, n_lanes)
    best = paths.runs([node.index for node in lattice.nodes if node.on_best_path])
    board.add(best, [0] * len(best), 0)
    limit = len(best) + n_lanes * max(_MIN_RIVALS, _RIVALS_PER_CHARACTER * len(lattice.text))
    for node in paths.rivals():
        # A word that the user added is what the user looks for, however it fared.
        is_wanted = len(board.words) < limit or node._entry is not None and node._entry.is_user
        if is_wanted and (detour := paths.detour(node.index)):
            board.offer(detour, paths.extra_costs[node.index])
    return list(board.words.values()), list(board.links.values())


class _Paths:
    """The cheapest path through each node."""

    def __init__(self, lattice: Lattice) -> None:
        self.nodes = lattice.nodes
        self._before, self._after, rests = cheapest_links(lattice._graph)
        self.extra_costs = {
            node.index: node.total_cost + rest - self.nodes[-1].total_cost
            for node, rest in zip(self.nodes, rests, strict=True)
            if rest is not None and not node.on_best_path
        }

    def rivals(self) -> list[Node]:
        cheapest_first = sorted(self.extra_costs, key=self.extra_costs.__getitem__)
        return [self.nodes[index] for index in cheapest_first]

    def connection_cost(self, left: int, right: int) -> int:
        """One of the two nodes is the other's best neighbour."""
        previous, cost = self._before[right]
        return cost if previous == left else self._after[left][1]

    def detour(self, index: int) -> list[_Run] | None:
        """Returns whole words, from one of the best path through the node to another."""
        back = list(itertools.islice(self._walk(index, self._before), _MAX_DETOUR_NODES))
        ahead = list(itertools.islice(self._walk(index, self._after), _MAX_DETOUR_NODES))
        if _MAX_DETOUR_NODES in (len(back), len(ahead)):
            return None
        return self.runs([*reversed(back), index, *ahead])

    def _walk(self, index: int, steps: list[tuple[int, int]]) -> Iterator[int]:
        """Stops after the first whole word that lies on the best path."""
        inner_roles = ("I", "E") if steps is self._before else ("B", "I")
        is_on_best_path = False
        while True:
            if self.nodes[index].role not in inner_roles:
                if is_on_best_path:
                    return
                is_on_best_path = True
            index = steps[index][0]
            is_on_best_path &= self.nodes[index].on_best_path
            yield index

    def runs(self, path: list[int]) -> list[_Run]:
        starts = [at for at, index in enumerate(path) if self.nodes[index].role not in ("I", "E")]
        return [tuple(path[at:stop]) for at, stop in itertools.pairwise([*starts, len(path)])]


class _Board:
    """Words in lanes, none over another."""

    def __init__(self, paths: _Paths, n_lanes: int) -> None:
        self.words: dict[_Run, PlacedWord] = {}
        self.links: dict[tuple[_Run, _Run], Link] = {}
        self._paths = paths
        self._taken = [bytearray(paths.nodes[-1].end) for _ in range(n_lanes + 1)]
        self._looks: set[tuple[object, ...]] = set()
        self._n_of_span: Counter[tuple[int, int]] = Counter()

    def offer(self, detour: list[_Run], extra_cost: int) -> None:
        """Takes a detour that shows something new, if there is room."""
        new = [run for run in detour if run not in self.words]
        if all(self._look(run) in self._looks for run in new):
            return
        spans = [self._span(run) for run in new]
        if any(self._n_of_span[span] >= _MAX_WORDS_OF_SPAN for span in spans):
            return
        free = [
            {lane for lane, taken in enumerate(self._taken) if lane and 1 not in taken[start:end]}
            for start, end in spans
        ]
        if all(free):
            shared = set.intersection(*free)
            self.add(detour, [min(shared or lanes) for lanes in free], extra_cost)

    def add(self, path: list[_Run], lanes: list[int], extra_cost: int) -> None:
        """`lanes` are those of the words that are new."""
        paths = self._paths
        for run, lane in zip([run for run in path if run not in self.words], lanes, strict=True):
            nodes = [paths.nodes[index] for index in run]
            cost = sum(node.word_cost for node in nodes)
            cost += sum(itertools.starmap(paths.connection_cost, itertools.pairwise(run)))
            self.words[run] = PlacedWord(nodes, cost, extra_cost, lane)
            start, end = self._span(run)
            self._taken[lane][start:end] = b"\1" * (end - start)
            self._n_of_span[start, end] += 1
            self._looks.add(self._look(run))
        for left, right in itertools.pairwise(path):
            cost = paths.connection_cost(left[-1], right[0])
            self.links[left, right] = Link(self.words[left], self.words[right], cost)

    def _span(self, run: _Run) -> tuple[int, int]:
        return self._paths.nodes[run[0]].start, self._paths.nodes[run[-1]].end

    def _look(self, run: _Run) -> tuple[object, ...]:
        node = self._paths.nodes[run[0]]
        entry = node._entry
        return *self._span(run), node.tag, entry and (entry.reading, entry.is_user)
