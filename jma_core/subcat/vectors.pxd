from libc.string cimport memset

cdef enum:
    WIDTH = 32


cdef inline float dot(const float* a, const float* b) noexcept nogil:
    # Four separate sums let the compiler use vector instructions.
    cdef float lanes[4]
    cdef int k, lane
    memset(lanes, 0, sizeof(lanes))
    for k in range(0, WIDTH, 4):
        for lane in range(4):
            lanes[lane] += a[k + lane] * b[k + lane]
    return lanes[0] + lanes[1] + lanes[2] + lanes[3]
