"""Works out the costs of lattice words for one mode, and adds the words to its lexicon."""

from operator import attrgetter

import numpy as np

from ...lattice.entry import Entry
from ..lexicon import Lexicon
from ..rows import MAX_COST, MIN_COST
from .entries import make_entry
from .grammar import Grammar
from .resolving import COMPETES, JOINS, LatticeWords, Shape


def attach(words: LatticeWords, grammar: Grammar, lexicon: Lexicon) -> Lexicon:
    words = _without_superseded(words)
    surfaces, shapes, listings = words.surfaces, words.shapes, words.listings
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    shape_numbers = np.fromiter(map(numbers.__getitem__, shapes), np.intp, len(shapes))
    rows = np.array([_describe(shape, lexicon) for shape in numbers], np.int32)
    left_ids, right_ids, listed, is_bare, is_form, edge_costs, typical_costs = np.ascontiguousarray(
        rows[shape_numbers].T
    )
    given = np.array(list(map(attrgetter("cost"), listings)), float)  # None becomes NaN.
    has_ids = rows[:, -1][shape_numbers] == _NO_COST
    is_open = np.isnan(given) | ((given == 0) & ~has_ids)
    costs = np.nan_to_num(given).astype(np.int32)
    listed[~is_open] = COMPETES

    plain = np.flatnonzero(is_open & (is_form == 0))
    spellings = [surfaces[index] for index in plain.tolist()]
    even = lexicon.path_costs(spellings) - edge_costs[plain]
    costs[plain] = even
    forms = is_open & (is_form == 1)
    costs[forms] = typical_costs[forms]

    known_entries = {}
    for index, even_cost, homographs in zip(
        plain.tolist(), even.tolist(), map(lexicon.lookup, spellings), strict=True
    ):
        if not homographs:
            continue
        costs[index] = even_cost
        if is_bare[index]:
            entry_id = known_entries[index] = min(homographs, key=lambda e: lexicon.word(e)[2])
            left_ids[index], right_ids[index], cost, _ = lexicon.word(entry_id)
            costs[index], listed[index] = cost + 1, JOINS

    def read_entry(index: int) -> Entry:
        if index in known_entries:
            return lexicon.entries[known_entries[index]].replace(is_user=True)
        return make_entry(surfaces[index], shapes[index], listings[index], grammar)

    costs = costs.clip(MIN_COST, MAX_COST)
    return lexicon.with_user_words(
        surfaces, left_ids, right_ids, costs, listed.astype(np.uint8), read_entry
    )


_NO_COST = 30000


def _describe(shape: Shape, lexicon: Lexicon) -> tuple[int, ...]:
    edge_cost = lexicon.connection(0, shape.left_id) + lexicon.connection(shape.right_id, 0)
    typical_cost = lexicon.word(shape.typical_entry)[2] if shape.typical_entry >= 0 else _NO_COST
    is_form = shape.form is not None
    return (
        shape.left_id,
        shape.right_id,
        shape.listed,
        shape.is_bare,
        is_form,
        edge_cost,
        typical_cost,
    )


def _without_superseded(words: LatticeWords) -> LatticeWords:
    """A word listed again replaces its earlier self, and a bare word yields to one with values."""
    surfaces, shapes, listings = words.surfaces, words.shapes, words.listings
    if len(set(surfaces)) == len(surfaces):
        return words
    described = {
        surface for surface, shape in zip(surfaces, shapes, strict=True) if not shape.is_bare
    }
    last: dict[object, int] = {}
    for index, (surface, shape, listing) in enumerate(zip(surfaces, shapes, listings, strict=True)):
        if listing.cost or (listing.cost == 0 and listing.left_id is not None):
            last[index] = index  # MeCab keeps every row.
        elif not (shape.is_bare and surface in described):
            lemma = listing.surface if shape.form else None
            last[surface, shape.left_id, shape.right_id, lemma] = index
    kept = sorted(last.values())
    return LatticeWords(
        [surfaces[k] for k in kept], [shapes[k] for k in kept], [listings[k] for k in kept]
    )
