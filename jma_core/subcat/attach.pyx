"""Attaches case phrases to predicates, from right to left and without crossing.

Each phrase chooses among the later predicates and "none of them" by a log-linear model of the
sentence's shape. Endings are told by their last characters, which all dictionaries agree on.
The features are hashed, so changing one changes the model format.
"""

cimport cython
from libc.math cimport expf
from libc.stdint cimport int32_t, uint32_t

from .phrases cimport (
    ADJECTIVE_PHRASE,
    COPULA_PHRASE,
    NO_HEAD,
    NO_PARTICLE,
    NOUN_PHRASE,
    VERB_PHRASE,
    PhraseC,
    Phrases,
    link,
    word_at,
)

cdef enum:
    WEIGHT_BITS = 16
    N_FEATURES = 18
    MAX_CANDIDATES = 12
    MAX_STEPS = 48
    HOPELESS = 5          # a candidate this far behind is not worth a look at its case frames

N_WEIGHTS = 1 << WEIGHT_BITS
FEATURES_A_CANDIDATE = N_FEATURES


cdef struct CandidateC:
    int32_t head
    uint32_t features[N_FEATURES]


cdef inline bint _is_predicate(const PhraseC* phrase, bint is_last) noexcept:
    if phrase.kind == NOUN_PHRASE:  # 〜を発表。 and 〜に移動、
        return is_last or phrase.has_comma and not kana(phrase.last_char)
    return phrase.kind in (VERB_PHRASE, ADJECTIVE_PHRASE, COPULA_PHRASE)


cdef inline uint32_t _bucket(int32_t distance) noexcept:
    return distance if distance < 4 else 4 if distance < 6 else 5 if distance < 10 else 6


cdef int _candidates(Phrases found, int32_t index, int32_t stop, CandidateC* out) noexcept:
    """Fills in the choices of a case phrase, with NO_HEAD first, and returns their number."""
    cdef const PhraseC* phrases = found.phrases
    cdef const PhraseC* case = phrases + index
    cdef const PhraseC* phrase
    cdef const PhraseC* after
    cdef uint32_t particle = case.particle, mark = marking(case)
    cdef uint32_t noun = word_at(found, case.content).lemma_hash
    cdef uint32_t commas = 0, rank, distance, taken, following, lemma, same_between = 0, passed = 0
    cdef int32_t head = index + 1, other, step, count = 1
    cdef uint32_t* features
    cdef bint is_last
    for _ in range(MAX_STEPS):
        if head >= stop or count == MAX_CANDIDATES:
            break
        phrase = phrases + head
        is_last = head == stop - 1
        if _is_predicate(phrase, is_last):
            rank, distance, taken = min(count, 4), _bucket(head - index), 0
            other = phrase.first_case
            while other != NO_HEAD:
                taken |= 1U << phrases[other].particle
                other = phrases[other].next_case
            after = phrase if is_last else phrase + 1
            following = 0 if is_last else mix32(after.kind, marking(after) >> 2)
            lemma = mix32(word_at(found, phrase.content).lemma_hash, phrase.voice)
            out[count].head = head
            features = out[count].features
            features[0] = mix32(mark, rank << 1 | is_last)
            features[1] = mix32(mark, distance << 3 | phrase.kind)
            features[2] = mix32(mark, short_ending(phrase) << 1 | is_last)
            features[3] = mix32(mix32(particle, ending(phrase)), is_last)
            features[4] = mix32(ending(phrase), case.has_comma << 2 | (rank == 1) << 1 | is_last)
            features[5] = mix32(mark, min(commas, 2U) << 2 | phrase.has_comma << 1 | is_last)
            features[6] = mix32(mark, (taken >> particle & 1) << 1 | same_between)
            features[7] = mix32(mix32(particle, taken & 0x61F), phrase.kind)
            features[8] = mix32(mix32(particle, following), kana(phrase.last_char))
            features[9] = mix32(
                case.has_comma << 5 | particle,
                0 if is_last else word_at(found, after.content).lemma_hash,
            )
            features[10] = mix32(particle, lemma)
            features[11] = mix32(lemma, (distance == 1) << 1 | (taken != 0))
            features[12] = mix32(
                max(-1, min(1, phrase.quote_depth - case.quote_depth)) + 1, particle
            )
            features[13] = mix32(mix32(noun, particle), (rank == 1) << 1 | is_last)
            features[14] = mix32(mix32(mark, passed), is_last)
            features[15] = mix32(particle, phrase.voice << 3 | (taken & 7))
            features[16] = mix32(mix32(mark, rank == 1), marking(phrase - 1) << 3 | distance)
            features[17] = mix32(mix32(rank, distance), case.has_comma << 2 | min(commas, 2U))
            passed = short_ending(phrase)
            count += 1
        commas += phrase.has_comma
        same_between |= phrase.particle == case.particle
        # No arc may cross that of a later phrase.
        head = phrase.head if phrase.head != NO_HEAD else head + 1

    _describe_no_head(found, index, stop, out)
    cdef uint32_t template
    for step in range(count):
        for template in range(N_FEATURES):
            out[step].features[template] = (
                mix32(out[step].features[template], 2 * template + (step == 0)) * 0xC2B2AE35U
            ) >> (32 - WEIGHT_BITS)
    return count


