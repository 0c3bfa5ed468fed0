cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t


cdef struct NodeC:
    int32_t index       # its place in the caller's arrays
    int32_t start       # a slot; slots are numbered through all the sentences
    int32_t source      # the out-port that it leaves, at its start
    int32_t target      # the in-port that it reaches, at its end


cdef struct SlotC:      # where a slot's items begin; the next slot says where they stop
    int32_t node        # nodes that end here
    int32_t in_port
    int32_t out_port


cdef struct PairsC:     # (right class, left class) -> the pair's number
    int32_t* dense      # [left, right], for classes below n_dense
    int32_t n_dense
    int64_t* keys       # open addressing, for the other pairs; -1 is empty
    int32_t* numbers
    uint64_t mask


cdef inline int64_t pair_key(int32_t right, int32_t left) noexcept nogil:
    return (<int64_t>left << 32) | right


cdef inline uint64_t pair_cell(const PairsC* pairs, int64_t key) noexcept nogil:
    cdef uint64_t cell = ((<uint64_t>key * 0x9E3779B97F4A7C15ULL) >> 32) & pairs.mask
    while pairs.keys[cell] != key and pairs.keys[cell] != -1:
        cell = (cell + 1) & pairs.mask
    return cell


cdef inline int32_t pair_number(const PairsC* pairs, int32_t right, int32_t left) noexcept nogil:
    if (right | left) < pairs.n_dense:      # n_dense is a power of two
        return pairs.dense[left * pairs.n_dense + right]
    return pairs.numbers[pair_cell(pairs, pair_key(right, left))]


@cython.final
cdef class Graph:
    cdef readonly Py_ssize_t n_sentences, n_edges
    cdef Py_ssize_t most_slots, most_nodes, most_ports, most_edges      # in one sentence
    cdef const int32_t[::1] first_slot
    cdef NodeC* nodes
    cdef SlotC* slots
    cdef int32_t* in_class
    cdef int32_t* out_class
    cdef list _arrays       # owns what the pointers point to

    cdef void* _allocate(self, Py_ssize_t n_integers) except NULL
    cdef void _measure(self) noexcept


@cython.final
cdef class Pairs:
    cdef PairsC table
    cdef readonly object right, left
    cdef object _dense, _keys, _numbers
    cdef Py_ssize_t _n_hashed

    cdef int _resize(self, Py_ssize_t n_cells) except -1
    cdef int _add_hashed(self, int64_t key) except -1
