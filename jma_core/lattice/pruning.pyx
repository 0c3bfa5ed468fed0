"""Works out ahead of time what can lie on no best path: the paper's unconnection candidates.

bounds[a, b] is the most that any neighbour's connection can favour id b over id a. A node with
b whose total exceeds that of a node with a by more than this is never the best predecessor.
The last row and column stand for all the rarer ids, and rule nothing out.
"""

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t

from .tables cimport Unit, Candidate

cdef extern from "bounds.h" nogil:
    void jma_difference_range(const int16_t*, const int16_t*, int, int*, int*)

cdef enum:
    _UNBOUNDED = 0xFFFF


def connection_bounds(const int16_t[:, ::1] costs):
    """Takes a row of connection costs for each id that is to have bounds."""
    import numpy as np

    cdef Py_ssize_t a, b, first, n = costs.shape[0]
    cdef uint16_t[:, ::1] bounds = np.full((n + 1, n + 1), _UNBOUNDED, np.uint16)
    cdef int least, most
    with nogil:
        for first in range(0, n, 32):  # a band of rows at a time stays in the cache
            for b in range(first, n):
                for a in range(first, min(first + 32, b + 1)):
                    jma_difference_range(
                        &costs[a, 0], &costs[b, 0], <int>costs.shape[1], &least, &most
                    )
                    bounds[a, b] = _UNBOUNDED if most >= 0x7FFF else max(most, 0)
                    bounds[b, a] = _UNBOUNDED if least <= -0x7FFF else max(-least, 0)
    return np.asarray(bounds)


cdef struct Bounds:
    const uint16_t* left
    const uint16_t* right
    uint32_t n


cdef inline int64_t _bound(
    const uint16_t* table, uint32_t n, uint32_t a, uint32_t b
) noexcept nogil:
    return 0 if a == b else table[min(a, n) * (n + 1) + min(b, n)]


cdef inline int64_t _margin(
    const Bounds* bounds, uint32_t left, uint32_t right, int64_t cost, const Candidate* word
) noexcept nogil:
    """By how much a rival with these ids and this cost beats the word, at the least."""
    return (
        word.cost - cost - _bound(bounds.left, bounds.n, left, word.left)
        - _bound(bounds.right, bounds.n, right, word.right)
    )


def beaten_by_homographs(
    const uint8_t[::1] word_bytes, const uint16_t[:, ::1] left_bounds,
    const uint16_t[:, ::1] right_bounds, const int16_t[::1] penalties,
):
    """Marks the words that another of the same key beats, or ties with and precedes, anywhere."""
    import numpy as np

    cdef const Candidate* words = <const Candidate*>&word_bytes[0]
    cdef Py_ssize_t a, b, stop, first = 0, n = word_bytes.shape[0] // sizeof(Candidate)
    cdef uint8_t[::1] is_beaten = np.zeros(n, np.uint8)
    cdef Bounds bounds = Bounds(&left_bounds[0, 0], &right_bounds[0, 0], left_bounds.shape[0] - 1)
    with nogil:
        while first < n:
            stop = first + max(words[first].n_homographs, 1)
            for a in range(first, stop):
                for b in range(first, stop):
                    is_beaten[b] |= penalties[a] <= penalties[b] and _margin(
                        &bounds, words[a].left, words[a].right, words[a].cost, words + b
                    ) >= (a >= b)
            first = stop
    return np.asarray(is_beaten).view(bool)


def beaten_by_parts(
    const uint8_t[::1] word_bytes, const uint16_t[:, ::1] left_bounds,
    const uint16_t[:, ::1] right_bounds, const int32_t[:, ::1] unit_rows,
    const int16_t[:, ::1] matrix, const uint8_t[::1] may_start,
):
    """Marks the words that two words inside their key beat anywhere.

    `may_start` tells by label whether the search can start a word there.
    """
    import numpy as np

    cdef const Candidate* words = <const Candidate*>&word_bytes[0]
    cdef const Unit* units = <const Unit*>&unit_rows[0, 0]
    cdef uint8_t[::1] is_beaten = np.zeros(word_bytes.shape[0] // sizeof(Candidate), np.uint8)
    cdef Bounds bounds = Bounds(&left_bounds[0, 0], &right_bounds[0, 0], left_bounds.shape[0] - 1)
    cdef int32_t[64] labels  # the key's end, last first
    cdef int32_t state, head, tail, child, n_labels, at, whole, a, b, first
    cdef const Candidate* heads
    cdef const Candidate* tails
    cdef int64_t cost
    with nogil:
        for state in range(<int32_t>unit_rows.shape[0]):
            first = units[state].all_words
            head, n_labels = state, 0
            while first and units[head].check > 0 and n_labels < 64:
                labels[n_labels] = head - units[units[head].check].base
                n_labels += 1
                head = units[head].check
                if not units[head].all_words or not may_start[labels[n_labels - 1]]:
                    continue
                tail = 0
                for at in range(n_labels - 1, -1, -1):
                    child = units[tail].base + labels[at]
                    if units[child].check != tail:
                        break
                    tail = child
                else:
                    heads, tails = words + units[head].all_words, words + units[tail].all_words
                    for a in range(heads.n_homographs):
                        for b in range(tails.n_homographs):
                            cost = heads[a].cost + tails[b].cost
                            cost += matrix[tails[b].left, heads[a].right]
                            for whole in range(first, first + words[first].n_homographs):
                                is_beaten[whole] |= cost < words[whole].cost and _margin(
                                    &bounds, heads[a].left, tails[b].right, cost, words + whole
                                ) > 0
    return np.asarray(is_beaten).view(bool)
