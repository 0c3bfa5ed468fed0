"""Groups tokens into phrases (bunsetsu), and finds the verbs and case phrases among them."""

from zlib import crc32

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Malloc, PyMem_Realloc
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from .grammar import COMPOUND_PARTICLES, PARTICLES, in_voice
from .roles import classify

from ..lattice.entry cimport Entry
from ..lattice.tokens cimport Tokens
from .roles cimport Role, Trait

cdef enum:
    MAX_ASIDE_TOKENS = 60

cdef int DE = PARTICLES.index("で")
cdef int TO = PARTICLES.index("と")
cdef int FIRST_COMPOUND = len(PARTICLES) - len(COMPOUND_PARTICLES)
cdef bytes PARTICLE_BEFORE_VERB = bytes([PARTICLES.index(name[0]) for name in COMPOUND_PARTICLES])
cdef unsigned int SURU_HASH = crc32("する".encode())
cdef unsigned int IU_HASH = crc32("いう".encode())


@cython.final
cdef class WordTable:
    """Numbers the distinct words, so that each is classified once."""

    def __cinit__(self):
        self._ids = {}
        self.lemmas = []
        self._verb_names = []

    def __dealloc__(self):
        PyMem_Free(self.words)

    cpdef int32_t add(self, str surface, str tag, str lemma) except -1:
        cdef tuple key = (surface, tag, lemma)
        cdef WordC word
        cdef WordC* grown
        known = self._ids.get(key)
        if known is not None:
            return known
        word.role, word.traits, word.particle, word.voice = classify(surface, tag, lemma)
        word.lemma_hash = crc32(lemma.encode("utf-8", "surrogatepass"))
        word.second_last_char, word.last_char = map(ord, ("\0\0" + surface)[len(surface):])
        # No Python code runs from here on, so another thread cannot take the same number.
        cdef Py_ssize_t index = len(self.lemmas)
        if index == self._capacity:
            grown = <WordC*>PyMem_Realloc(self.words, (2 * index + 256) * sizeof(WordC))
            if grown == NULL:
                raise MemoryError()
            self.words, self._capacity = grown, 2 * index + 256
        self.words[index] = word
        self.lemmas.append(lemma)
        self._verb_names.append(None)
        self._ids[key] = index
        return index

    def __len__(self):
        return len(self.lemmas)


cdef inline bint _is_nominal(uint8_t role) noexcept:
    return role == Role.NOUN or role == Role.SUFFIX or role == Role.ADJECTIVAL_NOUN


cdef inline bint _is_te_form(const PhraseC* phrase) noexcept:
    if phrase.has_topic:
        return phrase.second_last_char in "てで"
    return phrase.last_char in "てで"


cdef inline bint _starts_phrase(
    const PhraseC* phrase, const WordC* previous, const WordC* word, const WordC* following
) noexcept:
    cdef uint8_t role = word.role
    if previous.role == Role.PREFIX or previous.role == Role.OPEN_QUOTE:
        return False
    if role == Role.OPEN_QUOTE or role == Role.ADVERB or role == Role.OTHER:
        return True
    if role == Role.NOUN or role == Role.ADJECTIVAL_NOUN or role == Role.PREFIX:
        return not (_is_nominal(previous.role) or previous.role == Role.TRAILER)
    if role == Role.SUFFIX:
        return previous.role == Role.COMMA or previous.role == Role.CASE
    if role == Role.NOMINALISER:
        # 飲むのを has a noun, but 飲むので and 飲むのだ do not.
        return following != NULL and (
            following.role == Role.TOPIC or following.role == Role.CASE and following.particle != DE
        )
    if role == Role.AUXILIARY and word.traits & Trait.MAKES_VERB:
        return previous.role == Role.CASE
    if role != Role.VERB and role != Role.ADJECTIVE:
        return False
    if phrase.has_comma:
        return True
    if _makes_verb(previous, word):
        return False
    if word.traits & Trait.HELPS_MODAL and _awaits_modal(phrase):
        return False
    if phrase.kind == VERB_PHRASE:
        if _is_te_form(phrase):
            return not word.traits & Trait.HELPS_TE_FORM
        return not (previous.role == Role.VERB and word.traits & Trait.HELPS_STEM)
    # である and ではない, though not the place in 東京である会議.
    return not (
        word.traits & Trait.HELPS_COPULA
        and _is_te_form(phrase)
        and (phrase.particle == NO_PARTICLE or phrase.has_topic)
    )


cdef inline bint _awaits_modal(const PhraseC* phrase) noexcept:
    if phrase.last_char == "も":
        return phrase.second_last_char == "か"
    return phrase.last_char == "ば" and phrase.second_last_char in "れね"