cdef void _describe_no_head(Phrases found, int32_t index, int32_t stop, CandidateC* out) noexcept:
    """The choice of no predicate: 犬と猫, 東京から大阪までの, 本を手に."""
    cdef const PhraseC* case = found.phrases + index
    cdef uint32_t particle = case.particle
    cdef uint32_t* features = out.features
    cdef int32_t offset
    out.head = NO_HEAD
    for offset in range(N_FEATURES):
        features[offset] = 0
    features[0] = marking(case)
    features[1] = mix32(particle, word_at(found, case.content).lemma_hash)
    cdef const PhraseC* phrase
    for offset in range(1, min(4, stop - index)):
        phrase = case + offset
        features[4 * offset - 2] = mix32(marking(case), short_ending(phrase))
        features[4 * offset - 1] = mix32(particle, ending(phrase))
        features[4 * offset] = mix32(particle, word_at(found, phrase.content).lemma_hash)
        features[4 * offset + 1] = mix32(
            particle << 3 | phrase.kind,
            word_at(found, phrase.content).last_char == word_at(found, case.content).last_char,
        )
        if phrase.kind == VERB_PHRASE:
            break


cdef class CasePreferences:
    """What the case frames say. This base class has no opinion."""

    cdef double gain(self, Phrases found, int32_t case, int32_t verb) except? -1:
        """What to add to the score of attaching one phrase to a verb phrase."""
        return 0


@cython.final
cdef class Attacher:
    def __init__(self, const float[::1] weights not None):
        if weights.shape[0] != N_WEIGHTS:
            raise ValueError(f"the attacher needs {N_WEIGHTS} weights")
        self._weights = weights

    cpdef attach(self, Phrases found, CasePreferences preferences=None):
        """Sets each case phrase's head and its probability. None may be attached yet."""
        cdef int32_t sentence, index, start = 0, stop
        for sentence in range(found.n_sentences):
            stop = found.sentence_stops[sentence]
            for index in range(stop - 2, start - 1, -1):
                if found.phrases[index].particle != NO_PARTICLE:
                    self._attach_one(found, index, stop, preferences)
            start = stop

    cdef int _attach_one(
        self, Phrases found, int32_t case, int32_t stop, CasePreferences preferences
    ) except -1:
        cdef CandidateC candidates[MAX_CANDIDATES]
        cdef float scores[MAX_CANDIDATES]
        cdef const float* weights = &self._weights[0]
        cdef int count = _candidates(found, case, stop, candidates)
        cdef int choice, template, best = 0, n_hopeful = 0
        cdef float floor, total = 0
        for choice in range(count):
            scores[choice] = 0
            for template in range(N_FEATURES):
                scores[choice] += weights[candidates[choice].features[template]]
            if scores[choice] > scores[best]:
                best = choice
        floor = scores[best] - HOPELESS
        for choice in range(count):
            n_hopeful += scores[choice] > floor
        if preferences is not None and n_hopeful > 1:
            best = 0
            for choice in range(1, count):
                if scores[choice] > floor:
                    if found.phrases[candidates[choice].head].kind == VERB_PHRASE:
                        scores[choice] += preferences.gain(found, case, candidates[choice].head)
                if scores[choice] > scores[best]:
                    best = choice
        for choice in range(count):
            total += expf(scores[choice] - scores[best])
        found.phrases[case].probability = 1 / total
        link(found.phrases, case, candidates[best].head)
        return 0


def choices(Phrases found not None, dict heads not None):
    """Attaches the phrases as `heads` says, and returns the choices that were open on the way.

    Each is (case phrase, candidate heads, their features in one list).
    """
    cdef CandidateC candidates[MAX_CANDIDATES]
    cdef int32_t sentence, index, start = 0, stop, head
    cdef int count, choice
    cdef list made = []
    found.set_heads({})
    for sentence in range(found.n_sentences):
        stop = found.sentence_stops[sentence]
        for index in range(stop - 2, start - 1, -1):
            if index not in heads or found.phrases[index].particle == NO_PARTICLE:
                continue
            count = _candidates(found, index, stop, candidates)
            options = [candidates[choice].head for choice in range(count)]
            features = []
            for choice in range(count):
                features += <list>candidates[choice].features
            made.append((index, options, features))
            head = heads[index]
            link(found.phrases, index, head if head in options else NO_HEAD)
        start = stop
    return made
