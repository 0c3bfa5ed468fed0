"""Finds the case that a topic hides, and the noun that a clause describes, with its case.

Each is a log-linear choice. Hashed features describe the sentence, so changing one changes the
model format. The case frames measure how well the noun would fill each case.
"""

cimport cython
from libc.math cimport expf
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

from .grammar import PARTICLES

from .attach cimport ending, marking, mix32, short_ending
from .phrases cimport (
    NO_HEAD,
    NO_PARTICLE,
    VERB_PHRASE,
    HiddenCaseC,
    PhraseC,
    has_noun,
    word_at,
)
from .roles cimport Trait
from .scorer cimport Noun

cdef enum:
    WEIGHT_BITS = 16
    N_CASES = 7           # the first particles: が to へ
    MAX_OPTIONS = N_CASES + 1
    MAX_STEPS = 12

N_WEIGHTS = (1 << WEIGHT_BITS) + 2 * N_MEASURES
N_HIDDEN_PARTICLES = N_CASES

cdef int WA = PARTICLES.index("は")
cdef int MO = PARTICLES.index("も")


cdef inline bint _is_topic(const PhraseC* phrase) noexcept:
    return phrase.particle == WA or phrase.particle == MO


cdef inline void _finish(OptionC* option, int32_t value, uint32_t salt) noexcept:
    cdef uint32_t template
    option.value = value
    for template in range(N_FEATURES):
        option.features[template] = (
            mix32(option.features[template], salt << 4 | template) * 0xC2B2AE35U
        ) >> (32 - WEIGHT_BITS)


cdef int _noun_options(Phrases found, int32_t verb, int32_t stop, OptionC* options) noexcept:
    """Fills in the nouns that a clause may describe, after none, and returns their number."""
    cdef const PhraseC* clause = found.phrases + verb
    cdef const PhraseC* phrase
    cdef uint32_t* features = options.features
    cdef uint32_t rank, noun, passed = 0, passed_noun = 0, n_commas = 0
    cdef uint32_t lemma = word_at(found, clause.content).lemma_hash
    cdef int32_t head = verb + 1, count = 1
    memset(options, 0, MAX_OPTIONS * sizeof(OptionC))
    features[0] = ending(clause)
    features[1] = mix32(short_ending(clause), short_ending(clause + 1))
    features[2] = word_at(found, clause.stop - 1).role
    _finish(options, NO_HEAD, 0)
    for _ in range(MAX_STEPS):
        if head >= stop or count == MAX_OPTIONS:
            break
        phrase = found.phrases + head
        if has_noun(phrase):
            rank, noun = min(count, 4), word_at(found, phrase.content).lemma_hash
            features = options[count].features
            features[0] = rank << 1 | clause.has_comma
            features[1] = mix32(short_ending(phrase), rank << 1 | clause.has_comma)
            features[2] = mix32(ending(phrase), head == stop - 1)
            features[3] = mix32(passed, short_ending(phrase))
            features[4] = mix32(noun, phrase.last_char == "の")
            features[5] = mix32(passed_noun, passed)
            features[6] = mix32(lemma, rank << 1 | (phrase.last_char == "の"))
            features[7] = min(n_commas, 2U) << 1 | clause.has_comma
            features[8] = mix32(word_at(found, phrase.content).traits, short_ending(phrase))
            features[9] = mix32(
                short_ending(phrase),
                word_at(found, (phrase + 1).content).lemma_hash if head + 1 < stop else 0,
            )
            features[10] = mix32(word_at(found, phrase.content).last_char, rank == 1)
            features[11] = max(-1, min(1, phrase.quote_depth - clause.quote_depth)) + 1
            _finish(options + count, head, 1)
            count += 1
            passed_noun = noun
        passed = short_ending(phrase)
        n_commas += phrase.has_comma
        head = phrase.head if phrase.head != NO_HEAD else head + 1
    return count


cdef int _case_options(
    Phrases found, Scorer scorer, int32_t verb, int32_t filler, OptionC* options
) except -1:
    """Fills in the cases that a topic or a described noun may fill, after none."""
    cdef const PhraseC* clause = found.phrases + verb
    cdef const PhraseC* phrase = found.phrases + filler
    cdef const PhraseC* other
    cdef bint is_topic = filler < verb
    cdef uint32_t taken = 0, n_topics = 0
    cdef int32_t case = clause.first_case, particle
    while case != NO_HEAD:
        other = found.phrases + case
        particle = other.hidden.particle if _is_topic(other) else other.particle
        if case != filler:
            taken |= 1U << particle if particle != NO_PARTICLE else 0
            n_topics += _is_topic(other)
        case = other.next_case

    cdef Noun noun = scorer.noun(found.noun_of(phrase))
    cdef uint32_t voice = clause.voice & 3
    cdef uint32_t lemma = mix32(word_at(found, clause.content).lemma_hash, voice)
    cdef uint32_t* features
    memset(options, 0, MAX_OPTIONS * sizeof(OptionC))
    for particle in range(-1, N_CASES):
        features = options[particle + 1].features
        features[0] = marking(phrase) if is_topic else clause.has_comma
        features[1] = particle >= 0 and taken >> particle & 1
        features[2] = (taken & 7) << 2 | voice
        features[3] = lemma
        features[4] = mix32(lemma, taken & 3)
        features[5] = word_at(found, phrase.content).lemma_hash
        features[6] = noun.class_hashes[0]
        features[7] = mix32(noun.class_hashes[1], taken & 1)
        features[8] = min(verb - filler, 3) if is_topic else ending(clause)
        features[9] = min(n_topics, 2U) << 2 | (taken & 1) << 1 | (taken != 0)
        features[10] = word_at(found, phrase.content).traits & Trait.IS_ADVERBIAL
        features[11] = mix32(word_at(found, phrase.content).last_char, marking(phrase))
        _finish(options + particle + 1, particle, 2 + 2 * (particle + 1) + is_topic)
        options[particle + 1].first_measure = (1 << WEIGHT_BITS) + N_MEASURES * is_topic
        if particle != NO_PARTICLE:
            scorer.measure(found, verb, particle, noun, taken, options[particle + 1].measures)
    return MAX_OPTIONS


