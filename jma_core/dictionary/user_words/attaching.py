"""Works out the costs of lattice words for one mode, and adds the words to its lexicon.

A listed word replaces the tokens that it spans exactly, whatever it costs. Its cost only settles
the places where another word crosses one of its edges. See docs/user-words.md.
"""

import itertools
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...lattice.tables import Tables
from ..lexicon import Lexicon
from ..rows import MAX_COST, MIN_COST
from ..word_index import make_words
from .entries import EntryReader
from .grammar import Grammar
from .insertion import insert_words
from .known import are_known
from .plain_rows import katakana_length
from .resolving import LatticeWords
from .shapes import COMPETES, JOINS, Shape, Shapes

# How much dearer than a typical word of its kind a listed word may be. Chosen on the train corpora.
_RARE_WORD_COST = 3000
# A run of unknown katakana costs the same at any length, so a long listed word must undercut it.
_KATAKANA_DISCOUNTS = np.array([0, 0, 0, 2000, 3000, 4000, 5000, 6000])  # By length.
# The pieces of a word this long cost more than its ceiling, so they need not be searched.
_LONG_WORD_CHARACTERS = 6
_MAX_EXTRA_EDGE_COST = 1000

_SHAPE = np.dtype(
    [
        *[(name, np.int32) for name in ("left_id", "right_id", "edge_cost", "typical_cost")],
        ("listed", np.uint8),
        *[(name, bool) for name in ("has_own_ids", "is_bare", "is_form")],
    ]
)
_ROW = np.dtype(
    [(name, np.int32) for name in ("left_id", "right_id", "cost", "listed", "known_entry")]
)


class Attached(NamedTuple):
    lexicon: Lexicon
    words: LatticeWords
    rows: NDArray[Any]  # a _ROW for each word

    @classmethod
    def empty(cls, system: Lexicon) -> "Attached":
        return cls(system, LatticeWords(), np.zeros(0, _ROW))


def attach(added: LatticeWords, grammar: Grammar, system: Lexicon, earlier: Attached) -> Attached:
    """A word's cost depends on no other user word, so the earlier ones keep theirs."""
    words = LatticeWords()
    words.extend(earlier.words)
    words.extend(added)
    new_rows = _rows_of(added, grammar, system)
    rows = np.concatenate([earlier.rows.view(np.int32), new_rows.view(np.int32)]).view(_ROW)
    if superseded := _find_superseded(words, earlier):
        is_kept = np.ones(len(rows), bool)
        is_kept[superseded] = False
        rows, kept = rows[is_kept], is_kept.tolist()
        columns: Any = words.surfaces, words.shapes, words.listings
        words = LatticeWords(*(list(itertools.compress(column, kept)) for column in columns))
    read_entry = EntryReader(words, rows["known_entry"], system.entries, grammar)
    if not superseded and (tables := _insert(added.surfaces, new_rows, earlier.lexicon.tables)):
        entries = system.entries.with_user_words(len(rows), read_entry)
        return Attached(Lexicon(system.dictionary, tables, entries), words, rows)
    lexicon = system.with_user_words(
        words.surfaces, rows["left_id"], rows["right_id"], rows["cost"], rows["listed"], read_entry
    )
    return Attached(lexicon, words, rows)


def _insert(surfaces: list[str], rows: NDArray[Any], tables: Tables) -> Tables | None:
    left, right = (
        np.frombuffer(tables.arrays[f"new_{side}_ids"], np.uint16)[rows[f"{side}_id"]]
        for side in ("left", "right")
    )
    words = make_words(left, right, rows["cost"], len(tables))
    return insert_words(tables, surfaces, words, rows["listed"])


