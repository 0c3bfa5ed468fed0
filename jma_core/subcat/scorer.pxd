cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, uint32_t

from ..base.table cimport Table
from .attach cimport CasePreferences
from .frames cimport MAX_CASES, MAX_CLASSES, CaseC, FrameTable, ModelKind
from .phrases cimport Phrases
from .vectors cimport WIDTH

cdef enum:
    PARTICLE_COUNT = 20
    N_MEASURES = 4


@cython.final
@cython.no_gc
cdef class Noun:
    cdef int32_t n_classes
    cdef int32_t classes[MAX_CLASSES]
    cdef uint32_t class_hashes[2]         # of its top two classes, the same in every model
    cdef float vector[WIDTH]
    cdef float log_priors[PARTICLE_COUNT]


cdef struct SlotC:
    float vector[WIDTH]
    float log_norm


@cython.final
@cython.no_gc
cdef class Verb:
    cdef FrameTable features
    cdef FrameTable counts
    cdef list traits
    cdef double log_norm                  # of the nouns and features, over the listed sets
    cdef double listed_shift, unlisted_shift
    cdef float particle_weights[PARTICLE_COUNT]
    cdef float log_odds[PARTICLE_COUNT]   # of each particle, for the sets that are not listed
    cdef SlotC* slots[PARTICLE_COUNT]     # made when first used


cdef struct ArgumentsC:
    # At most one for each particle, in the particles' order.
    int length
    uint32_t particles
    CaseC cases[MAX_CASES]
    PyObject* nouns[MAX_CASES]


@cython.final
cdef class Scorer(CasePreferences):
    cdef ModelKind _kind
    cdef double _alpha
    cdef object _parameters
    cdef dict _verbs
    cdef dict _nouns
    cdef list _class_names
    cdef bint _is_version_1
    cdef Table _set_numbers
    cdef const uint32_t[::1] _sets
    cdef const float[::1] _listed_scores
    cdef const float[:, ::1] _trait_weights
    cdef const float[:, ::1] _log_priors
    cdef const int32_t[:, ::1] _slot_rows
    cdef const int8_t[:, ::1] _slot_vectors
    cdef const int8_t[:, ::1] _noun_vectors
    cdef const float[:, :, ::1] _typical_nouns
    cdef float _vector_unit
    cdef const float[::1] _gain_scales

    cpdef Verb verb(self, str name)
    cpdef Noun noun(self, str name)
    cdef const SlotC* _slot(self, Verb verb, int particle) except NULL
    cdef double _fit(self, Verb verb, int particle, Noun noun) except? -1
    cdef double _feature_sum(self, Verb verb, const ArgumentsC* given, int32_t* classes) noexcept
    cdef void _normalise_sets(self, Verb verb) noexcept
    cdef double _set_log_prob(self, Verb verb, uint32_t particles) except? 1
    cdef double _log_prob(self, Verb verb, const ArgumentsC* given, int32_t* classes) except? 1
    cdef double _add(
        self, Verb verb, ArgumentsC* given, int particle, Noun noun, list kept
    ) except? 1
    cdef double score_phrase(self, Phrases found, int32_t verb, int32_t* classes) except? 1
    cdef int measure(
        self, Phrases found, int32_t verb, int particle, Noun noun, uint32_t taken, float* measures
    ) except -1
    cdef object class_name(self, int32_t class_id)
