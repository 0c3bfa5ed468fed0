"""Fast mode's search: patterns cut the text, and the words get entries only if they are wanted."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcpy, memset

from ..base.buffer cimport prefetch, release, reserve
from .best_path cimport Search
from .patterns cimport N_EDGE_CELLS, NO_ENTRY, Cutter, PatternsC
from .tables cimport (
    Candidate, TablesC, Trie, Unit, child_of, code_of, connection_cost, word_of_entry,
)
from .text cimport CUT, JOIN, ForcedToken, Text
from .tokens cimport TokenSpanC

cdef enum:
    _CONTEXT = 6              # characters on each side of a user word, which the lattice sees

cdef ForcedToken _NONE_FORCED = ForcedToken(-1, -1, 0)


cdef struct Homographs:
    const Candidate* words
    int n                     # 0 if the first word says


cdef struct Walk:             # through the dictionary's trie
    int32_t token
    int32_t cell              # the next one
    int32_t stop
    int32_t parent
    int32_t state             # yet to be checked


cdef struct Choice:           # of a token's entry
    int64_t total
    Py_ssize_t previous
    int32_t entry
    uint32_t right


cdef inline Py_ssize_t _longest_key_end(
    const Trie* trie, const uint32_t* keys, Py_ssize_t cell, Py_ssize_t stop
) noexcept nogil:
    """Returns 0 if no key starts at the cell."""
    cdef Py_ssize_t end = 0
    cdef int32_t state = 0
    while cell < stop and (state := child_of(trie.units, state, code_of(trie, keys[cell]))):
        cell += 1
        if trie.units[state].all_words:
            end = cell
    return end


cdef void _look_up(
    const Trie* trie, const uint32_t* keys, Walk* walks, Py_ssize_t n_walks, Homographs* lists
) noexcept nogil:
    """Takes one step in every walk, then the next, so that cache misses overlap."""
    cdef Py_ssize_t index, n_going_on
    cdef const Unit* unit
    cdef Walk walk
    while n_walks:
        n_going_on = 0
        for index in range(n_walks):
            walk = walks[index]
            unit = trie.units + walk.state
            if unit.check != walk.parent:
                continue
            if walk.cell < walk.stop:
                walk.parent, walk.state = walk.state, unit.base + code_of(trie, keys[walk.cell])
                walk.cell += 1
                prefetch(trie.units + walk.state)
                walks[n_going_on] = walk
                n_going_on += 1
            elif unit.best_words:
                lists[walk.token].words = trie.words + unit.best_words
                prefetch(trie.words + unit.best_words)
        n_walks = n_going_on


cdef inline Py_ssize_t _drop_hopeless(
    const TablesC* tables, Choice* choices, Py_ssize_t first, Py_ssize_t stop
) noexcept nogil:
    """Keeps those that some next word could follow best, and returns their end."""
    cdef Py_ssize_t index, cheapest = first
    cdef uint32_t last_bounded = tables.n_bounded_ids
    cdef uint8_t bound
    for index in range(first + 1, stop):
        cheapest = index if choices[index].total < choices[cheapest].total else cheapest
    cdef int64_t least = choices[cheapest].total
    cdef const uint8_t* bounds = (
        tables.bounds + min(choices[cheapest].right, last_bounded) * (last_bounded + 1)
    )
    for index in range(first, stop):
        choices[first] = choices[index]
        bound = bounds[min(choices[index].right, last_bounded)]
        first += choices[index].total - least >> 8 <= bound
    return first


cdef inline Choice _best_before(
    const TablesC* tables, const Choice* choices, Py_ssize_t first, Py_ssize_t stop,
    const Candidate* word,
) noexcept nogil:
    cdef Choice best = Choice(INT64_MAX, first, word.entry, word.right)
    cdef Py_ssize_t index
    cdef int64_t total
    for index in range(first, stop):
        total = choices[index].total + connection_cost(tables, choices[index].right, word.left)
        best.previous = index if total < best.total else best.previous
        best.total = min(best.total, total)
    best.total += word.cost
    return best


@cython.final
cdef class FastSearch:
    """Scratch space for one thread."""

    def __cinit__(self):
        self.cutter, self.lattice = Cutter(), Search()

    def __dealloc__(self):
        release(&self.span_buffer)
        release(&self.draft_buffer)
        release(&self.rule_buffer)
        release(&self.list_buffer)
        release(&self.walk_buffer)
        release(&self.choice_buffer)

    cdef int run(
        self, const TablesC* tables, const PatternsC* patterns, const Text* text, bint with_entries
    ) except -1 nogil:
        """Appends the text's tokens to `spans`. After an error, use another FastSearch."""
        cdef Py_ssize_t first = self.n_spans
        cdef TokenSpanC* draft
        self.tables, self.text = tables, text
        self.cutter.read_cells(patterns.labels, text)
        reserve(&self.span_buffer, (first + self.cutter.stop) * sizeof(TokenSpanC))
        self.spans = <TokenSpanC*>self.span_buffer.data
        if tables.user.units == NULL:
            self.n_spans += self.cutter.cut(patterns, self.spans + first)
        else:
            reserve(&self.draft_buffer, self.cutter.stop * sizeof(TokenSpanC))
            draft = <TokenSpanC*>self.draft_buffer.data
            self.add_user_words(draft, self.cutter.cut(patterns, draft))
        if with_entries:
            self.choose_entries(self.spans + first, self.n_spans - first)
        return 0

    cdef int keep(self, const TokenSpanC* spans, Py_ssize_t n) except -1 nogil:
        reserve(&self.span_buffer, (self.n_spans + n) * sizeof(TokenSpanC))
        self.spans = <TokenSpanC*>self.span_buffer.data
        memcpy(self.spans + self.n_spans, spans, n * sizeof(TokenSpanC))
        self.n_spans += n
        return 0

    cdef int add_user_words(self, const TokenSpanC* draft, Py_ssize_t n) except -1 nogil:
        """Leaves the tokens around each to the lattice, so that they win as in the other modes."""
        cdef Py_ssize_t cell, end, near = 0, first = 0, stop = 0
        cdef const int32_t* offsets = self.cutter.offsets
        for cell in range(N_EDGE_CELLS, self.cutter.stop):
            end = _longest_key_end(&self.tables.user, self.cutter.keys, cell, self.cutter.stop)
            if not end:
                continue
            while near < n and draft[near].end <= offsets[cell] - _CONTEXT:
                near += 1
            if near > stop:
                self.search_again(draft + first, stop - first)
                self.keep(draft + stop, near - stop)
                first = stop = near
            while stop < n and draft[stop].start < offsets[end] + _CONTEXT:
                stop += 1
        self.search_again(draft + first, stop - first)
        return self.keep(draft + stop, n - stop)

    cdef int search_again(self, const TokenSpanC* draft, Py_ssize_t n) except -1 nogil:
        """Keeps the lattice's tokens if one is a user word, and else the draft's."""
        if not n:
            return 0
        cdef Text stretch = text_between(self.text, draft[0].start, draft[n - 1].end)
        cdef TokenSpanC* span
        cdef Py_ssize_t index
        cdef bint has_user_word = False
        self.lattice.n_spans = 0
        self.lattice.run(self.tables, &stretch)
        for index in range(self.lattice.n_spans):
            span = self.lattice.spans + index
            span.start += draft[0].start
            span.end += draft[0].start
            if span.entry >= self.tables.first_user_entry:
                has_user_word = True
            else:
                span.entry = NO_ENTRY
        if has_user_word:
            return self.keep(self.lattice.spans, self.lattice.n_spans)
        return self.keep(draft, n)

    cdef int32_t entry_of_unknown(
        self, const TokenSpanC* span, int32_t start, int32_t end
    ) except -1 nogil:
        """Asks the lattice, which knows spelling variants too, about the text from start to end."""
        cdef Text stretch = text_between(self.text, start, end)
        cdef Py_ssize_t index
        reserve(&self.rule_buffer, stretch.length + 1)
        cdef uint8_t* rules = <uint8_t*>self.rule_buffer.data
        memset(rules, 0, stretch.length + 1)
        memset(rules + span.start - start, JOIN, span.end - span.start)
        rules[span.start - start] = rules[span.end - start] = CUT
        stretch.rules, stretch.forced = rules, &_NONE_FORCED
        self.lattice.n_spans = 0
        self.lattice.run(self.tables, &stretch)
        for index in range(self.lattice.n_spans):
            if self.lattice.spans[index].start == span.start - start:
                return self.lattice.spans[index].entry
        return self.tables.first_unknown_entry

    cdef int list_homographs(self, const TokenSpanC* spans, Py_ssize_t n) except -1 nogil:
        """Fills `list_buffer` with the words that each token may be."""
        cdef const Trie* trie = &self.tables.system
        cdef const int32_t* offsets = self.cutter.offsets
        cdef const uint32_t* keys = self.cutter.keys
        cdef int32_t index, entry, first_cell, cell = N_EDGE_CELLS
        reserve(&self.list_buffer, n * sizeof(Homographs))
        reserve(&self.walk_buffer, n * sizeof(Walk))
        cdef Homographs* lists = <Homographs*>self.list_buffer.data
        cdef Walk* walks = <Walk*>self.walk_buffer.data
        for index in range(n):
            while offsets[cell] < spans[index].start:
                cell += 1
            first_cell = cell
            while offsets[cell] < spans[index].end:
                cell += 1
            lists[index] = Homographs(NULL, 0)
            walks[index] = Walk(
                index, first_cell + 1, cell, 0, trie.units[0].base + code_of(trie, keys[first_cell])
            )
        _look_up(trie, keys, walks, n, lists)
        for index in range(n):
            entry = spans[index].entry
            if lists[index].words == NULL and entry == NO_ENTRY:
                entry = self.entry_of_unknown(
                    spans + index, spans[max(index - 1, 0)].start, spans[min(index + 1, n - 1)].end
                )
            if entry != NO_ENTRY:
                lists[index] = Homographs(word_of_entry(self.tables, entry), 1)
        return 0

    cdef int choose_entries(self, TokenSpanC* spans, Py_ssize_t n) except -1 nogil:
        """Finds the cheapest sequence of homographs, by accurate mode's costs."""
        cdef const TablesC* tables = self.tables
        cdef Py_ssize_t index, at, n_words, first = 0, stop = 1
        cdef const Candidate* words
        cdef Choice* choices
        cdef bint is_after_space
        self.list_homographs(spans, n)
        cdef const Homographs* lists = <Homographs*>self.list_buffer.data
        reserve(&self.choice_buffer, sizeof(Choice))
        choices = <Choice*>self.choice_buffer.data
        choices[0] = Choice(0, 0, NO_ENTRY, 0)
        for index in range(n):
            words = lists[index].words
            n_words = lists[index].n or words.n_homographs
            reserve(&self.choice_buffer, (stop + n_words) * sizeof(Choice))
            choices = <Choice*>self.choice_buffer.data
            for at in range(n_words):
                choices[stop + at] = _best_before(tables, choices, first, stop, words + at)
            is_after_space = spans[index].start > (spans[index - 1].end if index else 0)
            if tables.space_penalties != NULL and is_after_space and n_words > 1:
                for at in range(stop, stop + n_words):
                    choices[at].total += tables.space_penalties[choices[at].entry]
            first, stop = stop, _drop_hopeless(tables, choices, stop, stop + n_words)

        cdef Candidate end_of_text = Candidate(0, 0, 0, NO_ENTRY, 0, 0)
        at = _best_before(tables, choices, first, stop, &end_of_text).previous
        for index in range(n - 1, -1, -1):
            spans[index].entry = choices[at].entry
            at = choices[at].previous
        return 0