cdef inline bint _makes_verb(const WordC* previous, const WordC* word) noexcept:
    return (
        word.traits & Trait.MAKES_VERB
        and (_is_nominal(previous.role) or previous.role == Role.ADVERB)
        and not previous.traits & Trait.NEVER_VERBAL
    )


cdef inline void _extend(
    PhraseC* phrase, int32_t token, const WordC* previous, const WordC* word
) noexcept:
    cdef uint8_t role = word.role
    cdef bint is_first = phrase.content < 0
    phrase.stop = token + 1
    if role >= Role.COMMA:
        phrase.has_comma |= role == Role.COMMA
        return
    phrase.second_last_char = word.second_last_char if word.second_last_char else phrase.last_char
    phrase.last_char = word.last_char
    if _is_nominal(role) or role == Role.NOMINALISER and is_first:
        phrase.kind = ADJECTIVE_PHRASE if role == Role.ADJECTIVAL_NOUN else NOUN_PHRASE
        phrase.content = token
        phrase.particle = NO_PARTICLE
    elif is_first:
        if role == Role.VERB or role == Role.AUXILIARY and word.traits & Trait.MAKES_VERB:
            phrase.kind = VERB_PHRASE
        elif role == Role.ADJECTIVE:
            phrase.kind = ADJECTIVE_PHRASE
        if role != Role.PREFIX and role != Role.TRAILER:
            phrase.content = token
    elif _makes_verb(previous, word):
        phrase.kind = VERB_PHRASE
        phrase.is_verbal_noun = True
    elif role == Role.CASE:
        if previous.role == Role.ADJECTIVAL_NOUN and word.last_char in "がを":
            phrase.kind = NOUN_PHRASE
        # へと is へ.
        if phrase.kind == NOUN_PHRASE and not (previous.role == Role.CASE and word.particle == TO):
            phrase.particle = word.particle
    elif role == Role.TOPIC:
        if phrase.kind == NOUN_PHRASE and phrase.particle == NO_PARTICLE:
            phrase.particle = word.particle
        else:
            phrase.has_topic = True
    elif role == Role.GENITIVE or role == Role.NOMINALISER:
        phrase.particle = NO_PARTICLE
    elif role == Role.ADJECTIVAL_SUFFIX and phrase.kind == NOUN_PHRASE:
        phrase.kind = ADJECTIVE_PHRASE
    elif role in (Role.COPULA, Role.AUXILIARY, Role.VERB, Role.ADJECTIVE):
        if phrase.kind == NOUN_PHRASE:
            phrase.kind = COPULA_PHRASE
            phrase.particle = NO_PARTICLE
        # A voice counts only straight after the verb: 飲んでいられる is active.
        elif previous.role == Role.VERB or previous.voice or previous.traits & Trait.MAKES_VERB:
            if token - phrase.content <= 1 + phrase.is_verbal_noun + (phrase.voice != 0):
                phrase.voice |= word.voice


cdef void _join_compound_particle(Phrases found, PhraseC* noun, PhraseC* verb) noexcept:
    """Makes 本に + ついて one case phrase, and marks による and という as no true verbs."""
    if noun.particle == NO_PARTICLE or noun.has_topic or noun.has_comma or noun.kind != NOUN_PHRASE:
        return
    if verb.kind != VERB_PHRASE or verb.voice or verb.is_verbal_noun:
        return
    cdef const WordC* word = word_at(found, verb.content)
    cdef int32_t n_after = 0, token
    for token in range(verb.content + 1, verb.stop):
        n_after += word_at(found, token).role in (Role.AUXILIARY, Role.VERB, Role.COPULA)
    if n_after:
        return
    if word.lemma_hash != IU_HASH or noun.particle != TO or verb.last_char != "う":
        if word.particle < FIRST_COMPOUND:
            return
        if PARTICLE_BEFORE_VERB[word.particle - FIRST_COMPOUND] != noun.particle:
            return
        if word.traits & Trait.ENDS_PARTICLE and _is_te_form(verb):
            verb.particle = word.particle
        elif word.lemma_hash == SURU_HASH and verb.last_char != "の":
            return
        elif word.traits & Trait.ENDS_PARTICLE:
            verb.particle = NO_PARTICLE if verb.last_char == "の" else word.particle
        elif verb.last_char != "る" or word.second_last_char == "と":
            return
    verb.kind = PARTICLE_VERB
    verb.noun = noun.content
    noun.is_bound = True


