"""Makes listed user words come out whole wherever a path has boundaries at both their ends.

A listed word is one whose cost we worked out. No one cost both wins in every context and
leaves longer words alone, but merging tokens after the search cannot tear a word.
"""

from libc.stdint cimport INT64_MAX, int64_t

from .tables cimport TablesC, Candidate, connection_cost, word_of_entry
from .tokens cimport TokenSpanC

cdef enum:
    _KEEPS_KNOWN_WORD = 2     # in `tables.listed`: it yields to a token with the same span


cdef int64_t _cost_between(
    const TablesC* tables, int entry, const TokenSpanC* before, const TokenSpanC* after
) noexcept nogil:
    cdef const Candidate* word = word_of_entry(tables, entry)
    cdef int right = 0, left = 0
    if before != NULL and before.entry >= 0:
        right = word_of_entry(tables, before.entry).right
    if after != NULL and after.entry >= 0:
        left = word_of_entry(tables, after.entry).left
    return (
        connection_cost(tables, right, word.left) + word.cost
        + connection_cost(tables, word.right, left)
    )


cdef Py_ssize_t apply_listed_words(
    const TablesC* tables, TokenSpanC* spans, Py_ssize_t n_spans, const ListedWord* words,
    Py_ssize_t n_words,
) noexcept nogil:
    """Takes words in order of start, prefers the leftmost longest, and returns the new count."""
    cdef Py_ssize_t last, chosen_last, first = 0, n_kept = 0, at = 0
    cdef int64_t cost, least
    cdef TokenSpanC chosen
    while first < n_spans:
        chosen, chosen_last, least = spans[first], first, INT64_MAX
        while at < n_words and words[at].start <= chosen.start:
            last = first
            while (
                words[at].start == chosen.start and last + 1 < n_spans
                and spans[last].end < words[at].end
            ):
                last += 1
            if (
                words[at].start == chosen.start and words[at].end == spans[last].end
                and last >= chosen_last
                and (last > first or _may_replace(tables, words[at].entry, spans[first].entry))
            ):
                cost = _cost_between(
                    tables, words[at].entry, spans + n_kept - 1 if n_kept else NULL,
                    spans + last + 1 if last + 1 < n_spans else NULL,
                )
                if last > chosen_last or cost < least:
                    chosen.end, chosen.entry = words[at].end, words[at].entry
                    chosen_last, least = last, cost
            at += 1
        spans[n_kept] = chosen
        n_kept += 1
        first = chosen_last + 1
    return n_kept


cdef inline bint _may_replace(const TablesC* tables, int listed, int entry) noexcept nogil:
    if not 0 <= entry < tables.first_user_entry:
        return False
    return (
        tables.listed[listed - tables.first_user_entry] != _KEEPS_KNOWN_WORD
        or tables.first_unknown_entry <= entry < tables.first_added_entry
    )
