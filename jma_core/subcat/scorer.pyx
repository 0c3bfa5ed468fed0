"""Works out log p(cases | verb).

    log p = log p(the set of particles | verb)
          + each noun's log prior under its particle + its fit to the verb, by their vectors
          + the weights of the features that fire - the verb's normaliser

The last line counts only for the listed sets of particles, on which features were fitted.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.object cimport PyObject
from libc.math cimport exp, expf, log
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

import numpy as np

from .grammar import N_PARTICLES, PARTICLES

from ..base.buffer cimport count_trailing_zeros
from .frames cimport MAX_FIRED, MAX_FRAME_CASES, NO_SLOT, PARTICLE_BITS, FrameC, fire
from .phrases cimport NO_HEAD, NO_PARTICLE, VERB_PHRASE, PhraseC, has_noun
from .vectors cimport WIDTH, dot

cdef enum:
    MAX_CACHED = 100_000

# For a second phrase with the same particle, which the sets of particles leave no room for.
cdef double REPEAT_LOG_PROB = -5
# For a phrase that no verb takes: about what one more case costs an average verb.
cdef double STRAY_LOG_PROB = -2
# For a と between like nouns, which suits the verb only because its conjunct does: 犬と猫を飼う.
cdef double CONJUNCT_GAIN = -1
cdef int TO = PARTICLES.index("と")
# Of the sets that are not listed, against their probability if particles were independent.
cdef double UNLISTED_WEIGHT = 0.5, MAX_RATE = 0.9

if N_PARTICLES != PARTICLE_COUNT:
    raise ImportError("PARTICLE_COUNT is out of date.")


@cython.final
@cython.no_gc
cdef class Noun:
    pass


@cython.final
@cython.no_gc
cdef class Verb:
    def __dealloc__(self):
        for particle in range(PARTICLE_COUNT):
            PyMem_Free(self.slots[particle])


cdef inline double _sum_over(uint32_t particles, const float* values) noexcept:
    cdef double total = 0
    while particles:
        total += values[count_trailing_zeros(particles)]
        particles &= particles - 1
    return total


cdef inline void _insert(ArgumentsC* given, int particle, Noun noun) noexcept:
    cdef int at = given.length
    while at and given.cases[at - 1].particle > particle:
        given.cases[at], given.nouns[at] = given.cases[at - 1], given.nouns[at - 1]
        at -= 1
    given.cases[at] = CaseC(particle, noun.n_classes, &noun.classes[0])
    given.nouns[at] = <PyObject*>noun
    given.particles |= 1U << particle
    given.length += 1


@cython.final
cdef class Scorer(CasePreferences):
    """Verbs and nouns are cached as they are met."""

    def __init__(self, parameters not None):
        self._parameters = parameters
        self._kind, self._alpha = parameters.kind_id, parameters.alpha
        self._verbs, self._nouns = {}, {}
        self._class_names = parameters.class_labels
        self._is_version_1 = parameters.version == 1
        self._sets = parameters.particle_sets.listed
        self._listed_scores = parameters.particle_sets.listed_scores
        self._set_numbers = Table()
        for index in range(self._sets.shape[0]):
            self._set_numbers.put(self._sets[index], index)
        self._trait_weights = parameters.trait_weights
        self._log_priors = parameters.log_priors
        self._slot_rows = parameters.slot_rows
        self._slot_vectors, self._noun_vectors = parameters.slot_vectors, parameters.noun_vectors
        self._typical_nouns = parameters.typical_nouns
        self._vector_unit = parameters.vector_unit
        self._gain_scales = parameters.gain_scales

    cpdef Verb verb(self, str name):
        cdef Verb verb = self._verbs.get(name)
        if verb is not None:
            return verb
        cdef const int32_t[:, ::1] slots
        cdef const float[::1] weights
        cdef Py_ssize_t index, particle
        verb = Verb.__new__(Verb)
        verb.features = FrameTable()
        verb.traits, verb_id = self._parameters.look_up_verb(name)
        if verb_id is not None:
            slots, weights, verb.log_norm, verb.counts = self._parameters.features_of(verb_id)
            for index in range(weights.shape[0]):
                verb.features.add_feature(&slots[index, 0], weights[index])
        if verb.counts is None:
            verb.counts = verb.features if not verb.features.length else FrameTable()
        for index in verb.traits:
            if index >= 0:
                for particle in range(PARTICLE_COUNT):
                    verb.particle_weights[particle] += self._trait_weights[index, particle]
        self._normalise_sets(verb)
        if len(self._verbs) >= MAX_CACHED:
            self._verbs.clear()
        self._verbs[name] = verb
        return verb

    cpdef Noun noun(self, str name):
        cdef Noun noun = self._nouns.get(name)
        if noun is not None:
            return noun
        cdef Py_ssize_t noun_id, row, k
        cdef list classes, rows
        noun = Noun.__new__(Noun)
        noun_id, classes, rows, hashes = self._parameters.look_up_noun(name)
        noun.class_hashes[0], noun.class_hashes[1] = hashes
        noun.n_classes = min(len(classes), MAX_CLASSES)
        for k in range(noun.n_classes):
            noun.classes[k] = classes[k]
        for k in range(PARTICLE_COUNT):
            noun.log_priors[k] = self._log_priors[noun_id, k]
        for row in rows:
            for k in range(WIDTH):
                noun.vector[k] += self._noun_vectors[row, k] * self._vector_unit
        if len(self._nouns) >= MAX_CACHED:
            self._nouns.clear()
        self._nouns[name] = noun
        return noun

    cdef const SlotC* _slot(self, Verb verb, int particle) except NULL:
        if verb.slots[particle] != NULL:
            return verb.slots[particle]
        cdef SlotC made
        cdef Py_ssize_t place, trait, row, k, n_typical = self._typical_nouns.shape[1]
        memset(&made, 0, sizeof(SlotC))
        for place in range(len(verb.traits) + 1):
            # The last row is the verb's own, whatever the particle.
            trait = verb.traits[place if place < len(verb.traits) else 1]
            if trait >= 0:
                row = self._slot_rows[
                    trait, particle if place < len(verb.traits) else PARTICLE_COUNT
                ]
                if row >= 0:
                    for k in range(WIDTH):
                        made.vector[k] += self._slot_vectors[row, k] * self._vector_unit
        cdef double total = 0
        for k in range(n_typical):
            total += expf(min(60.0, dot(made.vector, &self._typical_nouns[particle, k, 0])))
        made.log_norm = log(total / n_typical + 1e-30) if n_typical else 0
        cdef SlotC* slot = <SlotC*>PyMem_Malloc(sizeof(SlotC))
        if slot == NULL:
            raise MemoryError()
        slot[0] = made
        verb.slots[particle] = slot
        return slot

    cdef double _fit(self, Verb verb, int particle, Noun noun) except? -1:
        cdef const SlotC* slot = self._slot(verb, particle)
        return dot(slot.vector, noun.vector) - slot.log_norm

    cdef double _feature_sum(self, Verb verb, const ArgumentsC* given, int32_t* classes) noexcept:
        """Sets classes[particle], if asked, from the heaviest feature with that particle."""
        cdef int32_t fired[MAX_FIRED]
        cdef float heaviest[PARTICLE_COUNT]
        cdef const FrameC* frame
        cdef int n_fired, index, place, particle
        cdef double total = 0
        if not verb.features.length:
            return 0
        n_fired = fire(
            self._kind, self._alpha, verb.features, verb.counts, given.cases, given.length, fired
        )
        memset(heaviest, 0, sizeof(heaviest))
        for index in range(n_fired):
            frame = verb.features.frames + fired[index]
            total += frame.value
            for place in range(MAX_FRAME_CASES if classes != NULL else 0):
                particle = frame.slots[place] & ((1 << PARTICLE_BITS) - 1)
                if frame.slots[place] != NO_SLOT and frame.value > heaviest[particle]:
                    heaviest[particle] = frame.value
                    classes[particle] = frame.slots[place] >> PARTICLE_BITS
        return total

    cdef void _normalise_sets(self, Verb verb) noexcept:
        """The sets that are not listed share what independent particles would leave to them."""
        cdef double rates[PARTICLE_COUNT]
        cdef double total = 0, odds, rate, none_at_all = 0, listed = 0
        cdef uint32_t members
        cdef Py_ssize_t index
        memset(rates, 0, sizeof(rates))
        for index in range(self._sets.shape[0]):
            members = self._sets[index]
            odds = exp(self._listed_scores[index] + _sum_over(members, verb.particle_weights))
            total += odds
            while members:
                rates[count_trailing_zeros(members)] += odds
                members &= members - 1
        verb.listed_shift = verb.unlisted_shift = -log(total)
        if self._is_version_1:
            return
        for index in range(PARTICLE_COUNT):
            rate = min(max(rates[index] / total, 1e-9), MAX_RATE)
            verb.log_odds[index] = log(rate / (1 - rate))
            none_at_all += log(1 - rate)
        for index in range(self._sets.shape[0]):
            listed += exp(none_at_all + _sum_over(self._sets[index], verb.log_odds))
        verb.unlisted_shift = log(UNLISTED_WEIGHT) + none_at_all
        verb.listed_shift += log(1 - UNLISTED_WEIGHT * (1 - listed))

    cdef double _set_log_prob(self, Verb verb, uint32_t particles) except? 1:
        cdef Py_ssize_t index = self._set_numbers.get(particles)
        cdef double weights = _sum_over(particles, verb.particle_weights)
        if index >= 0:
            return verb.listed_shift + self._listed_scores[index] + weights
        if self._is_version_1:
            weights += self._parameters.particle_sets.version_1_score(particles)
            return verb.unlisted_shift + weights
        return verb.unlisted_shift + _sum_over(particles, verb.log_odds)

    cdef double _log_prob(self, Verb verb, const ArgumentsC* given, int32_t* classes) except? 1:
        cdef double total = self._set_log_prob(verb, given.particles)
        cdef double features = self._feature_sum(verb, given, classes) - verb.log_norm
        cdef int case, particle
        for case in range(given.length):
            particle = given.cases[case].particle
            total += (<Noun>given.nouns[case]).log_priors[particle]
            total += self._fit(verb, particle, <Noun>given.nouns[case])
        if self._is_version_1:  # whose normalisers can be far out
            return min(0.0, total + features)
        return total + features if self._set_numbers.get(given.particles) >= 0 else total

    cdef double _add(
        self, Verb verb, ArgumentsC* given, int particle, Noun noun, list kept
    ) except? 1:
        """Returns 0, or the log probability of a repeated particle's phrase, which stays out."""
        if given.particles >> particle & 1:
            fit = noun.log_priors[particle] + self._fit(verb, particle, noun)
            fit += verb.particle_weights[particle] if self._is_version_1 else 0
            return REPEAT_LOG_PROB + min(0.0, fit)
        kept.append(noun)  # `given` borrows it, and the cache may be emptied.
        _insert(given, particle, noun)
        return 0

    def score(self, str name not None, list cases not None):
        """Returns log p of [(particle id, noun)], and whether the features cover every case."""
        cdef Verb verb = self.verb(name)
        cdef ArgumentsC given
        cdef list kept = []
        cdef double repeats = 0
        cdef int particle
        given.length = given.particles = 0
        for particle, noun in cases:
            if not 0 <= particle < PARTICLE_COUNT:
                raise IndexError(particle)
            repeats += self._add(verb, &given, particle, self.noun(noun), kept)
        cdef bint covered = True
        for particle in range(given.length):
            covered &= verb.features.covers(given.cases + particle)
        return repeats + self._log_prob(verb, &given, NULL), covered

    def set_log_probs(self, str name not None):
        """log p(set of particles | verb) for each listed set."""
        cdef Verb verb = self.verb(name)
        cdef double[::1] found = np.empty(self._sets.shape[0])
        cdef Py_ssize_t index
        for index in range(found.shape[0]):
            found[index] = self._set_log_prob(verb, self._sets[index])
        return np.asarray(found)

    @cython.boundscheck(True)
    def log_probs(
        self, str name not None, const Py_ssize_t[::1] offsets, const Py_ssize_t[::1] particles,
        const int32_t[::1] noun_ids, list nouns not None,
    ):
        """Scores many examples, laid out as in Examples. `nouns` holds a Noun for each id."""
        cdef Verb verb = self.verb(name)
        cdef double[::1] found = np.empty(offsets.shape[0] - 1)
        cdef ArgumentsC given
        cdef Py_ssize_t example, case
        for example in range(found.shape[0]):
            given.length = given.particles = 0
            for case in range(offsets[example], offsets[example + 1]):
                if not 0 <= particles[case] < PARTICLE_COUNT or given.length == PARTICLE_COUNT:
                    raise IndexError(particles[case])
                _insert(&given, particles[case], <Noun?>nouns[noun_ids[case]])
            found[example] = self._log_prob(verb, &given, NULL)
        return np.asarray(found)

    cdef double score_phrase(self, Phrases found, int32_t verb, int32_t* classes) except? 1:
        """Scores a verb phrase with its cases, and sets the class of each particle, or -1."""
        cdef Verb known = self.verb(found.verb_of(found.phrases + verb))
        cdef ArgumentsC given
        cdef list kept = []
        cdef double repeats = _gather(self, known, found, verb, &given, kept)
        memset(classes, 0xFF, PARTICLE_COUNT * sizeof(int32_t))
        return repeats + self._log_prob(known, &given, classes)

    def score_parse(self, Phrases found not None):
        """log p of all the verbs' cases. Any other case phrase pays for its noun too."""
        cdef int32_t classes[PARTICLE_COUNT]
        cdef const PhraseC* phrase
        cdef int32_t index
        cdef double total = 0
        for index in range(found.length):
            phrase = found.phrases + index
            if phrase.kind == VERB_PHRASE:
                total += self.score_phrase(found, index, classes)
            elif phrase.particle != NO_PARTICLE:
                if phrase.head == NO_HEAD or found.phrases[phrase.head].kind != VERB_PHRASE:
                    total += self.noun(found.noun_of(phrase)).log_priors[phrase.particle]
                    total += STRAY_LOG_PROB
        return total

    cdef object class_name(self, int32_t class_id):
        return self._class_names[class_id] if class_id >= 0 else None

    cdef int measure(
        self, Phrases found, int32_t verb, int particle, Noun noun, uint32_t taken, float* measures
    ) except -1:
        """How well a noun would fill one more case of a verb that has the `taken` particles.

        The measures are the odds of the particle, the noun's fit, its features' weights, and how
        much more often it has this particle than が.
        """
        cdef Verb known = self.verb(found.verb_of(found.phrases + verb))
        cdef uint32_t others = taken & ~(1U << particle)
        measures[0] = self._set_log_prob(known, others | 1U << particle)
        measures[0] -= self._set_log_prob(known, others)
        measures[3] = noun.log_priors[particle] - noun.log_priors[0]
        return _measure_noun(self, known, found, verb, particle, noun, measures)

    cdef double gain(self, Phrases found, int32_t case, int32_t verb) except? -1:
        """How much better the phrase suits this verb, with the cases it has, than any verb."""
        cdef int particle = found.phrases[case].particle
        cdef float measures[N_MEASURES]
        cdef Verb known = self.verb(found.verb_of(found.phrases + verb))
        cdef Noun noun = self.noun(found.noun_of(found.phrases + case))
        cdef const PhraseC* following = found.phrases + case + 1
        if particle == TO and has_noun(following):
            if self.noun(found.noun_of(following)).class_hashes[0] == noun.class_hashes[0]:
                return CONJUNCT_GAIN
        _measure_noun(self, known, found, verb, particle, noun, measures)
        return (
            self._gain_scales[0] * known.particle_weights[particle]
            + self._gain_scales[1] * measures[1] + self._gain_scales[2] * measures[2]
        )


cdef int _measure_noun(
    Scorer scorer, Verb known, Phrases found, int32_t verb, int particle, Noun noun, float* measures
) except -1:
    cdef ArgumentsC given
    cdef list kept = []
    measures[1], measures[2] = scorer._fit(known, particle, noun), 0
    if known.features.length:
        _gather(scorer, known, found, verb, &given, kept)
        if not given.particles >> particle & 1:
            measures[2] = -scorer._feature_sum(known, &given, NULL)
            _insert(&given, particle, noun)
            measures[2] += scorer._feature_sum(known, &given, NULL)
    return 0


cdef double _gather(
    Scorer scorer, Verb known, Phrases found, int32_t verb, ArgumentsC* given, list kept
) except? 1:
    cdef int32_t case = found.phrases[verb].first_case
    cdef const PhraseC* phrase
    cdef double repeats = 0
    given.length = given.particles = 0
    while case != NO_HEAD:
        phrase = found.phrases + case
        repeats += scorer._add(
            known, given, phrase.particle, scorer.noun(found.noun_of(phrase)), kept
        )
        case = phrase.next_case
    return repeats
