"""The E-step for words: how probably each word of a pair gave rise to each word opposite.

Probabilities of words are kept as ratios to the word's overall frequency. That leaves the
posteriors as they are, and puts words that were never seen on the same scale as the others.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset

import numpy as np

cdef enum:
    MAX_WORDS = 200
    N_TAGS = 64
    REACH = 5  # longer jumps share one probability on each side
    FAR_LEFT = 0
    STAY = REACH + 1
    FAR_RIGHT = 2 * REACH + 2
    N_JUMPS = 2 * REACH + 3
    ROW = MAX_WORDS + 2  # position 0 stands before the sentence

JUMPS_SHAPE = (N_TAGS, N_TAGS, N_JUMPS)


cdef struct Sentence:
    int length
    const int32_t* keys
    const uint8_t* tags
    int stride  # between the cells of neighbouring words


@cython.final
cdef class Direction:
    """The parameters by which the words of one side (given) emit those of the other."""

    cdef const float[::1] given_counts, inverse_frequencies, null_ratios
    cdef const float[:, ::1] tag_ratios
    cdef const double[:, :, ::1] jumps
    cdef double prior, evidence_weight
    cdef bint ordered

    def __init__(
        self, given_counts, inverse_frequencies, null_ratios, tag_ratios, jumps, prior,
        evidence_weight,
    ):
        if tag_ratios.shape != (N_TAGS, N_TAGS) or len(null_ratios) != len(inverse_frequencies):
            raise ValueError("The tables of a direction do not fit each other.")
        self.given_counts = given_counts
        self.inverse_frequencies = inverse_frequencies
        self.null_ratios = null_ratios
        self.tag_ratios = tag_ratios
        self.prior = prior
        self.evidence_weight = evidence_weight
        self.ordered = jumps is not None
        if self.ordered:
            if jumps.shape != JUMPS_SHAPE:
                raise ValueError("The table of jumps has the wrong shape.")
            self.jumps = jumps


cdef struct Scratch:
    # Rows are emitted words, and columns are the positions of given words, from 1.
    double emitted[MAX_WORDS][ROW]
    double linked[MAX_WORDS][ROW]  # forward probability, with this word linked here
    double forward[MAX_WORDS + 1][ROW]  # before this word, with the last link here
    double inverse_total[MAX_WORDS][ROW]  # 1 / the weight of the jumps possible from here
    double null[MAX_WORDS]
    double scale[MAX_WORDS]


def expect_links(block, const float[::1] counts, Direction direction, bint emits_english):
    """Returns the posterior of each cell of `block`, and the expected counts of the jumps.

    `counts` holds, for each cell, how often its two words were linked.
    """
    given, emitted = block.source, block.english
    if not emits_english:
        given, emitted = emitted, given
    cdef const int32_t[::1] given_keys = given.key_ids, emitted_keys = emitted.key_ids
    cdef const uint8_t[::1] given_tags = given.tag_ids, emitted_tags = emitted.tag_ids
    cdef const int64_t[::1] given_at = given.offsets, emitted_at = emitted.offsets
    cdef const int64_t[::1] cells_at = block.cell_offsets
    cdef const uint8_t[::1] evidence = block.evidence
    posterior_array = np.zeros(counts.shape[0], np.float32)
    jump_array = np.zeros(JUMPS_SHAPE)
    cdef float[::1] posteriors = posterior_array
    cdef double[:, :, ::1] jump_counts = jump_array
    cdef uint8_t[::1] memory = np.empty(sizeof(Scratch), np.uint8)
    cdef Scratch* scratch = <Scratch*> &memory[0]
    cdef Sentence origin, result
    cdef Py_ssize_t pair, cell
    if max(given.longest(), emitted.longest()) > MAX_WORDS:
        raise ValueError(f"A sentence has over {MAX_WORDS} words.")
    if counts.shape[0] != cells_at[cells_at.shape[0] - 1]:
        raise ValueError("Each cell needs its count.")
    with nogil:
        for pair in range(cells_at.shape[0] - 1):
            cell = cells_at[pair]
            if cell == cells_at[pair + 1]:
                continue
            origin.length = <int> (given_at[pair + 1] - given_at[pair])
            origin.keys = &given_keys[given_at[pair]]
            origin.tags = &given_tags[given_at[pair]]
            result.length = <int> (emitted_at[pair + 1] - emitted_at[pair])
            result.keys = &emitted_keys[emitted_at[pair]]
            result.tags = &emitted_tags[emitted_at[pair]]
            origin.stride = result.length if emits_english else 1
            result.stride = 1 if emits_english else origin.length
            _fill_emissions(direction, origin, result, &counts[cell], &evidence[cell], scratch)
            if direction.ordered:
                _forward(&direction.jumps[0, 0, 0], origin, result, scratch)
                _backward(
                    &direction.jumps[0, 0, 0], origin, result, scratch, &posteriors[cell],
                    &jump_counts[0, 0, 0],
                )
            else:
                _unordered(origin, result, scratch, &posteriors[cell])
    return posterior_array, jump_array


cdef void _fill_emissions(
    Direction direction, Sentence given, Sentence emitted, const float* counts,
    const uint8_t* evidence, Scratch* scratch,
) noexcept nogil:
    cdef int i, j, cell
    cdef double inverse_count, rarity
    cdef double evidence_unit = direction.evidence_weight / 255
    cdef const float* tag_ratios
    for j in range(emitted.length):
        scratch.null[j] = direction.null_ratios[emitted.keys[j]]
    for i in range(given.length):
        inverse_count = 1 / (direction.given_counts[given.keys[i]] + direction.prior)
        tag_ratios = &direction.tag_ratios[given.tags[i], 0]
        for j in range(emitted.length):
            cell = i * given.stride + j * emitted.stride
            rarity = direction.inverse_frequencies[emitted.keys[j]]
            scratch.emitted[j][i + 1] = (
                (counts[cell] * inverse_count + evidence[cell] * evidence_unit) * rarity
                + direction.prior * tag_ratios[emitted.tags[j]] * inverse_count
            )


cdef void _unordered(
    Sentence given, Sentence emitted, Scratch* scratch, float* posteriors
) noexcept nogil:
    cdef int i, j
    cdef double total
    for j in range(emitted.length):
        total = scratch.null[j] * given.length
        for i in range(given.length):
            total += scratch.emitted[j][i + 1]
        for i in range(given.length):
            posteriors[i * given.stride + j * emitted.stride] = scratch.emitted[j][i + 1] / total


cdef inline int _context(Sentence emitted, int j) noexcept nogil:
    """Where the jumps to word j start in their table. Tag 0 stands before the sentence."""
    return ((emitted.tags[j - 1] if j else 0) * N_TAGS + emitted.tags[j]) * N_JUMPS


cdef void _forward(
    const double* all_jumps, Sentence given, Sentence emitted, Scratch* scratch
) noexcept nogil:
    """Far jumps are summed as running totals, so a word costs O(length), not its square."""
    cdef int last = given.length, i, j, origin
    cdef double leaving[ROW]
    cdef double below[N_JUMPS + 1]
    cdef double total, far
    cdef const double* jumps
    cdef double* before
    cdef double* linked
    memset(scratch.forward[0], 0, (last + 1) * sizeof(double))
    scratch.forward[0][0] = 1
    for j in range(emitted.length):
        jumps = all_jumps + _context(emitted, j)
        before, linked = scratch.forward[j], scratch.linked[j]
        below[0] = 0
        for i in range(N_JUMPS):
            below[i + 1] = below[i] + jumps[i]
        for origin in range(last + 1):
            scratch.inverse_total[j][origin] = 1 / (
                below[min(STAY + last - origin, FAR_RIGHT) + 1]
                - below[max(STAY + 1 - origin, FAR_LEFT)]
            )
            leaving[origin] = before[origin] * scratch.inverse_total[j][origin]
        far = 0
        for i in range(1, last + 1):
            origin = i - REACH - 1
            if origin >= 0:
                far += leaving[origin] / (last - origin - REACH)
            total = far * jumps[FAR_RIGHT]
            for origin in range(max(i - REACH, 0), min(i + REACH, last) + 1):
                total += leaving[origin] * jumps[STAY + i - origin]
            linked[i] = total
        far = 0
        for i in range(last - REACH - 1, 0, -1):
            far += leaving[i + REACH + 1] / i
            linked[i] += far * jumps[FAR_LEFT]
        linked[0] = 0
        total = scratch.null[j]
        for i in range(1, last + 1):
            linked[i] *= scratch.emitted[j][i]
            total += linked[i]
        scratch.scale[j] = 1 / total
        for i in range(last + 1):
            linked[i] *= scratch.scale[j]
            scratch.forward[j + 1][i] = linked[i] + before[i] * scratch.null[j] * scratch.scale[j]


cdef void _backward(
    const double* all_jumps, Sentence given, Sentence emitted, Scratch* scratch,
    float* posteriors, double* all_counts,
) noexcept nogil:
    cdef int last = given.length, i, j, origin
    cdef double backward[ROW]
    cdef double arriving[ROW]
    cdef double arriving_up_to[ROW]
    cdef double total, part, leaving
    cdef const double* jumps
    cdef double* counts
    for i in range(last + 1):
        backward[i] = 1
    arriving_up_to[0] = 0
    for j in range(emitted.length - 1, -1, -1):
        jumps, counts = all_jumps + _context(emitted, j), all_counts + _context(emitted, j)
        for i in range(1, last + 1):
            posteriors[(i - 1) * given.stride + j * emitted.stride] = (
                scratch.linked[j][i] * backward[i]
            )
            arriving[i] = scratch.emitted[j][i] * backward[i] * scratch.scale[j]
            arriving_up_to[i] = arriving_up_to[i - 1] + arriving[i]
        for origin in range(last + 1):
            leaving = scratch.forward[j][origin] * scratch.inverse_total[j][origin]
            total = 0
            for i in range(max(origin - REACH, 1), min(origin + REACH, last) + 1):
                part = jumps[STAY + i - origin] * arriving[i]
                counts[STAY + i - origin] += leaving * part
                total += part
            i = origin - REACH - 1
            if i >= 1:
                part = jumps[FAR_LEFT] * arriving_up_to[i] / i
                counts[FAR_LEFT] += leaving * part
                total += part
            i = origin + REACH
            if i < last:
                part = jumps[FAR_RIGHT] * (arriving_up_to[last] - arriving_up_to[i]) / (last - i)
                counts[FAR_RIGHT] += leaving * part
                total += part
            backward[origin] = (
                total * scratch.inverse_total[j][origin]
                + backward[origin] * scratch.null[j] * scratch.scale[j]
            )
