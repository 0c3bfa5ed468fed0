# The words that start at a cell, known and unknown, in MeCab's order among those of one length.

from libc.stdint cimport int32_t, uint16_t, uint32_t
from libc.string cimport memcpy

from .cells cimport FORCED, MAX_RUN, SPACE, Cell
from .clusters cimport OTHER_LETTER
from .lookup cimport Match
from .tables cimport (
    CATEGORY_MASK, GROUP_SHIFT, INVOKE_SHIFT, LENGTH_SHIFT, MAX_TAGS, N_LENGTHS, Candidate,
    TablesC, unknown_words_of,
)
from .text cimport CUT, JOIN
from .variants cimport MAX_VARIANT_WORDS
from .window cimport Window

cdef enum:
    MAX_GROUP = 25            # MeCab's max-grouping-size, and the first character


cdef inline Py_ssize_t candidate_capacity(Window window) noexcept nogil:
    """Leaves room for character nodes, and for copies and kernels that run past the end."""
    return (
        window.tables.max_candidates + MAX_VARIANT_WORDS + window.text.n_forced_words + MAX_TAGS + 8
    )


cdef inline int _copy(Candidate* target, const Candidate* words) noexcept nogil:
    # Most lists are short, so a fixed size saves a branch that is hard to predict.
    cdef int index = 4, n = words.n_homographs
    memcpy(target, words, 4 * sizeof(Candidate))
    while index < n:
        memcpy(target + index, words + index, 4 * sizeof(Candidate))
        index += 4
    return n


cdef inline int _copy_unknown(
    Candidate* target, const TablesC* tables, uint32_t info, int n_cells
) noexcept nogil:
    cdef int index, n = _copy(target, unknown_words_of(tables, info, n_cells))
    if n_cells > N_LENGTHS:
        for index in range(n):
            target[index].n_cells = <uint16_t>n_cells
    return n


cdef inline bint _may_span(const Cell* cell, int n_cells, bint has_cuts) noexcept nogil:
    cdef int index
    if has_cuts:
        for index in range(1, n_cells):
            if cell[index].rules & CUT:
                return False
    return not cell[n_cells].rules & JOIN


cdef inline int collect_words(Window window, const Cell* cell, Candidate* words) noexcept nogil:
    """Finds at least one."""
    cdef const TablesC* tables = window.tables
    cdef const Match* match
    cdef int32_t index = cell.first_match
    cdef uint32_t info = cell.info
    cdef bint has_rules = window.has_rules, has_cuts = window.text.rules != NULL
    cdef int length, n = 0
    while index:
        match = window.matches.items + index
        if not has_rules or _may_span(cell, match.words.n_cells, has_cuts):
            n += _copy(words + n, match.words)
        index = match.next
    if not n or info >> INVOKE_SHIFT:
        n = _add_unknown_words(tables, cell, words, n, has_cuts)
    if tables.space_penalties != NULL and (cell - 1).rules & SPACE and not cell.rules & FORCED:
        for length in range(n):
            if words[length].entry < tables.first_user_entry:
                words[length].cost += tables.space_penalties[words[length].entry]
    return n


cdef inline int _add_unknown_words(
    const TablesC* tables, const Cell* cell, Candidate* words, int n, bint has_cuts
) noexcept nogil:
    cdef uint32_t info = cell.info
    cdef int length, run = cell.run if info >> GROUP_SHIFT & 1 else 0
    cdef bint is_spelled = tables.accurate and (cell.key < 0x250 or cell.type == OTHER_LETTER)
    cdef int longest_group = MAX_RUN if is_spelled else MAX_GROUP
    if 0 < run <= longest_group and not cell[run].rules & JOIN:
        n += _copy_unknown(words + n, tables, info, run)
    for length in range(1, (info >> LENGTH_SHIFT & 15) + 1):
        if length == run:
            break
        if _may_span(cell, length, has_cuts):
            n += _copy_unknown(words + n, tables, info, length)
        if not cell[length].info & info & CATEGORY_MASK:
            break
    if n:
        return n
    length = 1
    while cell[length].rules & JOIN:
        length += 1
    return _copy_unknown(words, tables, info, length)
