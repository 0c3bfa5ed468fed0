"""Builds double-array tries: ours over characters, and sys.dic's over bytes."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport qsort

from ..base.buffer cimport Buffer, count_trailing_zeros, release, reserve, reserve_zeroed

cdef enum:
    _SIZE_CLASSES = 24


cdef struct Branch:
    int32_t state
    int32_t depth
    int32_t first      # its keys are order[first:stop]
    int32_t stop


cdef int _compare(const void* a, const void* b) noexcept nogil:
    return ((<uint64_t*>a)[0] > (<uint64_t*>b)[0]) - ((<uint64_t*>a)[0] < (<uint64_t*>b)[0])


cdef void _sort(uint64_t* items, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i = 1, j
    cdef uint64_t item
    while i < n and items[i - 1] <= items[i]:
        i += 1
    if i < n and n > 24:
        qsort(items, n, sizeof(uint64_t), _compare)
        return
    for i in range(i, n):
        item = items[i]
        j = i
        while j and items[j - 1] > item:
            items[j] = items[j - 1]
            j -= 1
        items[j] = item


cdef inline uint64_t _bits_from(const uint64_t* bits, Py_ssize_t at) noexcept nogil:
    return bits[at >> 6] >> (at & 63) | bits[(at >> 6) + 1] << 1 << (63 - (at & 63))


@cython.final
cdef class _Builder:
    cdef Buffer units, taken, taken_bases, order, pending, children
    cdef Py_ssize_t n_units, max_label
    cdef Py_ssize_t cursors[_SIZE_CLASSES]
    cdef bint darts

    def __dealloc__(self):
        release(&self.units)
        release(&self.taken)
        release(&self.taken_bases)
        release(&self.order)
        release(&self.pending)
        release(&self.children)

    cdef int make_room(self, Py_ssize_t base) except -1 nogil:
        cdef Py_ssize_t n = base + self.max_label + 256
        reserve_zeroed(&self.units, n * 2 * sizeof(int32_t))
        reserve_zeroed(&self.taken, n // 8 + 16)
        return reserve_zeroed(&self.taken_bases, n // 8 + 16)

    cdef Py_ssize_t place(self, const int32_t* labels, Py_ssize_t n) except -1 nogil:
        """Finds a base at which all the labels are free, trying 64 bases at a time."""
        cdef Py_ssize_t i, size_class = n if n < 4 else 2
        cdef uint64_t blocked
        while n >= 4 and n >> (size_class - 1) and size_class < _SIZE_CLASSES - 1:
            size_class += 1
        # Where a branch of this size did not fit, the next is unlikely to: never look back.
        cdef Py_ssize_t base = max(self.cursors[size_class] - labels[0], 1)
        while True:
            self.make_room(base)
            blocked = _bits_from(<uint64_t*>self.taken_bases.data, base)
            for i in range(n):
                blocked |= _bits_from(<uint64_t*>self.taken.data, base + labels[i])
                if not ~blocked:
                    break
            if ~blocked:
                break
            base += 64
        base += count_trailing_zeros(~blocked)
        self.cursors[size_class] = base + labels[0] - (32 if self.darts else 0)
        for i in range(n):
            (<uint64_t*>self.taken.data)[(base + labels[i]) >> 6] |= 1ULL << (base + labels[i] & 63)
        if self.darts:  # its check names the parent by base
            (<uint64_t*>self.taken_bases.data)[base >> 6] |= 1ULL << (base & 63)
        self.n_units = max(self.n_units, base + self.max_label + 1)
        return base

    cdef int build(
        self, const int32_t[::1] labels, const int64_t[::1] offsets, int32_t[::1] key_states
    ) except -1 nogil:
        cdef Py_ssize_t i, at, n_children, base, n_pending = 1, n_keys = key_states.shape[0]
        cdef int32_t key, label, stop
        cdef int32_t* units
        cdef Branch branch
        reserve(&self.order, (n_keys + 1) * sizeof(uint64_t))
        reserve(&self.children, (self.max_label + 1) * sizeof(int32_t))
        reserve(&self.pending, sizeof(Branch))
        self.make_room(0)
        self.n_units = self.max_label + 2
        cdef uint64_t* order = <uint64_t*>self.order.data
        cdef int32_t* children = <int32_t*>self.children.data
        for i in range(n_keys):
            order[i] = i
        (<Branch*>self.pending.data)[0] = Branch(0, 0, 0, <int32_t>n_keys)
        while n_pending:
            n_pending -= 1
            branch = (<Branch*>self.pending.data)[n_pending]
            for i in range(branch.first, branch.stop):
                key = <int32_t>order[i]
                at = offsets[key] + branch.depth
                order[i] = <uint64_t>(labels[at] if at < offsets[key + 1] else 0) << 32 | key
            _sort(order + branch.first, branch.stop - branch.first)
            n_children = 0
            for i in range(branch.first, branch.stop):
                label = <int32_t>(order[i] >> 32)
                if (label or self.darts) and (not n_children or children[n_children - 1] != label):
                    children[n_children] = label
                    n_children += 1
            base = self.place(children, n_children) if n_children else 0
            reserve(&self.pending, (n_pending + n_children + 1) * sizeof(Branch))
            units = <int32_t*>self.units.data
            units[2 * branch.state] = <int32_t>base
            stop = branch.stop
            for i in range(branch.stop - 1, branch.first - 1, -1):
                label = <int32_t>(order[i] >> 32)
                if label or self.darts:
                    units[2 * (base + label) + 1] = <int32_t>(
                        base if self.darts else branch.state + 1
                    )
                if not label:
                    key_states[<int32_t>order[i]] = <int32_t>(base if self.darts else branch.state)
                elif i == branch.first or order[i - 1] >> 32 != <uint64_t>label:
                    (<Branch*>self.pending.data)[n_pending] = Branch(
                        <int32_t>(base + label), branch.depth + 1, <int32_t>i, stop
                    )
                    n_pending += 1
                    stop = <int32_t>i
        return 0


cdef tuple _build(labels, offsets, bint darts):
    import numpy as np

    labels = np.ascontiguousarray(labels, np.int32)
    offsets = np.ascontiguousarray(offsets, np.int64)
    if (
        not len(offsets) or offsets[0] < 0 or offsets.max() > len(labels)
        or (np.diff(offsets) < 0).any() or labels.min(initial=1) < 1
    ):
        raise ValueError("Labels must be positive, and offsets must ascend within them.")
    key_states = np.zeros(len(offsets) - 1, np.int32)
    cdef const int32_t[::1] label_view = labels
    cdef const int64_t[::1] offset_view = offsets
    cdef int32_t[::1] state_view = key_states
    cdef _Builder builder = _Builder()
    builder.darts = darts
    builder.max_label = labels.max(initial=256 if darts else 1)
    with nogil:
        builder.build(label_view, offset_view, state_view)
    units = np.frombuffer((<char*>builder.units.data)[:8 * builder.n_units], np.int32)
    return units.reshape(-1, 2).copy(), key_states


def build_trie(labels, offsets):
    """Returns (base, check) rows, and the state of each key: labels[offsets[k]:offsets[k + 1]].

    The child of a state is at its base + label, if the check there is the state; a row that
    is no child has the check -1. Keys may repeat and come in any order. Rows are padded, so
    that no label up to the greatest leads out of them.
    """
    units, key_states = _build(labels, offsets, False)
    units[:, 1] -= 1
    return units, key_states


def build_darts(labels, offsets, values):
    """Returns sys.dic's trie for distinct keys whose labels are their bytes plus one."""
    import numpy as np

    units, key_states = _build(labels, offsets, True)
    units[key_states, 0] = -1 - np.asarray(values, np.int32)
    if not len(key_states):
        units[0, 0] = 1
    return units
