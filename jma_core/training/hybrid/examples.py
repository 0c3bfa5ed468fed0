"""Turns labelled sentences into the CRF toolkit's lattices, with the search's own nodes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base.progress import progress
from ...dictionary.hybrid import features
from ...dictionary.hybrid.extension import Description
from ...dictionary.hybrid.features import (
    BEGIN,
    END,
    GRAM_BITS,
    INSIDE,
    N_LENGTHS,
    N_TYPES,
    ROLES,
    Keys,
)
from ...dictionary.hybrid.model import MAX_TAGS, TEMPERATURE
from ...dictionary.lexicon import Lexicon
from ...dictionary.source import Source
from ...lattice.graph import NODE_FIELDS, Graph
from ..corpora import Sentence
from ..crf import Lattices, sparse_rows
from .inventory import block_of
from .labels import WORD_ROLE, allowed_nodes

_N_EDGE_CELLS = 3  # around each sentence, so that no n-gram sees the next
_EDGE_CELL = (0, features.EDGE_GRAM, 0, 0)
_NODE = np.dtype(NODE_FIELDS)
_KEPT_FIELDS = ["cost", "entry", "start", "end", "cell", "n_cells", "role", "tag"]
_KEPT_NODE = np.dtype([(name, _NODE[name]) for name in _KEPT_FIELDS])


@dataclass
class Examples:
    lattices: Lattices
    keys: Keys  # of the features, by weight
    ngrams: dict[int, np.ndarray]  # the distinct ones, by n


class _Numbering:
    """Numbers feature keys in the order that they come."""

    def __init__(self) -> None:
        self.keys: list[Keys] = []
        self.n = 0

    def rows(self, columns: Iterable[tuple[Keys, Any]]) -> tuple[np.ndarray, np.ndarray]:
        """Takes templates that no other call has. Returns feature numbers and values by row."""
        numbers, values = [], []
        for keys, value in columns:
            distinct, places = np.unique(keys, return_inverse=True)
            numbers.append((places + self.n).astype(np.int32))
            values.append(np.broadcast_to(np.asarray(value, np.float32), keys.shape))
            self.keys.append(distinct)
            self.n += len(distinct)
        return np.stack(numbers, 1), np.stack(values, 1)


def _as_matrix(blocks: list[tuple[np.ndarray, np.ndarray]]) -> Any:
    widths = np.concatenate([np.full(*numbers.shape) for numbers, _ in blocks])
    return sparse_rows(
        np.concatenate([[0], np.cumsum(widths)]),
        np.concatenate([numbers.ravel() for numbers, _ in blocks]),
        np.concatenate([values.ravel() for _, values in blocks]),
    )


class ExampleBuilder:
    """Keeps each sentence's nodes, so that a later round reads only its new sentences."""

    def __init__(
        self,
        lexicon: Lexicon,
        source: Source,
        described: Description,
        blocks_of_words: list[set[int] | None],
    ) -> None:
        """`lexicon` has the model's inventory and no weights."""
        self._lexicon, self._source, self._described = lexicon, source, described
        # A word that only its own passage has is hidden there, as a new text's words would be.
        self._only_block = np.full(len(source.cost), -1)
        for entry, blocks in enumerate(blocks_of_words, source.first_added_entry):
            if blocks is not None and len(blocks) == 1:
                (self._only_block[entry],) = blocks
        self._nodes: list[np.ndarray] = []
        self._allowed: list[np.ndarray] = []
        self._cells = [_EDGE_CELL] * _N_EDGE_CELLS

    def add(self, sentences: Sequence[Sentence]) -> None:
        tables, entries = self._lexicon.tables, self._lexicon.entries
        with progress("Building lattices", len(sentences)) as advance:
            for sentence in sentences:
                graph = Graph(tables, entries, sentence.text)
                nodes = np.frombuffer(graph.node_bytes(), _NODE)[_KEPT_FIELDS].astype(_KEPT_NODE)
                is_present = self._only_block[nodes["entry"]] != block_of(len(self._nodes))
                allowed = allowed_nodes(sentence, nodes, is_present, entries)
                nodes["cell"] += len(self._cells)
                self._nodes.append(nodes[is_present])
                self._allowed.append(allowed[is_present])
                self._cells += graph.cells() + [_EDGE_CELL] * _N_EDGE_CELLS
                advance()

    def examples(self) -> Examples:
        return _build_examples(
            np.concatenate(self._nodes),
            np.concatenate(self._allowed),
            np.cumsum([0, *map(len, self._nodes)]),
            np.array(self._cells, np.int32),
            self._source,
            self._described,
        )


