"""Works out log p(cases | verb).

    log p = the score of the set of particles + the verb's weight for each particle
          + each noun's log prior under its particle + its fit to the verb, by their vectors
          + the weights of the features that fire - the verb's normaliser
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.object cimport PyObject
from libc.math cimport exp, expf, log
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

import numpy as np

from .grammar import N_PARTICLES

from .frames cimport MAX_FIRED, MAX_FRAME_CASES, NO_SLOT, PARTICLE_BITS, FrameC, fire
from .phrases cimport NO_HEAD, NO_PARTICLE, VERB_PHRASE, PhraseC
from .vectors cimport WIDTH, dot

cdef enum:
    MAX_CACHED = 100_000

# For a second phrase with the same particle, which the sets of particles leave no room for.
cdef double REPEAT_LOG_PROB = -5
# For a phrase that no verb takes: about what one more case costs an average verb.
cdef double STRAY_LOG_PROB = -2
# How far the case frames may move the attacher's scores. Chosen on held-out sentences.
cdef double ATTACHMENT_SCALE = 0.3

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


cdef inline double _at_most_certain(double log_prob) noexcept:
    """The normalisers are estimates, which must not lift a probability over 1."""
    return min(0.0, log_prob)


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
        self._set_scores = {}
        self._sets = parameters.particle_sets.listed
        self._listed_scores = parameters.particle_sets.listed_scores
        self._trait_weights = parameters.trait_weights
        self._log_priors = parameters.log_priors
        self._slot_rows = parameters.slot_rows
        self._slot_vectors, self._noun_vectors = parameters.slot_vectors, parameters.noun_vectors
        self._typical_nouns = parameters.typical_nouns
        self._vector_unit = parameters.vector_unit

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
        cdef double total = 0, score
        cdef uint32_t members
        for index in range(self._sets.shape[0]):
            score, members, particle = self._listed_scores[index], self._sets[index], 0
            while members:
                score += verb.particle_weights[particle] * (members & 1)
                members, particle = members >> 1, particle + 1
            total += exp(score)
        verb.log_norm += log(total)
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
        noun_id, classes, rows = self._parameters.look_up_noun(name)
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
        return verb.particle_weights[particle] + dot(slot.vector, noun.vector) - slot.log_norm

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

    cdef double _set_score(self, uint32_t particles) except? -1:
        score = self._set_scores.get(particles)
        if score is None:
            score = self._set_scores[particles] = self._parameters.particle_sets.score(particles)
        return score

    cdef double _log_prob(self, Verb verb, const ArgumentsC* given, int32_t* classes) except? 1:
        cdef double total = self._set_score(given.particles) - verb.log_norm
        cdef int case, particle
        for case in range(given.length):
            particle = given.cases[case].particle
            total += (<Noun>given.nouns[case]).log_priors[particle]
            total += self._fit(verb, particle, <Noun>given.nouns[case])
        return total + self._feature_sum(verb, given, classes)

    cdef double _add(
        self, Verb verb, ArgumentsC* given, int particle, Noun noun, list kept
    ) except? 1:
        """Returns 0, or the log probability of a repeated particle's phrase, which stays out."""
        if given.particles >> particle & 1:
            return min(
                REPEAT_LOG_PROB,
                REPEAT_LOG_PROB + noun.log_priors[particle] + self._fit(verb, particle, noun),
            )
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
        return repeats + _at_most_certain(self._log_prob(verb, &given, NULL)), covered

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
        return repeats + _at_most_certain(self._log_prob(known, &given, classes))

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
            elif phrase.particle != NO_PARTICLE and not phrase.is_bound:
                if phrase.head == NO_HEAD or found.phrases[phrase.head].kind != VERB_PHRASE:
                    total += self.noun(found.noun_of(phrase)).log_priors[phrase.particle]
                    total += STRAY_LOG_PROB
        return total

    cdef object class_name(self, int32_t class_id):
        return self._class_names[class_id] if class_id >= 0 else None

    cdef double gain(self, Phrases found, int32_t case, int32_t verb) except? -1:
        """How much better the phrase suits this verb, with the cases it has, than any verb."""
        cdef Verb known = self.verb(found.verb_of(found.phrases + verb))
        cdef int particle = found.phrases[case].particle
        cdef Noun noun = self.noun(found.noun_of(found.phrases + case))
        cdef double gained = self._fit(known, particle, noun)
        cdef ArgumentsC given
        cdef list kept = []
        if known.features.length:
            _gather(self, known, found, verb, &given, kept)
            if not given.particles >> particle & 1:
                gained -= self._feature_sum(known, &given, NULL)
                _insert(&given, particle, noun)
                gained += self._feature_sum(known, &given, NULL)
        return ATTACHMENT_SCALE * gained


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
