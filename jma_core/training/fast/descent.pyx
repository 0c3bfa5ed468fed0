"""Logistic regression of boundaries on patterns' votes, by AdaGrad."""

cimport cython
from libc.math cimport expf, fabsf, sqrtf
from libc.stdint cimport int8_t, int32_t, int64_t, uint16_t
from libc.string cimport memset

from ...base.buffer cimport Buffer, prefetch, release, reserve

cdef enum:
    _N_ROWS = 6               # of weights, for one state
    _MARGIN = 3               # votes reach this far beyond a cell

N_ROWS = _N_ROWS
cdef float _NEGLIGIBLE = 0.003


cdef struct State:
    int32_t base
    int32_t check
    int32_t rows[_N_ROWS]     # 0 is none


cdef struct Row:
    float weights[4]
    float squares[4]          # of the gradients so far


cdef struct Occurrence:
    int32_t start
    int32_t length
    const State* state


cdef inline void _step(Row* row, int lane, float gradient, float rate) noexcept nogil:
    row.squares[lane] += gradient * gradient
    row.weights[lane] += rate * gradient / sqrtf(row.squares[lane] + 1)


@cython.final
cdef class Descent:
    """`states` has a double array's two columns and N_ROWS more. All arrays are trusted.

    Text k is the cells from starts[k], which are its edge cells, to starts[k + 1]. A cell's
    target is 1 for a boundary before it, 0 for none, and -1 if there is nothing to learn.
    """

    cdef const int32_t[:, ::1] states
    cdef const uint16_t[::1] labels, contexts
    cdef const int8_t[::1] targets
    cdef const int64_t[::1] starts
    cdef Buffer found, totals

    def __init__(self, states, labels, contexts, targets, starts):
        self.states, self.labels, self.contexts = states, labels, contexts
        self.targets, self.starts = targets, starts

    def __dealloc__(self):
        release(&self.found)
        release(&self.totals)

    cdef Py_ssize_t find(self, Py_ssize_t text) except -1 nogil:
        """Lists the patterns by length, so that the cache misses of one step overlap."""
        cdef const State* states = <const State*>&self.states[0, 0]
        cdef const uint16_t* labels = &self.labels[self.starts[text]]
        cdef Py_ssize_t index, first = 0, stop, n = self.starts[text + 1] - self.starts[text] + 1
        cdef Py_ssize_t n_cells = n + 2
        cdef Occurrence* found
        cdef Occurrence last
        cdef const State* child
        reserve(&self.found, n * sizeof(Occurrence))
        found = <Occurrence*>self.found.data
        for index in range(n):
            found[index] = Occurrence(index, 1, states + 1 + labels[index])
        while first < n:
            stop = n
            reserve(&self.found, (2 * n - first) * sizeof(Occurrence))
            found = <Occurrence*>self.found.data
            for index in range(first, stop):
                last = found[index]
                if last.start + last.length < n_cells:
                    prefetch(states + last.state.base + labels[last.start + last.length])
            for index in range(first, stop):
                last = found[index]
                if last.start + last.length < n_cells:
                    child = states + last.state.base + labels[last.start + last.length]
                    found[n] = Occurrence(last.start, last.length + 1, child)
                    n += child.check == last.state - states
            first = stop
        return n

    def count(self, int32_t[::1] counts not None):
        """Adds up how often each state's pattern occurs."""
        cdef const State* states = <const State*>&self.states[0, 0]
        cdef Py_ssize_t text, index
        with nogil:
            for text in range(self.starts.shape[0] - 1):
                for index in range(self.find(text)):
                    counts[(<Occurrence*>self.found.data)[index].state - states] += 1

    def learn(
        self, const int64_t[::1] texts not None, float[:, ::1] pattern_rows not None,
        float[:, ::1] type_rows not None, float rate,
    ):
        """Takes a step for each text."""
        cdef Py_ssize_t index
        with nogil:
            for index in range(texts.shape[0]):
                self.learn_text(
                    texts[index], <Row*>&pattern_rows[0, 0], <Row*>&type_rows[0, 0], rate
                )

    cdef int learn_text(
        self, Py_ssize_t text, Row* rows, Row* type_rows, float rate
    ) except -1 nogil:
        cdef Py_ssize_t index, at, n_found = self.find(text), first = self.starts[text]
        cdef Py_ssize_t n_cells = self.starts[text + 1] - first
        cdef const Occurrence* found = <Occurrence*>self.found.data
        cdef Py_ssize_t n_totals = n_cells + 3 * _MARGIN
        reserve(&self.totals, n_totals * sizeof(float))
        memset(self.totals.data, 0, n_totals * sizeof(float))
        cdef float* totals = <float*>self.totals.data + _MARGIN
        cdef float* near
        cdef float[4] lanes
        cdef float total
        cdef int lane, last, context
        cdef int32_t row

        for index in range(n_found):
            prefetch(rows + found[index].state.rows[0])
        for index in range(n_found):
            lanes[:] = [0, 0, 0, 0]
            for at in range(_N_ROWS):
                for lane in range(4):
                    lanes[lane] += rows[found[index].state.rows[at]].weights[lane]
            near = totals + found[index].start - (found[index].length == 1)
            last = max(found[index].length, 3)
            near[0] += lanes[0]
            for at in range(1, last - 1):
                near[at] += lanes[1]
            near[last - 1] += lanes[2]
            near[last] += lanes[3]

        # The totals become gradients.
        for at in range(-_MARGIN, n_totals - _MARGIN):
            total, totals[at] = totals[at], 0
            if 0 <= at < n_cells and self.targets[first + at] >= 0:
                context = self.contexts[first + at]
                total += type_rows[context].weights[0] + type_rows[context & 0xFF0].weights[1]
                total = self.targets[first + at] - 1 / (1 + expf(-total))
                if fabsf(total) > _NEGLIGIBLE:
                    totals[at] = total
                    _step(type_rows + context, 0, total, rate)
                    _step(type_rows + (context & 0xFF0), 1, total, rate)

        for index in range(n_found):
            near = totals + found[index].start - (found[index].length == 1)
            last = max(found[index].length, 3)
            lanes[:] = [near[0], 0, near[last - 1], near[last]]
            for at in range(1, last - 1):
                lanes[1] += near[at]
            for lane in range(4):
                if lanes[lane]:
                    for at in range(_N_ROWS):
                        if row := found[index].state.rows[at]:
                            _step(rows + row, lane, lanes[lane], rate)
        return 0