def _build_examples(
    nodes: np.ndarray,
    allowed: np.ndarray,
    node_offsets: np.ndarray,
    cells: np.ndarray,
    source: Source,
    described: Description,
) -> Examples:
    role, cell, entry = nodes["role"], nodes["cell"], nodes["entry"]
    opens, closes = (role != INSIDE) & (role != END), (role != BEGIN) & (role != INSIDE)
    is_word = role == WORD_ROLE
    numbering = _Numbering()
    groups = np.full((len(nodes), 3), -1, np.int32)
    blocks: list[tuple[np.ndarray, np.ndarray]] = []

    def add_groups(column: int, users: np.ndarray, names: np.ndarray, describe: Any) -> None:
        used = names[users]
        is_used = np.zeros(used.max(initial=0) + 1, bool)  # names are dense, so this needs no sort
        is_used[used] = True
        first = sum(len(numbers) for numbers, _ in blocks)
        groups[users, column] = (np.cumsum(is_used, dtype=np.int32) + (first - 1))[used]
        blocks.append(numbering.rows(describe(np.flatnonzero(is_used))))

    def describe_words(names: np.ndarray) -> Any:
        words = described.words.select(names // N_LENGTHS)
        words.length = names % N_LENGTHS + 1
        return features.word_features(words)

    def describe_tags(names: np.ndarray) -> Any:
        tags, rest = np.divmod(names, 4 * N_TYPES)
        keys = features.tag_role_keys(described.tags[tags], *np.divmod(rest, N_TYPES))
        return [(column, 1) for column in keys]

    ngrams, types = _ngrams_of(cells)

    def describe_cells(role: int | None, at: np.ndarray) -> Any:
        for keys in features.type_keys(role, types[at]):
            yield keys, 1
        for n, grams in ngrams.items():
            if role is None:
                for slot, shift in enumerate(features.BOUNDARY_TEMPLATES[n]):
                    yield features.ngram_keys("boundary", n, slot, grams[at + shift]), 1
            else:
                shift = features.ROLE_TEMPLATES[n][role]
                yield features.ngram_keys("role", n, role, grams[at + shift]), 1

    lengths = nodes["n_cells"].clip(max=N_LENGTHS) - 1
    add_groups(0, is_word, entry.astype(np.int64) * N_LENGTHS + lengths, describe_words)
    tag_names = (nodes["tag"].astype(np.int32) * 4 + role) * N_TYPES + cells[cell, 2]
    add_groups(0, ~is_word, tag_names, describe_tags)
    add_groups(1, opens & (nodes["start"] > 0), cell, lambda at: describe_cells(None, at))
    for one in ROLES:
        add_groups(2, role == one, cell, lambda at, one=one: describe_cells(one, at))

    inner = max(source.matrix.shape)  # the class of the links inside a word of character nodes

    def describe_pairs(right: np.ndarray, left: np.ndarray) -> tuple[np.ndarray, Any]:
        is_outer = right != inner
        right, left = right * is_outer, left * is_outer
        costs = source.matrix[left, right] * is_outer
        columns = [(np.full(len(costs), features.PAIR_COST_KEY), costs / features.COST_UNIT)]
        keys = features.pair_features(described.rights, described.lefts, right, left)
        columns += [(column, is_outer) for column in keys]
        return -costs / TEMPERATURE, _as_matrix([numbering.rows(columns)])

    start, end, last_slots = _slots(nodes, node_offsets, cells, opens, closes)
    lattices = Lattices(
        node_offsets=node_offsets,
        start=start,
        end=end,
        lengths=last_slots,
        groups=groups,
        features=_as_matrix(blocks),
        left_class=np.where(opens, source.left[entry], inner),
        right_class=np.where(closes, source.right[entry], inner),
        pair_features=describe_pairs,
        fixed=-nodes["cost"] / TEMPERATURE,
        allowed=allowed,
    )
    distinct = {n: np.unique(grams) for n, grams in ngrams.items()}
    return Examples(lattices, np.concatenate(numbering.keys), distinct)


def _ngrams_of(cells: np.ndarray) -> tuple[dict[int, np.ndarray], np.ndarray]:
    """Returns the n-grams that end at each cell, and the four types around it."""
    grams, types = cells[:, 1].astype(np.uint64), cells[:, 2]
    bigrams = np.roll(grams, 1) << np.uint64(GRAM_BITS) | grams
    trigrams = np.roll(bigrams, 1) << np.uint64(GRAM_BITS) | grams
    around = np.roll(types, 2) << 12 | np.roll(types, 1) << 8 | types << 4 | np.roll(types, -1)
    return {1: np.where(grams < 0x10000, grams, 0), 2: bigrams, 3: trigrams}, around


def _slots(
    nodes: np.ndarray, offsets: np.ndarray, cells: np.ndarray, opens: np.ndarray, closes: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Before each cell there is a slot for each tag's unfinished words, and one between words."""
    unskipped = np.flatnonzero(cells[:, 3] == 0)
    next_cell = nodes["cell"] + nodes["n_cells"]
    next_cell[closes] = unskipped[np.searchsorted(unskipped, next_cell[closes])]
    start = nodes["cell"].astype(np.int64) * (MAX_TAGS + 1) + np.where(
        opens, MAX_TAGS, nodes["tag"]
    )
    end = next_cell.astype(np.int64) * (MAX_TAGS + 1) + np.where(closes, MAX_TAGS, nodes["tag"])
    is_used = np.zeros(end.max() + 1, bool)
    is_used[start] = is_used[end] = True
    numbers = np.cumsum(is_used, dtype=np.int32)
    firsts = np.repeat(numbers[start[offsets[:-1]]], np.diff(offsets))
    end = numbers[end] - firsts
    return numbers[start] - firsts, end, np.maximum.reduceat(end * closes, offsets[:-1])
