"""One pass of AdaGrad over the vectors that say which nouns suit which case of which verb."""

from libc.math cimport expf, sqrtf
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memset

from .vectors cimport WIDTH, dot

cdef enum:
    N_CHOICES = 8         # the true noun and its rivals

VECTOR_WIDTH = WIDTH
N_RIVALS = N_CHOICES - 1


cdef class Sums:
    """Item k's vector is the sum of the rows parts[offsets[k]:offsets[k + 1]] of `vectors`."""

    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] parts
    cdef float[:, ::1] vectors
    cdef float[::1] squares

    def __init__(self, offsets, parts, vectors, squares):
        self.offsets, self.parts, self.vectors, self.squares = offsets, parts, vectors, squares
        if vectors.shape[1] != WIDTH or len(squares) != len(vectors):
            raise ValueError("The vectors have the wrong shape.")
        if offsets[len(offsets) - 1] != len(parts) or parts.max(initial=-1) >= len(vectors):
            raise ValueError("The parts do not fit the vectors.")


cdef inline void _sum(Sums sums, int32_t item, float* total) noexcept nogil:
    cdef Py_ssize_t part, k
    cdef const float* row
    cdef float added[WIDTH]
    memset(added, 0, sizeof(added))
    for part in range(sums.offsets[item], sums.offsets[item + 1]):
        row = &sums.vectors[sums.parts[part], 0]
        for k in range(WIDTH):
            added[k] += row[k]
    for k in range(WIDTH):
        total[k] = added[k]


cdef inline void _climb(
    Sums sums, int32_t item, const float* direction, float scale, float rate, float decay
) noexcept nogil:
    cdef Py_ssize_t part, k
    cdef float square = scale * scale * dot(direction, direction) / WIDTH, step, kept
    cdef float* row
    cdef float along[WIDTH]
    for k in range(WIDTH):
        along[k] = scale * direction[k]
    for part in range(sums.offsets[item], sums.offsets[item + 1]):
        row = &sums.vectors[sums.parts[part], 0]
        sums.squares[sums.parts[part]] += square
        step = rate / sqrtf(sums.squares[sums.parts[part]])
        kept = 1 - step * decay
        for k in range(WIDTH):
            row[k] = kept * row[k] + step * along[k]


def fit_pass(
    Sums slots not None, Sums nouns not None, const int32_t[:, ::1] trials not None,
    float rate, float decay,
):
    """Each trial is a slot, its true noun and the rivals. Raises the true noun's softmax."""
    if trials.shape[1] != 1 + N_CHOICES:
        raise ValueError("A trial has the wrong number of rivals.")
    cdef float slot[WIDTH]
    cdef float pull[WIDTH]
    cdef float choices[N_CHOICES][WIDTH]
    cdef float scores[N_CHOICES]
    cdef float top, total, error
    cdef Py_ssize_t trial, choice, k
    with nogil:
        for trial in range(trials.shape[0]):
            _sum(slots, trials[trial, 0], slot)
            top, total = -1e30, 0
            for choice in range(N_CHOICES):
                _sum(nouns, trials[trial, 1 + choice], choices[choice])
                scores[choice] = dot(slot, choices[choice])
                top = max(top, scores[choice])
            for choice in range(N_CHOICES):
                scores[choice] = expf(scores[choice] - top)
                total += scores[choice]
            memset(pull, 0, sizeof(pull))
            for choice in range(N_CHOICES):
                error = (choice == 0) - scores[choice] / total
                for k in range(WIDTH):
                    pull[k] += error * choices[choice][k]
                _climb(nouns, trials[trial, 1 + choice], slot, error, rate, decay * (choice == 0))
            _climb(slots, trials[trial, 0], pull, 1, rate, decay)
