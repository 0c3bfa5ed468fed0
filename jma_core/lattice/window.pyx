"""A sliding view of a text as cells, each with the words that start at it."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memmove, memset

from ..base.buffer cimport release, reserve
from .cells cimport FIRST_CELL, FORCED, MAX_RUN, SPACE, Cell
from .clusters cimport (
    ADDRESS, BLANK, DIGIT, EDGE, EMOJI, EXTENDS, KANJI, KAOMOJI, LOWER_CASE, OPAQUE, OTHER_LETTER,
    PLAIN, SPECIAL, SYMBOL, TYPE_MASK, UPPER_CASE, Cluster, character_properties, is_astral_kanji,
    read_cluster,
)
from .listed_edges cimport favour_longest, release_listed, weigh_listed_edges
from .lookup cimport add_match, find_words, release_matches
from .ngrams cimport CellRows, score_cells
from .tables cimport CATEGORY_MASK, CATEGORY_SHIFT, TablesC
from .text cimport CUT, JOIN, Text, read
from .variants cimport find_variants, release_variants

from ..base.errors import TextError

cdef enum:
    _MIN_CAPACITY = 4096
    _N_END_CELLS = 2          # blank ones after the last
    _MAX_JOINED = 200         # a longer unbreakable run swallows the rest into its last cell
    _EDGE_GRAM = 1
    _OPAQUE_GRAM = 2
    _COMMON_KANJI = 0x65E5

cdef const uint8_t* _PROPERTIES = character_properties()
cdef Cell _EDGE_CELL
memset(&_EDGE_CELL, 0, sizeof(Cell))
_EDGE_CELL.gram = _EDGE_GRAM
_EDGE_CELL.type = EDGE


cdef int refuse_surrogate(uint32_t character, Py_ssize_t offset) except -1 with gil:
    raise TextError(
        f"The text has a lone surrogate (U+{character:04X}) at character {offset}. It was probably "
        'decoded wrongly: decode it again, or use text.encode("utf-8", "replace").decode().'
    )


cdef int check_length(const Text* text) except -1 nogil:
    if text.length >= 0x7FFFFFF0:
        with gil:
            raise TextError("One text holds at most 2 billion characters. Split it.")
    return 0


cdef inline uint32_t _alone(uint32_t info) noexcept nogil:
    """Keeps only the category, so that the cell groups with no other."""
    return info & (255 << CATEGORY_SHIFT)


cdef inline bint _is_joined(const Cell* cell) noexcept nogil:
    """Dictionaries have one-letter words, which must not cut up spelled words or numbers."""
    cdef uint8_t before = (cell - 1).type, after = cell.type
    if after == OTHER_LETTER:  # but not Hangul, whose words the Korean dictionary divides
        return before == OTHER_LETTER and cell.gram < 0x1100 and cell.info == (cell - 1).info
    if after == DIGIT:
        return before == DIGIT
    return after in (LOWER_CASE, UPPER_CASE) and before in (LOWER_CASE, UPPER_CASE)


cdef inline void _describe(Cell* cell, const TablesC* tables, Cluster cluster) noexcept nogil:
    cdef uint32_t base = cluster.base
    cell.key = cluster.key
    cell.gram = base
    if is_astral_kanji(base):
        cell.info, cell.type = tables.infos[_COMMON_KANJI], KANJI
    elif base >= 0x10000:
        cell.info, cell.type = tables.infos[0], SYMBOL
    else:
        cell.info, cell.type = tables.infos[base], _PROPERTIES[base] & TYPE_MASK
    if cluster.kind != PLAIN or cell.type == BLANK and cluster.key != base:
        cell.info, cell.type, cell.gram = _alone(tables.infos[0]), OPAQUE, _OPAQUE_GRAM
        if cluster.kind in (ADDRESS, KAOMOJI):
            cell.info = tables.address_category - (cluster.kind == KAOMOJI) << CATEGORY_SHIFT
    elif cell.type == DIGIT:
        cell.gram = c'0'


@cython.final
cdef class Window:
    def __dealloc__(self):
        release(&self.cell_buffer)
        release(&self.row_buffer)
        release_matches(&self.matches)
        release_listed(&self.listed)
        release_variants(&self.variants)

    cdef int open(self, const TablesC* tables, const Text* text, bint whole) except -1 nogil:
        """A `whole` window never slides, and finds the words that no best path uses too."""
        cdef Py_ssize_t index
        check_length(text)
        self.tables = tables
        self.text = text[0]
        self.all_words = whole or text.rules != NULL or not tables.skip_hopeless_words
        self.reach = max(tables.longest_key, MAX_RUN) + 3
        self.capacity = FIRST_CELL + text.length
        if not whole:
            self.capacity = min(self.capacity, max(_MIN_CAPACITY, 4 * self.reach))
        cdef Py_ssize_t size = self.capacity + _N_END_CELLS
        reserve(&self.cell_buffer, size * sizeof(Cell))
        reserve(&self.row_buffer, size * sizeof(CellRows))
        self.cells = <Cell*>self.cell_buffer.data
        self.rows = <CellRows*>self.row_buffer.data
        for index in range(FIRST_CELL):
            self.cells[index] = _EDGE_CELL
        self.n_cells = FIRST_CELL
        self.n_read = self.n_joined = self.n_forced = 0
        self.has_rules = text.rules != NULL
        return self.fill()

    cdef int slide(self, Py_ssize_t cell) except -1 nogil:
        """Moves on, so that `cell` becomes FIRST_CELL."""
        self.n_cells -= cell - FIRST_CELL
        memmove(self.cells, self.cells + cell - FIRST_CELL, self.n_cells * sizeof(Cell))
        return self.fill()

    cdef int fill(self) except -1 nogil:
        cdef Py_ssize_t index
        cdef Cell* cell
        if self.tables.accurate or self.text.rules != NULL:
            self.read_cells()
        else:
            self.read_characters()
        self.finish_cells()
        self.n_ready = self.n_cells - (self.reach if self.n_read < self.text.length else 0)
        self.matches.n = 1
        # Each match goes to the front of its list, and MeCab makes system words first.
        if self.tables.user.units != NULL:
            find_words(&self.matches, self.cells, self.n_cells, &self.tables.user, True)
            weigh_listed_edges(&self.listed, self.tables, &self.matches, self.cells, self.n_cells)
        find_words(&self.matches, self.cells, self.n_cells, &self.tables.system, self.all_words)
        if self.tables.user.units != NULL:
            favour_longest(&self.listed, &self.matches, self.cells)
        if self.text.rules != NULL:
            for index in range(FIRST_CELL, self.n_ready):
                cell = self.cells + index
                if cell.rules & FORCED:
                    add_match(&self.matches, cell, self.text.forced_words + cell.forced_word)
        if self.tables.model.rows != NULL:
            score_cells(&self.tables.model, self.cells, self.rows, self.n_cells)
        if self.tables.respelling_rules != NULL:
            find_variants(
                &self.variants, self.tables, &self.matches, self.cells, self.n_cells, self.all_words
            )
        return 0

    cdef int read_characters(self) except -1 nogil:
        cdef Py_ssize_t at, stop = min(self.text.length, self.n_read + self.capacity - self.n_cells)
        cdef Cell* cell = self.cells + self.n_cells
        cdef const uint32_t* infos = self.tables.infos
        cdef Text text = self.text
        cdef uint32_t character
        for at in range(self.n_read, stop):
            character = read(&text, at)
            if character - 0xD800 < 0x800:
                refuse_surrogate(character, at)
            cell.offset = <int32_t>at
            cell.key = character
            cell.info = infos[character if character < 0x10000 else 0]
            cell.rules = 0
            cell.boundary_cost = 0
            cell += 1
        self.n_cells += stop - self.n_read
        self.n_read = stop
        return 0

    cdef int read_cells(self) except -1 nogil:
        cdef Text text = self.text
        cdef const TablesC* tables = self.tables
        cdef Cell* cell = self.cells + self.n_cells
        cdef Cell* stop = self.cells + self.capacity
        cdef Py_ssize_t at = self.n_read
        cdef uint32_t character, following
        cdef Cluster cluster
        while at < text.length and cell < stop:
            character = read(&text, at)
            following = read(&text, at + 1) if at + 1 < text.length else 0
            cell.offset = <int32_t>at
            cell.boundary_cost = 0
            cell.rules = 0
            if (
                text.rules == NULL and (character | following) < 0x10000
                and not (_PROPERTIES[character] & SPECIAL | _PROPERTIES[following] & EXTENDS)
                and character >= 0x2000
            ):
                cell.key = cell.gram = character
                cell.info = tables.infos[character]
                cell.type = _PROPERTIES[character] & TYPE_MASK
                at += 1
                cell += 1
                continue

            if character - 0xD800 < 0x800:
                refuse_surrogate(character, at)
            if tables.accurate:
                cluster = read_cluster(&text, at)
                _describe(cell, tables, cluster)
                if _is_joined(cell):
                    cell.rules = JOIN
            else:
                cluster = Cluster(character, character, <int32_t>at + 1, PLAIN)
                cell.key = character
                cell.info = tables.infos[character if character < 0x10000 else 0]
            if text.rules != NULL:
                cell.rules = text.rules[at] or cell.rules
                if text.forced[self.n_forced].start == at:
                    cluster = Cluster(0, 0, text.forced[self.n_forced].end, EMOJI)
                    _describe(cell, tables, cluster)
                    cell.key = 0xFFFFFFFFU
                    cell.rules |= FORCED
                    cell.forced_word = text.forced[self.n_forced].first_word
                    self.n_forced += 1
                elif cell.info & tables.infos[0x20] & CATEGORY_MASK and (
                    (text.rules[at] | text.rules[cluster.end]) & JOIN
                ):
                    cell.info = _alone(tables.infos[0])  # white space inside a token
            at = cluster.end
            if not cell.rules & JOIN:
                self.n_joined = 0
            elif self.n_joined < _MAX_JOINED:
                self.n_joined += 1
                self.has_rules = True
            else:
                (cell - 1).key = 0xFFFFFFFFU
                continue
            cell += 1
        self.n_cells = cell - self.cells
        self.n_read = at
        return 0

    cdef void finish_cells(self) noexcept nogil:
        """Marks the end, white space and runs."""
        cdef Py_ssize_t index
        cdef Cell* cells = self.cells
        cdef uint32_t skipped = 0, space = self.tables.infos[0x20] & CATEGORY_MASK
        cdef uint32_t following = 0, run = 0, mask
        for index in range(self.n_cells, self.n_cells + _N_END_CELLS):
            cells[index] = _EDGE_CELL
            cells[index].offset = <int32_t>self.n_read
        for index in range(FIRST_CELL, self.n_cells):
            # As in MeCab, white space goes on while each character is akin to the one before.
            if cells[index].info & (space | skipped):
                skipped = cells[index].info & CATEGORY_MASK
                cells[index].rules |= SPACE
            else:
                skipped = 0
        for index in range(self.n_cells - 1, FIRST_CELL - 1, -1):
            mask = cells[index].info & CATEGORY_MASK
            run = min((run & -<uint32_t>(mask & following != 0)) + 1, <uint32_t>MAX_RUN)
            following = 0 if cells[index].rules & CUT else mask
            cells[index].run = <uint8_t>run
            cells[index].first_match = 0
