"""Finds every key of a trie in a window: by walks from each cell, or by Aho-Corasick."""

from libc.stdint cimport int32_t

from ..base.buffer cimport prefetch, reserve
from .cells cimport FIRST_CELL, Cell
from .openings cimport may_open
from .tables cimport Link, Trie, Unit, Candidate, child_of, code_of


cdef struct Walker:
    int32_t cell
    int32_t state
    int32_t base


cdef int find_words(
    Matches* matches, Cell* cells, Py_ssize_t n_cells, const Trie* trie, bint all_words
) except -1 nogil:
    """Puts each match at the front of its first cell's list."""
    cdef Py_ssize_t index
    reserve(&matches.code_buffer, (n_cells + 2) * sizeof(int32_t))
    cdef int32_t* codes = <int32_t*>matches.code_buffer.data
    for index in range(FIRST_CELL, n_cells):
        codes[index] = code_of(trie, cells[index].key)
    codes[n_cells] = codes[n_cells + 1] = 0
    if trie.links != NULL:
        return _scan_once(matches, cells, codes, n_cells, trie, all_words)
    return _walk_abreast(matches, cells, codes, n_cells, trie, all_words)


cdef int _walk_abreast(
    Matches* matches, Cell* cells, const int32_t* codes, Py_ssize_t n_cells, const Trie* trie,
    bint all_words,
) except -1 nogil:
    """Takes one step from every cell, then the next. With no branch, the cache misses overlap."""
    reserve(&matches.walker_buffer, n_cells * sizeof(Walker))
    cdef Walker* walkers = <Walker*>matches.walker_buffer.data
    cdef const Unit* units = trie.units
    cdef const Candidate* words = trie.words
    cdef Py_ssize_t index, n_going_on, n_matches = matches.n, n_walkers = 0
    cdef int32_t state, is_child, first_word, is_key, head
    cdef const Unit* unit
    cdef Match* items
    cdef Walker walker
    cdef const int32_t* first_codes = codes
    for index in range(FIRST_CELL, n_cells):
        walkers[n_walkers] = Walker(<int32_t>index, 0, units[0].base)
        prefetch(units + units[0].base + codes[index])
        n_walkers += (codes[index] != 0) & (trie.openings == NULL or may_open(
            trie.openings, trie.opening_mask, codes[index], codes[index + 1], codes[index + 2]
        ))
    while n_walkers:
        reserve(&matches.item_buffer, (n_matches + n_walkers) * sizeof(Match))
        items = matches.items = <Match*>matches.item_buffer.data
        matches.n_transitions += n_walkers
        n_going_on = 0
        if codes != first_codes:
            for index in range(n_walkers):
                prefetch(units + walkers[index].base + codes[walkers[index].cell])
        for index in range(n_walkers):
            walker = walkers[index]
            state = walker.base + codes[walker.cell]
            unit = units + state
            is_child = unit.check == walker.state
            first_word = (&unit.best_words)[all_words] & -is_child
            is_key = first_word != 0
            prefetch(words + first_word)
            prefetch(words + first_word + 3)
            head = cells[walker.cell].first_match
            items[n_matches] = Match(words + first_word, head)
            cells[walker.cell].first_match = head ^ ((head ^ <int32_t>n_matches) & -is_key)
            n_matches += is_key
            walkers[n_going_on] = Walker(walker.cell, state, unit.base)
            n_going_on += is_child & (unit.base != 0)
        n_walkers = n_going_on
        codes += 1
    matches.n = n_matches
    return 0


cdef int _scan_once(
    Matches* matches, Cell* cells, const int32_t* codes, Py_ssize_t n_cells, const Trie* trie,
    bint all_words,
) except -1 nogil:
    cdef Py_ssize_t index, n_transitions = 0
    cdef int32_t child, found, first_word, state = 0
    cdef const Candidate* words
    for index in range(FIRST_CELL, n_cells):
        while True:
            n_transitions += 1
            child = child_of(trie.units, state, codes[index])
            if child or not state:
                break
            state = trie.links[state].failure
        found = state = child
        while found:
            first_word = (&trie.units[found].best_words)[all_words]
            if first_word:
                words = trie.words + first_word
                add_match(matches, cells + index + 1 - words.n_cells, words)
            found = trie.links[found].output
    matches.n_transitions += n_transitions
    return 0


def automaton_links(unit_bytes):
    """Returns the failure and output links that turn a trie into an Aho-Corasick machine."""
    import numpy as np

    rows = np.frombuffer(unit_bytes, np.int32).reshape(-1, 4)
    cdef const int32_t[:, ::1] unit_view = rows
    cdef int32_t[:, ::1] link_view = np.zeros((len(rows), 2), np.int32)
    cdef const Unit* units = <const Unit*>&unit_view[0, 0]
    cdef Link* links = <Link*>&link_view[0, 0]
    cdef int32_t state, code, failure
    cdef const int32_t[::1] level
    parents = rows[:, 1]
    in_level = parents == 0
    while in_level.any():
        in_level = in_level[parents] & (parents > 0)
        level = np.flatnonzero(in_level).astype(np.int32)
        for state in level:
            code = state - units[units[state].check].base
            failure = links[units[state].check].failure
            while failure and not child_of(units, failure, code):
                failure = links[failure].failure
            failure = child_of(units, failure, code)
            links[state] = Link(
                failure, failure if units[failure].all_words else links[failure].output
            )
    return np.asarray(link_view)
