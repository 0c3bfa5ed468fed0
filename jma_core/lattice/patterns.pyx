"""Finds word boundaries with no lattice: each pattern in the text votes on those near it.

A pattern's four votes are for these boundaries, where a dot is a character outside it:

    |.|A|.|    |A|B|.|    |A|B|C|    |A:B:C|D|

The second vote of a longer pattern goes to each boundary that has a colon.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from ..base.buffer cimport count_trailing_zeros, prefetch, release, reserve
from .clusters cimport (
    EXTENDS, PLAIN, SPECIAL, Cluster, character_properties, is_astral_kanji, read_cluster,
)
from .text cimport Text, read, text_of
from .tokens cimport Tokens, TokenSpanC
from .window cimport check_length, refuse_surrogate

cdef const uint8_t* _PROPERTIES = character_properties()
N_EDGES = N_EDGE_CELLS

cdef enum:
    _RUN = 64                 # cells, with a bit each in a mask


cdef struct Walker:
    int32_t start
    int32_t state
    int32_t base


cdef inline int32_t _first_vote(uint64_t votes) noexcept nogil:
    return <int16_t>votes


cdef inline uint64_t _later_votes(uint64_t votes) noexcept nogil:
    return <int64_t>(votes + 0x8000) >> 16


cdef inline uint16_t _label_of(const uint16_t* labels, Cluster cluster) noexcept nogil:
    if is_astral_kanji(cluster.base):
        return RARE_KANJI_LABEL
    if cluster.kind != PLAIN or cluster.base >= 0x10000:
        return OPAQUE_LABEL
    if labels[cluster.base] == BLANK_LABEL and cluster.key != cluster.base:
        return OPAQUE_LABEL
    return labels[cluster.base]


cdef Py_ssize_t _vote_short(
    const PatternsC* patterns, const uint16_t* labels, Py_ssize_t stop, int32_t* totals,
    Walker* walkers,
) noexcept nogil:
    """Sums the votes of up to three cells, and returns how many walks may go further.

    Each step is fetched for a whole run of cells before any is read, and no branch or store
    address depends on it, so that cache misses overlap. That makes it four times as fast.
    """
    cdef const Pattern* states = patterns.states
    cdef const Pattern* one
    cdef const Pattern* two
    cdef const Pattern* three
    cdef const int32_t* type_votes = patterns.type_votes
    cdef int32_t[_RUN] seconds, thirds
    cdef Py_ssize_t index, n, start = 0, n_walkers = 0
    cdef int64_t has_two, has_three
    cdef uint32_t types = 0
    cdef uint64_t going_on, votes = 0
    cdef uint64_t[_RUN] second_votes
    while start <= stop:
        n = min(stop + 1 - start, <Py_ssize_t>_RUN)
        for index in range(n):
            seconds[index] = states[1 + labels[index]].base + labels[index + 1]
            prefetch(states + seconds[index])
        for index in range(n):
            two = states + seconds[index]
            has_two = -<int64_t>(two.check == 1 + labels[index])
            second_votes[index] = two.votes & has_two
            thirds[index] = (two.base & <int32_t>has_two) + labels[index + 2]
            prefetch(states + thirds[index])
        going_on = 0
        for index in range(n):
            one, three = states + 1 + labels[index], states + thirds[index]
            has_three = -<int64_t>(three.check == seconds[index])
            types = types << 4 | -2 - one.check
            votes += one.votes
            totals[start + index - 1] = _first_vote(votes) + type_votes[<uint16_t>types]
            votes = _later_votes(votes) + second_votes[index] + (three.votes & has_three)
            going_on |= <uint64_t>(three.base & has_three != 0) << index
        while going_on:
            index = count_trailing_zeros(going_on)
            going_on &= going_on - 1
            three = states + thirds[index]
            walkers[n_walkers] = Walker(<int32_t>(start + index), thirds[index], three.base)
            prefetch(states + three.base + labels[index + 3])
            n_walkers += 1
        start += n
        labels += n
    return n_walkers


cdef void _vote_long(
    const Pattern* states, const uint16_t* labels, int32_t* totals, Walker* walkers,
    Py_ssize_t n_walkers,
) noexcept nogil:
    """Takes one step in every walk, then the next."""
    cdef Py_ssize_t index, at, n_going_on, length = 4
    cdef int32_t state, base, is_child, inside
    cdef int32_t* total
    cdef uint64_t votes
    cdef Walker walker
    while n_walkers:
        n_going_on = 0
        for index in range(n_walkers):
            walker = walkers[index]
            state = walker.base + labels[walker.start + length - 1]
            is_child = -(states[state].check == walker.state)
            votes = states[state].votes & <int64_t>is_child
            total = totals + walker.start
            total[0] += _first_vote(votes)
            votes = _later_votes(votes)
            inside = _first_vote(votes)
            for at in range(1, length - 1):
                total[at] += inside
            votes = _later_votes(votes)
            total[length - 1] += _first_vote(votes)
            total[length] += _first_vote(_later_votes(votes))
            base = states[state].base & is_child
            prefetch(states + base + labels[walker.start + length])
            walkers[n_going_on] = Walker(walker.start, state, base)
            n_going_on += base != 0
        n_walkers = n_going_on
        length += 1


@cython.final
cdef class Cutter:
    """Scratch space for one thread."""

    def __dealloc__(self):
        release(&self.key_buffer)
        release(&self.label_buffer)
        release(&self.offset_buffer)
        release(&self.total_buffer)
        release(&self.walker_buffer)

    cdef int read_cells(self, const uint16_t* labels_of, const Text* source) except -1 nogil:
        """Makes the same cells as accurate mode."""
        check_length(source)
        cdef Text text = source[0]
        cdef Py_ssize_t cell, at = 0, cluster_end = 0, size = text.length + 2 * N_EDGE_CELLS
        reserve(&self.key_buffer, size * sizeof(uint32_t))
        reserve(&self.label_buffer, size * sizeof(uint16_t))
        reserve(&self.offset_buffer, size * sizeof(int32_t))
        cdef uint32_t* keys = <uint32_t*>self.key_buffer.data
        cdef uint16_t* labels = <uint16_t*>self.label_buffer.data
        cdef int32_t* offsets = <int32_t*>self.offset_buffer.data
        cdef const uint8_t* properties = _PROPERTIES
        cdef uint32_t character
        cdef Cluster cluster
        for cell in range(N_EDGE_CELLS):
            keys[cell], labels[cell], offsets[cell] = 0, EDGE_LABEL, 0
        cell = N_EDGE_CELLS
        while at < text.length:
            character = read(&text, at)
            if character < 0x10000 and not properties[character] & (SPECIAL | EXTENDS):
                keys[cell], labels[cell], offsets[cell] = character, labels_of[character], at
                at += 1
            else:
                if character - 0xD800 < 0x800:
                    refuse_surrogate(character, at)
                if at > cluster_end and (character >= 0x10000 or properties[character] & EXTENDS):
                    at -= 1
                    cell -= 1
                cluster = read_cluster(source, at)
                keys[cell], offsets[cell] = cluster.key, at
                labels[cell] = _label_of(labels_of, cluster)
                at = cluster_end = cluster.end
            cell += 1
        self.keys, self.labels, self.offsets, self.stop = keys, labels, offsets, cell
        for cell in range(self.stop, self.stop + N_EDGE_CELLS):
            keys[cell], labels[cell], offsets[cell] = 0, EDGE_LABEL, text.length
        return 0

    cdef Py_ssize_t cut(self, const PatternsC* patterns, TokenSpanC* spans) except -1 nogil:
        """Writes the words that were read, and returns their number. Needs room for one a cell."""
        cdef Py_ssize_t cell, first = N_EDGE_CELLS + 1, n = 0, stop = self.stop
        reserve(&self.total_buffer, (stop + N_EDGE_CELLS) * sizeof(int32_t))
        reserve(&self.walker_buffer, (stop + N_EDGE_CELLS) * sizeof(Walker))
        cdef int32_t* totals = <int32_t*>self.total_buffer.data + 1
        cdef Walker* walkers = <Walker*>self.walker_buffer.data
        cdef const uint16_t* labels = self.labels
        cdef const int32_t* offsets = self.offsets
        cdef int32_t start = 0
        cdef uint64_t cuts
        totals[stop] = totals[stop + 1] = 0
        _vote_long(
            patterns.states, labels, totals, walkers,
            _vote_short(patterns, labels, stop, totals, walkers),
        )
        totals[stop] = 1
        while first <= stop:
            cuts = 0
            for cell in range(min(first + _RUN - 1, stop), first - 1, -1):
                cuts = 2 * cuts + (totals[cell] > 0)
            while cuts:
                cell = first + count_trailing_zeros(cuts)
                cuts &= cuts - 1
                if labels[cell - 1] != BLANK_LABEL:
                    spans[n] = TokenSpanC(start, offsets[cell], NO_ENTRY, 0)
                    n += 1
                start = offsets[cell]
            first += _RUN
        return n

    def describe(self, const uint16_t[::1] labels not None, Tokens tokens not None):
        """Returns, in bytes, each cell's label and whether a token starts at it, edges first."""
        cdef Text text = text_of(tokens.text)
        cdef Py_ssize_t cell, index = 0
        if labels.shape[0] != 0x10000:
            raise ValueError("Each character below U+10000 needs a label.")
        self.read_cells(&labels[0], &text)
        cdef bytearray starts = bytearray(self.stop)
        for cell in range(N_EDGE_CELLS, self.stop):
            while index < tokens.length and tokens.spans[index].start < self.offsets[cell]:
                index += 1
            starts[cell] = index < tokens.length and tokens.spans[index].start == self.offsets[cell]
        return (<char*>self.labels)[:self.stop * sizeof(uint16_t)], bytes(starts)
