from libc.stdint cimport uint16_t, uint32_t, uint64_t

from .choices cimport ChoiceC, WordC

cdef enum:
    MAX_CONTEXTS = 64
    MAX_SHARED_FEATURES = 8
    # Keys start with this many pairs, of the left neighbour and the right; shared ones with one.
    N_NEIGHBOUR_PAIRS = 4


cdef struct ContextC:
    # What stands round some alternatives. A key and a choice's label make a feature.
    uint64_t keys[MAX_CONTEXTS]
    int n_keys
    int n_broad_keys         # the first keys are of neighbours, which many sentences share
    int n_near_keys          # the others are words further off in the sentence
    uint32_t left_shape
    uint32_t right_shape
    uint32_t governor        # the next content word
    uint16_t domains
    uint16_t repeated_domains


cdef void describe_context(
    const WordC** words, Py_ssize_t n_words, Py_ssize_t first, Py_ssize_t stop, uint64_t name_key,
    ContextC* context,
) noexcept nogil
cdef int shared_features(
    const ContextC* context, const ChoiceC* choice, uint64_t* keys
) noexcept nogil
cpdef uint64_t edge_key(int right_kind, int left_kind) noexcept nogil