def _rows_of(words: LatticeWords, grammar: Grammar, lexicon: Lexicon) -> NDArray[Any]:
    surfaces, shapes, listings = words.surfaces, words.shapes, words.listings
    table = _shape_table(shapes, lexicon)
    # A prefix is dear at the end of a text. Its own cost must not make up for that.
    noun = Shapes(grammar).of_pos(grammar.default_pos, "*")
    table["edge_cost"] = table["edge_cost"].clip(
        max=_edge_cost(noun, lexicon) + _MAX_EXTRA_EDGE_COST
    )
    given = np.array(list(map(attrgetter("cost"), listings)), float)  # None becomes NaN.
    is_listed = np.isnan(given) | ((given == 0) & ~table["has_own_ids"])
    table["listed"][~is_listed] = COMPETES
    # An inflected form cannot stand by itself, so its cost is that of other such forms.
    costs = np.where(is_listed, table["typical_cost"], given).astype(np.int32)

    indices = np.flatnonzero(is_listed & ~table["is_form"])
    spellings = [surfaces[index] for index in indices.tolist()]
    is_known = are_known(lexicon.tables, spellings)
    costs[indices] = _listed_costs(spellings, table[indices], is_known, lexicon)

    # A bare word that the dictionary has stays the dictionary's word, and only joins pieces.
    known_entries = np.full(len(surfaces), -1)
    for index in indices[is_known & table["is_bare"][indices]].tolist():
        homographs = lexicon.lookup(surfaces[index])
        known_entries[index] = min(homographs, key=lambda entry: lexicon.tables.word(entry)[2])
        left_id, right_id, cost, _ = lexicon.word(int(known_entries[index]))
        table["left_id"][index], table["right_id"][index] = left_id, right_id
        table["listed"][index], costs[index] = JOINS, cost + 1

    columns = table["left_id"], table["right_id"], costs.clip(MIN_COST, MAX_COST), table["listed"]
    return np.column_stack([*columns, known_entries]).astype(np.int32).view(_ROW).ravel()


def _listed_costs(
    spellings: list[str], table: NDArray[Any], is_known: NDArray[Any], lexicon: Lexicon
) -> NDArray[Any]:
    discounts = _KATAKANA_DISCOUNTS.take(
        np.fromiter(map(katakana_length, spellings), int), mode="clip"
    )
    costs = np.where(is_known, MAX_COST, table["typical_cost"] + _RARE_WORD_COST - discounts)
    lengths = np.fromiter(map(len, spellings), int)
    searched = np.flatnonzero((lengths < _LONG_WORD_CHARACTERS) | is_known | table["has_own_ids"])
    # At this cost a word ties with the pieces that it would fall into, so it changes little else.
    tying_costs = lexicon.path_costs([spellings[at] for at in searched.tolist()])
    costs[searched] = np.minimum(costs[searched], tying_costs - table["edge_cost"][searched])
    return costs


def _edge_cost(shape: Shape, lexicon: Lexicon) -> int:
    return lexicon.connection(0, shape.left_id) + lexicon.connection(shape.right_id, 0)


def _shape_table(shapes: list[Shape], lexicon: Lexicon) -> NDArray[Any]:
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    rows = [
        (
            shape.left_id,
            shape.right_id,
            _edge_cost(shape, lexicon),
            MAX_COST if shape.typical_entry is None else lexicon.word(shape.typical_entry)[2],
            shape.listed,
            shape.typical_entry is None,
            shape.is_bare,
            shape.form is not None,
        )
        for shape in numbers
    ]
    return np.array(rows, _SHAPE).take(list(map(numbers.__getitem__, shapes)))


def _find_superseded(words: LatticeWords, earlier: Attached) -> list[int]:
    """A word listed again replaces its earlier self, and a bare word yields to one with values."""
    n_earlier, first_entry = len(earlier.rows), earlier.lexicon.first_user_entry
    spellings = set(words.surfaces[n_earlier:])
    homographs = {
        entry - first_entry
        for spelling in (spellings if n_earlier else ())
        for entry in earlier.lexicon.lookup(spelling)
        if entry >= first_entry
    }
    if not homographs and len(spellings) == len(words.surfaces) - n_earlier:
        return []
    indices = [*sorted(homographs), *range(n_earlier, len(words.surfaces))]
    described = {words.surfaces[index] for index in indices if not words.shapes[index].is_bare}
    last: dict[object, int] = {}
    for index in indices:
        surface, shape, listing = words[index]
        if listing.cost or (listing.cost == 0 and listing.left_id is not None):
            last[index] = index  # MeCab keeps every row that has a cost.
        elif not (shape.is_bare and surface in described):
            base_form = listing.surface if shape.form else None
            last[surface, shape.left_id, shape.right_id, base_form] = index
    return list(set(indices).difference(last.values()))