@cython.final
cdef class Phrases:
    """The phrases of a text, sentence by sentence. An aside in brackets is a sentence apart."""

    @staticmethod
    def of_words(WordTable table not None, words):
        """`words` is a list of (surface, tag, lemma)."""
        cdef Phrases phrases = Phrases.allocate(table, len(words))
        cdef Py_ssize_t token
        for token in range(phrases.n_tokens):
            surface, tag, lemma = words[token]
            phrases.word_ids[token] = table.add(surface, tag, lemma)
        phrases.find()
        return phrases

    @staticmethod
    def of_tokens(WordTable table not None, Tokens tokens not None):
        cdef Phrases phrases = Phrases.allocate(table, tokens.length)
        cdef Py_ssize_t token
        cdef Entry entry
        for token in range(tokens.length):
            entry = tokens.entry_at(token)
            surface = tokens.text[tokens.spans[token].start:tokens.spans[token].end]
            phrases.word_ids[token] = table.add(surface, entry.tag or "", entry.lemma or surface)
        phrases.find()
        return phrases

    @staticmethod
    cdef Phrases allocate(WordTable table, Py_ssize_t n_tokens):
        """The caller fills `word_ids`, and `starts_sentence` where it knows, and calls `find`."""
        cdef Phrases phrases = Phrases.__new__(Phrases)
        phrases.table = table
        phrases.word_ids = <int32_t*>PyMem_Malloc((n_tokens + 1) * sizeof(int32_t))
        phrases.starts_sentence = <uint8_t*>PyMem_Calloc(n_tokens + 1, 1)
        phrases.phrases = <PhraseC*>PyMem_Malloc((n_tokens + 1) * sizeof(PhraseC))
        phrases.sentence_stops = <int32_t*>PyMem_Malloc((n_tokens + 1) * sizeof(int32_t))
        if not (
            phrases.word_ids and phrases.starts_sentence and phrases.phrases
            and phrases.sentence_stops
        ):
            raise MemoryError()
        phrases.n_tokens = n_tokens
        return phrases

    def __dealloc__(self):
        PyMem_Free(self.word_ids)
        PyMem_Free(self.starts_sentence)
        PyMem_Free(self.phrases)
        PyMem_Free(self.sentence_stops)

    cdef void find(self) noexcept:
        self.length = self.n_sentences = 0
        self._find_in(0, self.n_tokens)

    cdef int32_t _aside_end(self, int32_t start, int32_t stop) noexcept:
        """The bracket that closes the one at `start`, or `start` if none is near."""
        cdef int32_t token, depth = 0
        for token in range(start, min(stop, start + MAX_ASIDE_TOKENS)):
            depth += word_at(self, token).role == Role.OPEN_ASIDE
            depth -= word_at(self, token).role == Role.CLOSE_ASIDE
            if depth == 0:
                return token
        return start

    cdef void _find_in(self, int32_t start, int32_t stop) noexcept:
        cdef PhraseC* phrase = NULL
        cdef const WordC* previous = NULL
        cdef const WordC* following
        cdef const WordC* word
        cdef int32_t token = start - 1, quote_depth = 0
        cdef bint has_asides = False
        while token + 1 < stop:
            token += 1
            word = word_at(self, token)
            following = word_at(self, token + 1) if token + 1 < stop else NULL
            if self.starts_sentence[token]:
                self._end_sentence()
                phrase, quote_depth = NULL, 0
            if word.role == Role.OPEN_ASIDE:
                has_asides = True
                token = self._aside_end(token, stop)
                continue
            if word.role == Role.SPACE or word.role == Role.CLOSE_ASIDE:
                continue
            if phrase == NULL or _starts_phrase(phrase, previous, word, following):
                phrase = self.phrases + self.length
                self.length += 1
                memset(phrase, 0, sizeof(PhraseC))
                phrase.start, phrase.content = token, -1
                phrase.head = phrase.first_case = phrase.next_case = NO_HEAD
                phrase.kind, phrase.particle, phrase.probability = OTHER_PHRASE, NO_PARTICLE, 1
                previous = word
            _extend(phrase, token, previous, word)
            quote_depth += word.role == Role.OPEN_QUOTE
            quote_depth -= word.role == Role.CLOSE_QUOTE and quote_depth > 0
            phrase.quote_depth = quote_depth
            previous = word
            if word.role == Role.STOP and (following == NULL or following.role != Role.CLOSE_QUOTE):
                self._end_sentence()
                phrase, quote_depth = NULL, 0
        self._end_sentence()

        token = start
        while has_asides and token < stop:
            if word_at(self, token).role == Role.OPEN_ASIDE:
                start, token = token + 1, self._aside_end(token, stop)
                self._find_in(start, token)
            token += 1

    cdef void _end_sentence(self) noexcept:
        cdef int32_t first = self.sentence_stops[self.n_sentences - 1] if self.n_sentences else 0
        cdef int32_t index
        cdef PhraseC* phrase
        if first == self.length:
            return
        for index in range(first, self.length):
            phrase = self.phrases + index
            if phrase.content < 0:
                phrase.content = phrase.start
            phrase.noun = phrase.content
            if index > first:
                _join_compound_particle(self, phrase - 1, phrase)
                if self.phrases[index - 1].is_bound:
                    link(self.phrases, index - 1, index)
        self.sentence_stops[self.n_sentences] = self.length
        self.n_sentences += 1

    cdef str noun_of(self, const PhraseC* phrase):
        """The last noun, with the affix that short units part from it: 図書館, 新幹線."""
        cdef str noun = self.table.lemmas[self.word_ids[phrase.noun]]
        if phrase.noun == argument_start(phrase):
            return noun
        cdef const WordC* last = word_at(self, phrase.noun)
        cdef const WordC* before = word_at(self, phrase.noun - 1)
        if (last.traits | before.traits) & Trait.STANDS_APART:
            return noun
        cdef bint is_suffix = last.role == Role.SUFFIX or last.second_last_char == 0
        if before.role == Role.PREFIX or before.role == Role.NOUN and is_suffix:
            return <str>self.table.lemmas[self.word_ids[phrase.noun - 1]] + noun
        return noun

    cdef str verb_of(self, const PhraseC* phrase):
        cdef int32_t word_id = self.word_ids[phrase.content]
        cdef str lemma = self.table.lemmas[word_id]
        if phrase.is_verbal_noun and self.table.words[word_id].role == Role.SUFFIX:
            if phrase.content > phrase.start:  # 国際化する
                lemma = self.table.lemmas[self.word_ids[phrase.content - 1]] + lemma
            return in_voice(lemma + "する", phrase.voice)
        cdef list names = self.table._verb_names[word_id]
        if names is None:
            names = self.table._verb_names[word_id] = [None] * N_VERB_FORMS
        if names[phrase.voice] is None:
            lemma += "する" if phrase.is_verbal_noun else ""
            names[phrase.voice] = in_voice(lemma, phrase.voice)
        return names[phrase.voice]

    def __len__(self):
        return self.length

    def spans(self):
        """Each phrase's (start, stop, content), in tokens. について starts where its noun does."""
        return [
            (argument_start(self.phrases + index), self.phrases[index].stop,
             self.phrases[index].content)
            for index in range(self.length)
        ]

    def case_phrases(self):
        """The indices of the phrases whose head is to be found."""
        return [
            index for index in range(self.length)
            if self.phrases[index].particle != NO_PARTICLE and not self.phrases[index].is_bound
        ]

    def verbs(self, bint in_particles=False):
        """The indices of the verb phrases and, if asked, of those within compound particles."""
        return [
            index for index in range(self.length)
            if self.phrases[index].kind == VERB_PHRASE
            or in_particles and self.phrases[index].kind == PARTICLE_VERB
        ]

    def sentence_stop(self, Py_ssize_t index):
        """The index of the phrase that follows this phrase's sentence."""
        for stop in self.sentence_stops[:self.n_sentences]:
            if stop > index:
                return stop
        return self.length

    def particles(self):
        return [
            PARTICLES[phrase.particle] if phrase.particle != NO_PARTICLE else None
            for phrase in self.phrases[:self.length]
        ]

    def heads(self):
        return [phrase.head for phrase in self.phrases[:self.length]]

    def set_heads(self, heads):
        """Attaches every case phrase anew. `heads` maps some of them to later phrases."""
        cdef int32_t index, head
        for index in range(self.length):
            self.phrases[index].first_case = NO_HEAD
        for index in reversed(range(self.length)):
            if self.phrases[index].particle != NO_PARTICLE:
                head = index + 1 if self.phrases[index].is_bound else heads.get(index, NO_HEAD)
                link(self.phrases, index, head if index < head < self.length else NO_HEAD)

    def example(self, Py_ssize_t verb, float min_probability=0):
        """A phrase's (verb, ((particle, noun), ...)), without the less sure attachments."""
        if not 0 <= verb < self.length:
            raise IndexError(verb)
        cdef list cases = []
        cdef const PhraseC* phrase
        cdef int32_t case = self.phrases[verb].first_case
        while case != NO_HEAD:
            phrase = self.phrases + case
            if phrase.probability >= min_probability:
                cases.append((PARTICLES[phrase.particle], self.noun_of(phrase)))
            case = phrase.next_case
        return self.verb_of(self.phrases + verb), tuple(cases)