@cython.final
cdef class HiddenCases:
    def __init__(self, const float[::1] weights not None, Scorer scorer not None):
        if weights.shape[0] != N_WEIGHTS:
            raise ValueError(f"hidden cases need {N_WEIGHTS} weights")
        self._weights, self._scorer = weights, scorer

    cpdef resolve(self, Phrases found, bint find_nouns=True):
        """Case phrases must be attached. Without `find_nouns`, so must clauses."""
        cdef OptionC options[MAX_OPTIONS]
        cdef PhraseC* clause
        cdef PhraseC* phrase
        cdef int32_t verb, case, sentence = 0, stop
        cdef int count
        for verb in range(found.length):
            sentence += verb == found.sentence_stops[sentence]
            clause, stop = found.phrases + verb, found.sentence_stops[sentence]
            case = clause.first_case if clause.kind == VERB_PHRASE else NO_HEAD
            while case != NO_HEAD:
                phrase = found.phrases + case
                if _is_topic(phrase):
                    count = _case_options(found, self._scorer, verb, case, options)
                    phrase.hidden = self._choose_case(options, count)
                case = phrase.next_case
            if find_nouns and verb + 1 < stop and found.can_modify(verb):
                count = _noun_options(found, verb, stop, options)
                clause.modified = self._choose(options, count, &clause.probability)
            if clause.modified != NO_HEAD:
                count = _case_options(found, self._scorer, verb, clause.modified, options)
                clause.hidden = self._choose_case(options, count)

    cdef HiddenCaseC _choose_case(self, const OptionC* options, int count) noexcept:
        cdef HiddenCaseC chosen
        chosen.particle = self._choose(options, count, &chosen.probability)
        return chosen

    cdef int32_t _choose(self, const OptionC* options, int count, float* probability) noexcept:
        cdef float scores[MAX_OPTIONS]
        cdef float total = 0
        cdef int choice, k, best = 0
        for choice in range(count):
            scores[choice] = 0
            for k in range(N_FEATURES):
                scores[choice] += self._weights[options[choice].features[k]]
            for k in range(N_MEASURES):
                scores[choice] += (
                    self._weights[options[choice].first_measure + k] * options[choice].measures[k]
                )
            if scores[choice] > scores[best]:
                best = choice
        for choice in range(count):
            total += expf(scores[choice] - scores[best])
        probability[0] = 1 / total
        return options[best].value


def answers(Phrases found not None):
    """After `resolve`: the particle, or -1, of each (verb, its topic or described noun)."""
    cdef const PhraseC* phrase
    cdef dict found_cases = {}
    for index in range(found.length):
        phrase = found.phrases + <Py_ssize_t>index
        if phrase.modified != NO_HEAD:
            found_cases[index, phrase.modified] = phrase.hidden.particle
        elif _is_topic(phrase) and phrase.head != NO_HEAD:
            found_cases[phrase.head, index] = phrase.hidden.particle
    return found_cases


cdef list _as_list(OptionC* options, int count, right):
    return [
        (options[k].value in right, options[k].features, options[k].first_measure,
         options[k].measures)
        for k in range(count)
    ]


def choices(Phrases found not None, Scorer scorer not None, modified, cases):
    """The choices of a labelled sentence. An option is (is right, features, index, measures).

    `modified` gives verbs their nouns or -1, and `cases` (verb, noun) its right particles.
    """
    cdef OptionC options[MAX_OPTIONS]
    cdef list made = []
    cdef int32_t verb, filler, stop
    for verb, filler in modified.items():
        stop = found.sentence_stop(verb)
        if 0 <= verb < stop - 1 and found.can_modify(verb):
            made.append(_as_list(options, _noun_options(found, verb, stop, options), [filler]))
    for (verb, filler), right in sorted(cases.items()):
        if not (0 <= verb < found.length and 0 <= filler < found.length):
            raise IndexError((verb, filler))
        made.append(_as_list(options, _case_options(found, scorer, verb, filler, options), right))
        if filler < verb:
            found.phrases[filler].hidden.particle = right[0]
    return made
