"""Frames, and which of them generate an example in each of the four models.

A frame is up to three slots, each a particle and a noun class. Its key is the sum of its slots'
hashes, so frames are found by adding one slot at a time.
"""

cimport cython
from libc.stdint cimport int32_t, uint64_t

import numpy as np

from ..base.buffer cimport release, reserve

FRAME_CASES = MAX_FRAME_CASES
CLASSES_A_NOUN = MAX_CLASSES
SLOT_SHIFT = PARTICLE_BITS


cdef inline int32_t _slot(const CaseC* case, int level) noexcept:
    return case.classes[level] << PARTICLE_BITS | case.particle


cdef inline uint64_t _hash(int32_t slot) noexcept:
    cdef uint64_t mixed = (<uint64_t>slot + 1) * 0x9E3779B97F4A7C15ULL
    mixed = (mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93ULL
    return mixed ^ (mixed >> 29)


cdef inline int32_t _find(FrameTable table, uint64_t key) noexcept:
    return <int32_t>table._index.get(key)


@cython.final
cdef class FrameTable:
    """One verb's frames. With each frame it holds all the frames that are part of it."""

    def __cinit__(self):
        self._index = Table()

    def __dealloc__(self):
        release(&self._memory)

    cdef int32_t add(self, const int32_t* slots, int size) except -1:
        cdef uint64_t key = 0
        cdef int place
        for place in range(size):
            key += _hash(slots[place])
        cdef int32_t index = _find(self, key)
        if index >= 0:
            return index
        reserve(&self._memory, (self.length + 1) * sizeof(FrameC))
        self.frames = <FrameC*>self._memory.data
        self._index.put(key, self.length)
        cdef FrameC* frame = self.frames + self.length
        frame.value, frame.stamp = 0, 0
        for place in range(MAX_FRAME_CASES):
            frame.slots[place] = slots[place] if place < size else NO_SLOT
        self.length += 1
        return self.length - 1

    cdef int count(self, const CaseC* cases, int n_cases, int max_size, float weight) except -1:
        """Adds the weight to every frame of at most `max_size` slots that subsumes the cases."""
        cdef int32_t slots[MAX_FRAME_CASES]
        self.total += weight
        return _count_from(self, cases, n_cases, slots, 0, max_size, weight)

    cdef int add_feature(self, const int32_t* slots, float weight) except -1:
        cdef int32_t part[MAX_FRAME_CASES]
        cdef int size = 0, subset, place, n_chosen
        cdef int32_t index = -1
        while size < MAX_FRAME_CASES and slots[size] != NO_SLOT:
            size += 1
        for subset in range(1, 1 << size):
            n_chosen = 0
            for place in range(size):
                if subset >> place & 1:
                    part[n_chosen] = slots[place]
                    n_chosen += 1
            index = self.add(part, n_chosen)
        if index >= 0:
            self.frames[index].value = weight
        return 0

    cdef bint covers(self, const CaseC* case) noexcept:
        cdef int level
        for level in range(case.n_classes):
            if _find(self, _hash(_slot(case, level))) >= 0:
                return True
        return False


cdef int _count_from(
    FrameTable table, const CaseC* cases, int n_cases, int32_t* slots, int size, int max_size,
    float weight,
) except -1:
    cdef int case, level
    cdef int32_t index
    for case in range(n_cases):
        for level in range(cases[case].n_classes):
            slots[size] = _slot(cases + case, level)
            index = table.add(slots, size + 1)
            table.frames[index].value += weight
            if size + 1 < max_size:
                _count_from(
                    table, cases + case + 1, n_cases - case - 1, slots, size + 1, max_size, weight
                )
    return 0


cdef struct MatchesC:
    # The slots of one case that a table holds.
    int length
    int32_t frames[MAX_CLASSES]
    uint64_t keys[MAX_CLASSES]


cdef inline void _match(FrameTable table, const CaseC* case, MatchesC* matches) noexcept:
    cdef int level
    cdef uint64_t key
    cdef int32_t index
    matches.length = 0
    for level in range(case.n_classes):
        key = _hash(_slot(case, level))
        index = _find(table, key)
        if index >= 0:
            matches.frames[matches.length], matches.keys[matches.length] = index, key
            matches.length += 1


cdef int fire(
    ModelKind kind, double alpha, FrameTable wanted, FrameTable counts,
    const CaseC* cases, int n_cases, int32_t* fired,
) noexcept:
    """Lists the frames of `wanted` whose feature is 1 for the cases, and returns their number.

    Only the independent-frame model needs `counts`.
    """
    cdef MatchesC matches[MAX_CASES]
    cdef int case, n_fired = 0, match
    if n_cases > MAX_FRAME_CASES and (kind == ONE_FRAME or kind == INDEPENDENT_FRAME):
        return 0
    if kind == INDEPENDENT_FRAME and n_cases > 1:
        return _fire_independent_parts(alpha, wanted, counts, cases, n_cases, fired)
    for case in range(n_cases):
        _match(wanted, cases + case, matches + case)
        if kind != ONE_FRAME or n_cases == 1:
            for match in range(matches[case].length):
                fired[n_fired] = matches[case].frames[match]
                n_fired += 1
    if kind == INDEPENDENT_CASE:
        return n_fired
    for case in range(n_cases - 1):
        for match in range(matches[case].length):
            n_fired = _fire_longer(
                wanted, matches + case + 1, n_cases - case - 1, matches[case].keys[match], 2,
                n_cases if kind == ONE_FRAME else 2, fired, n_fired,
            )
    return n_fired


cdef int _fire_longer(
    FrameTable wanted, const MatchesC* later, int n_later, uint64_t key, int size, int min_size,
    int32_t* fired, int n_fired,
) noexcept:
    cdef int case, match
    cdef int32_t index
    for case in range(n_later):
        for match in range(later[case].length):
            index = _find(wanted, key + later[case].keys[match])
            if index < 0:
                continue
            if size >= min_size and n_fired < MAX_FIRED:
                fired[n_fired] = index
                n_fired += 1
            if size < MAX_FRAME_CASES:
                n_fired = _fire_longer(
                    wanted, later + case + 1, n_later - case - 1, key + later[case].keys[match],
                    size + 1, min_size, fired, n_fired,
                )
    return n_fired


cdef inline double _share(FrameTable counts, uint64_t key) noexcept:
    cdef int32_t index = _find(counts, key)
    return counts.frames[index].value / counts.total if index >= 0 else 0


cdef inline bint _independent(double joint, double product, double alpha) noexcept:
    # The counts are single precision, and a ratio of exactly 1 must pass even at alpha = 1.
    return alpha * product <= joint * 1.00001 and alpha * joint <= product * 1.00001


cdef inline int _fire_once(FrameTable wanted, uint64_t key, int32_t* fired, int n_fired) noexcept:
    cdef int32_t index = _find(wanted, key)
    if index < 0 or wanted.frames[index].stamp == wanted._stamp:
        return n_fired
    wanted.frames[index].stamp = wanted._stamp
    fired[n_fired] = index
    return n_fired + 1


cdef int _fire_independent_parts(
    double alpha, FrameTable wanted, FrameTable counts, const CaseC* cases, int n_cases,
    int32_t* fired,
) noexcept:
    """Divides each frame that has all the cases into the finest independent parts."""
    cdef MatchesC matches[MAX_FRAME_CASES]
    cdef uint64_t keys[MAX_FRAME_CASES]
    cdef int case, first, second, third, n_fired = 0
    cdef double joint
    wanted._stamp += 1
    for case in range(n_cases):
        _match(counts, cases + case, matches + case)
    for first in range(matches[0].length):
        keys[0] = matches[0].keys[first]
        for second in range(matches[1].length):
            keys[1] = matches[1].keys[second]
            joint = _share(counts, keys[0] + keys[1])
            if joint == 0:
                continue
            if n_cases == 3:
                for third in range(matches[2].length):
                    keys[2] = matches[2].keys[third]
                    n_fired = _divide_three(alpha, wanted, counts, keys, fired, n_fired)
            elif _independent(joint, _share(counts, keys[0]) * _share(counts, keys[1]), alpha):
                n_fired = _fire_once(wanted, keys[0], fired, n_fired)
                n_fired = _fire_once(wanted, keys[1], fired, n_fired)
            else:
                n_fired = _fire_once(wanted, keys[0] + keys[1], fired, n_fired)
    return n_fired


cdef int _divide_three(
    double alpha, FrameTable wanted, FrameTable counts, const uint64_t* keys, int32_t* fired,
    int n_fired,
) noexcept:
    cdef uint64_t whole = keys[0] + keys[1] + keys[2]
    cdef double joint = _share(counts, whole)
    if joint == 0:
        return n_fired
    cdef double single[3]
    cdef double others[3]
    cdef int case
    for case in range(3):
        single[case], others[case] = _share(counts, keys[case]), _share(counts, whole - keys[case])
    cdef double product = single[0] * single[1] * single[2]
    cdef bint all_apart = _independent(joint, product, alpha), divided = False
    for case in range(3):
        all_apart &= _independent(others[case], product / single[case], alpha)
    for case in range(3):
        if all_apart or _independent(joint, single[case] * others[case], alpha):
            divided = True
            n_fired = _fire_once(wanted, keys[case], fired, n_fired)
            if not all_apart:
                n_fired = _fire_once(wanted, whole - keys[case], fired, n_fired)
    return n_fired if divided else _fire_once(wanted, whole, fired, n_fired)


@cython.final
cdef class Examples:
    """One verb's weighted examples. Example k has the cases offsets[k]:offsets[k + 1].

    Its particles rise. A row of `classes` is a noun's number of classes, and then the classes.
    """

    def __init__(self, offsets, particles, nouns, weights, classes):
        self._offsets, self._particles, self._nouns = (
            np.ascontiguousarray(values, np.int32) for values in (offsets, particles, nouns)
        )
        self._classes = classes
        self.weights = np.ascontiguousarray(weights, np.float64)
        self.length = len(weights)
        sizes = np.diff(offsets)
        if not (
            len(sizes) == self.length and offsets[0] == 0
            and offsets[self.length] == len(particles) == len(nouns)
            and 0 <= sizes.min(initial=0) and sizes.max(initial=0) <= MAX_CASES
            and 0 <= np.min(nouns, initial=0) and np.max(nouns, initial=-1) < len(classes)
            and classes.shape[1] == 1 + MAX_CLASSES
        ):
            raise ValueError("the examples do not fit together")

    cdef int cases_of(self, Py_ssize_t example, CaseC* cases) noexcept:
        cdef int32_t first = self._offsets[example], case
        cdef int n_cases = self._offsets[example + 1] - first
        cdef const int32_t* row
        for case in range(n_cases):
            row = &self._classes[self._nouns[first + case], 0]
            cases[case] = CaseC(self._particles[first + case], min(row[0], MAX_CLASSES), row + 1)
        return n_cases

    def counts(self, int max_size=MAX_FRAME_CASES):
        cdef FrameTable table = FrameTable()
        cdef CaseC cases[MAX_CASES]
        cdef Py_ssize_t example
        max_size = min(max_size, MAX_FRAME_CASES)
        for example in range(self.length):
            table.count(cases, self.cases_of(example, cases), max_size, self.weights[example])
        return table


def firing_matrix(
    ModelKind kind, double alpha, FrameTable wanted not None, FrameTable counts not None,
    Examples examples not None,
):
    """Returns (offsets, rows): the examples rows[offsets[k]:offsets[k + 1]] fire frame k."""
    cdef CaseC cases[MAX_CASES]
    cdef int32_t fired[MAX_FIRED]
    cdef Py_ssize_t example, at, used = 0
    cdef int n_fired
    cdef int32_t[::1] frames = np.empty(16 * examples.length + MAX_FIRED, np.int32)
    cdef Py_ssize_t[::1] ends = np.empty(examples.length, np.intp)
    cdef Py_ssize_t[::1] offsets = np.zeros(wanted.length + 2, np.intp)
    for example in range(examples.length):
        n_fired = fire(kind, alpha, wanted, counts, cases, examples.cases_of(example, cases), fired)
        if used + n_fired > frames.shape[0]:
            frames = np.concatenate([frames, frames])
        for at in range(n_fired):
            frames[used + at] = fired[at]
            offsets[fired[at] + 2] += 1
        used += n_fired
        ends[example] = used
    for at in range(wanted.length):
        offsets[at + 2] += offsets[at + 1]
    cdef int32_t[::1] rows = np.empty(used, np.int32)
    example = 0
    for at in range(used):
        while at >= ends[example]:
            example += 1
        rows[offsets[frames[at] + 1]] = example
        offsets[frames[at] + 1] += 1
    return np.asarray(offsets)[:wanted.length + 1], np.asarray(rows)


def common_frames(FrameTable counts not None, double min_count):
    """Returns a table of the frames of one case or counted that often, and their slots."""
    cdef FrameTable common = FrameTable()
    cdef int32_t index
    cdef int size
    for index in range(counts.length):
        if counts.frames[index].value >= min_count or counts.frames[index].slots[1] == NO_SLOT:
            size = 1
            while size < MAX_FRAME_CASES and counts.frames[index].slots[size] != NO_SLOT:
                size += 1
            common.add(counts.frames[index].slots, size)
    cdef int32_t[:, ::1] slots = np.empty((common.length, MAX_FRAME_CASES), np.int32)
    for index in range(common.length):
        for size in range(MAX_FRAME_CASES):
            slots[index, size] = common.frames[index].slots[size]
    return common, np.asarray(slots)
