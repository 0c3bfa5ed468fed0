"""Finds the verbs and case phrases among a text's bunsetsu."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Malloc
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from .grammar import COMPOUND_PARTICLES, PARTICLES, in_voice
from .word_table import chunker_for

from ..base.strings cimport to_python
from ..lattice.entry cimport EntryC
from ..lattice.tokens cimport Tokens
from ..stages.units.chunker cimport Chunker, UnitWords
from ..stages.units.words cimport (
    BREAK,
    BUNSETSU,
    FUNCTION,
    INSIDE,
    INSIDE_FUNCTION,
    LATIN_SPACE,
    NO_GAP,
    SPACE,
    UnitWordC,
)
from .roles cimport Role, Trait
from .word_table cimport N_TAG_SETS, lemma_of, surface_of

cdef enum:
    MAX_ASIDE_TOKENS = 60
    MAX_WORD_TOKENS = 24
    LAST_LATIN = 0x24F

cdef int DE = PARTICLES.index("で")
cdef int TO = PARTICLES.index("と")
cdef int FIRST_COMPOUND = len(PARTICLES) - len(COMPOUND_PARTICLES)
cdef bytes PARTICLE_BEFORE_VERB = bytes([PARTICLES.index(name[0]) for name in COMPOUND_PARTICLES])


cdef inline bint _is_nominal(uint8_t role) noexcept:
    return role == Role.NOUN or role == Role.SUFFIX or role == Role.ADJECTIVAL_NOUN


cdef inline bint _is_clause_noun(const WordC* word, const WordC* following) noexcept:
    """The の of 飲むのを is an argument, though no bunsetsu. That of 飲むので is neither."""
    return word.role == Role.NOMINALISER and following != NULL and (
        following.role == Role.TOPIC or following.role == Role.CASE and following.particle != DE
    )


cdef inline void _add_content(
    PhraseC* phrase, int32_t token, const WordC* previous, const WordC* word
) noexcept:
    cdef uint8_t role = word.role
    cdef bint is_first = phrase.content < 0
    if _is_nominal(role) or role == Role.NOMINALISER:
        phrase.kind = ADJECTIVE_PHRASE if role == Role.ADJECTIVAL_NOUN else NOUN_PHRASE
    elif role == Role.PREFIX or role == Role.TRAILER:
        return
    elif not is_first and word.traits & Trait.MAKES_VERB:
        phrase.is_verbal_noun |= _is_nominal(previous.role) or previous.role == Role.ADVERB
        phrase.kind = VERB_PHRASE
        return
    elif phrase.kind == VERB_PHRASE and (role != Role.VERB or word.traits & Trait.HELPS_STEM):
        return
    elif role == Role.VERB or word.traits & Trait.MAKES_VERB:
        phrase.kind = VERB_PHRASE
    elif role == Role.ADJECTIVE or role == Role.ADJECTIVAL_SUFFIX:
        phrase.kind = ADJECTIVE_PHRASE
    elif not is_first:
        return
    phrase.content, phrase.particle = token, NO_PARTICLE
    phrase.is_verbal_noun = phrase.voice = 0


cdef inline void _add_function(PhraseC* phrase, const WordC* previous, const WordC* word) noexcept:
    cdef uint8_t role = word.role
    if role == Role.CASE:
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
    elif role == Role.PARTICLE:
        if phrase.particle == TO and word.last_char == "か":  # とか lists, and marks no case.
            phrase.particle = NO_PARTICLE
    elif role in (Role.COPULA, Role.AUXILIARY, Role.VERB, Role.ADJECTIVE):
        if phrase.kind == NOUN_PHRASE:
            phrase.kind, phrase.particle = COPULA_PHRASE, NO_PARTICLE


cdef inline void _go_on_with_function(
    PhraseC* phrase, const WordC* previous, const WordC* word
) noexcept:
    """A later word of について, による or である. The first has set its own particle."""
    if phrase.kind != NOUN_PHRASE:
        return
    if word.traits & Trait.HELPS_COPULA:
        phrase.kind, phrase.particle = COPULA_PHRASE, NO_PARTICLE
    elif (
        word.traits & Trait.ENDS_PARTICLE
        and previous.role == Role.CASE
        and previous.particle == PARTICLE_BEFORE_VERB[word.particle - FIRST_COMPOUND]
    ):
        phrase.particle = word.particle
    elif word.role == Role.TOPIC:
        phrase.has_topic = True
    elif word.last_char != "て":
        phrase.particle = NO_PARTICLE


cdef inline void _extend(
    PhraseC* phrase, int32_t token, uint8_t label, const WordC* previous, const WordC* word
) noexcept:
    phrase.stop = token + 1
    if word.role >= Role.COMMA:
        phrase.has_comma |= word.role == Role.COMMA
        return
    phrase.second_last_char = word.second_last_char if word.second_last_char else phrase.last_char
    phrase.last_char = word.last_char
    if word.voice and phrase.kind == VERB_PHRASE:
        # A voice counts only straight after the verb: 飲んでいられる is active.
        if token - phrase.content <= 1 + phrase.is_verbal_noun + (phrase.voice != 0):
            phrase.voice |= word.voice
    elif label < FUNCTION or phrase.content < 0:
        _add_content(phrase, token, previous, word)
    elif label == INSIDE_FUNCTION:
        _go_on_with_function(phrase, previous, word)
    else:
        _add_function(phrase, previous, word)


cdef inline bint _can_reach_before(Phrases found, const PhraseC* phrase, int32_t token) noexcept:
    if token <= max(phrase.start, phrase.content - MAX_WORD_TOKENS):
        return False
    return word_at(found, token - 1).role < Role.COMMA


cdef inline bint _is_inside_word(Phrases found, int32_t token) noexcept:
    """Whatever the chunker says, an affix or a piece of katakana is no noun by itself."""
    cdef const WordC* word = word_at(found, token)
    cdef const WordC* before = word_at(found, token - 1)
    if found.tokens[token].after_space or found.tokens[token - 1].label >= FUNCTION:
        return False
    if word.role == Role.SUFFIX or before.role == Role.PREFIX:
        return _is_nominal(word.role)
    return word.traits & before.traits & Trait.IS_KATAKANA


@cython.final
cdef class Phrases:
    """The phrases of a text, sentence by sentence. An aside in brackets is a sentence apart."""

    @staticmethod
    def of_words(WordTable table not None, words):
        """`words` is a list of (surface, tag, lemma, whether a space comes before it)."""
        cdef Phrases phrases = Phrases.allocate(table, len(words))
        cdef Py_ssize_t token
        for token in range(phrases.n_tokens):
            surface, tag, lemma, phrases.tokens[token].after_space = words[token]
            phrases.tokens[token].word_id = table.add(surface, tag, lemma)
        phrases.find()
        return phrases

    @staticmethod
    def of_tokens(WordTable table not None, Tokens tokens not None):
        cdef Phrases phrases = Phrases.allocate(table, tokens.length)
        cdef Py_ssize_t token
        cdef EntryC entry
        for token in range(tokens.length):
            tokens.values_at(token, &entry)
            surface = tokens.text[tokens.spans[token].start:tokens.spans[token].end]
            phrases.tokens[token].word_id = table.add(
                surface, to_python(entry.tag) or "", to_python(entry.lemma) or surface
            )
            phrases.tokens[token].after_space = (
                token and tokens.spans[token].start > tokens.spans[token - 1].end
            )
        phrases.find()
        return phrases

    @staticmethod
    cdef Phrases allocate(WordTable table, Py_ssize_t n_tokens):
        """The caller fills `tokens`, but for their labels, and calls `find`."""
        cdef Phrases phrases = Phrases.__new__(Phrases)
        phrases.table = table
        phrases.tokens = <TokenPlaceC*>PyMem_Calloc(n_tokens + 1, sizeof(TokenPlaceC))
        phrases.phrases = <PhraseC*>PyMem_Malloc((n_tokens + 1) * sizeof(PhraseC))
        phrases.sentence_stops = <int32_t*>PyMem_Malloc((n_tokens + 1) * sizeof(int32_t))
        if not (phrases.tokens and phrases.phrases and phrases.sentence_stops):
            raise MemoryError()
        phrases.n_tokens = n_tokens
        return phrases

    def __dealloc__(self):
        PyMem_Free(self.tokens)
        PyMem_Free(self.phrases)
        PyMem_Free(self.sentence_stops)

    cdef int find(self) except -1:
        """A Doc does not say whose tags it has, so its words vote. UniDic wins a tie."""
        cdef int32_t votes[N_TAG_SETS]
        cdef int32_t token
        cdef int tag_set, best = 0
        for tag_set in range(N_TAG_SETS):
            votes[tag_set] = 0
            for token in range(self.n_tokens):
                votes[tag_set] += (word_at(self, token).tag_sets or 1) >> tag_set & 1
            if votes[tag_set] > votes[best]:
                best = tag_set
        self.length = self.n_sentences = 0
        return self._find_in(0, self.n_tokens, best)

    cdef int32_t _aside_end(self, int32_t start, int32_t stop) noexcept:
        """The bracket that closes the one at `start`, or `start` if none is near."""
        cdef int32_t token, depth = 0
        for token in range(start, min(stop, start + MAX_ASIDE_TOKENS)):
            depth += word_at(self, token).role == Role.OPEN_ASIDE
            depth -= word_at(self, token).role == Role.CLOSE_ASIDE
            if depth == 0:
                return token
        return start

    cdef int32_t _next_token(self, int32_t token, int32_t stop) noexcept:
        """The first from `token` on that is neither white space nor in an aside, or `stop`."""
        while token < stop and word_at(self, token).role >= Role.OPEN_ASIDE:
            if word_at(self, token).role == Role.OPEN_ASIDE:
                self.tokens[self._aside_end(token, stop) + 1].starts_sentence |= (
                    self.tokens[token].starts_sentence
                )
                token = self._aside_end(token, stop)
            else:
                self.tokens[token + 1].starts_sentence |= self.tokens[token].starts_sentence
                self.tokens[token + 1].after_space |= word_at(self, token).role == Role.SPACE
            token += 1
        return token

    cdef int _label(self, int32_t start, int32_t stop, int tag_set) except -1:
        cdef Chunker chunker = chunker_for(tag_set)
        cdef UnitWords words = UnitWords.__new__(UnitWords, max(stop - start, 0))
        cdef UnitWordC* unit = words.at
        cdef int32_t token = self._next_token(start, stop)
        while token < stop:
            if not word_at(self, token).described >> tag_set & 1:
                self.table.describe(self.tokens[token].word_id, tag_set)
            unit[0] = word_at(self, token).units[tag_set]
            unit.gap = BREAK if self.tokens[token].starts_sentence else NO_GAP
            if unit.gap == NO_GAP and self.tokens[token].after_space:
                is_latin = max(unit.first_char, (unit - 1).last_char) <= LAST_LATIN
                unit.gap = LATIN_SPACE if is_latin else SPACE
            unit += 1
            token = self._next_token(token + 1, stop)
        words.length = unit - words.at
        chunker.label(words)
        unit, token = words.at, self._next_token(start, stop)
        while token < stop:
            self.tokens[token].label = unit.label
            unit += 1
            token = self._next_token(token + 1, stop)
        return 0

    cdef int _find_in(self, int32_t start, int32_t stop, int tag_set) except -1:
        self._label(start, stop, tag_set)
        cdef PhraseC* phrase = NULL
        cdef const WordC* previous = NULL
        cdef const WordC* following
        cdef const WordC* word
        cdef int32_t token = self._next_token(start, stop), quote_depth = 0
        cdef uint8_t label
        while token < stop:
            word, label = word_at(self, token), self.tokens[token].label
            following = word_at(self, token + 1) if token + 1 < stop else NULL
            if self.tokens[token].starts_sentence:
                self._end_sentence()
                phrase, quote_depth = NULL, 0
            if label == FUNCTION and _is_clause_noun(word, following):
                if self.tokens[token + 1].label == FUNCTION:
                    label = BUNSETSU
            elif phrase != NULL and phrase.stop == token and _is_inside_word(self, token):
                label = self.tokens[token].label = INSIDE
            if phrase == NULL or label == BUNSETSU:
                phrase = self.phrases + self.length
                self.length += 1
                memset(phrase, 0, sizeof(PhraseC))
                phrase.start, phrase.content = token, -1
                phrase.head = phrase.first_case = phrase.next_case = phrase.modified = NO_HEAD
                phrase.particle = phrase.hidden.particle = NO_PARTICLE
                phrase.kind, phrase.probability = OTHER_PHRASE, 1
                previous = word
            _extend(phrase, token, label, previous, word)
            quote_depth += word.role == Role.OPEN_QUOTE
            quote_depth -= word.role == Role.CLOSE_QUOTE and quote_depth > 0
            phrase.quote_depth = quote_depth
            previous = word
            if word.role == Role.STOP and (following == NULL or following.role != Role.CLOSE_QUOTE):
                self._end_sentence()
                phrase, quote_depth = NULL, 0
            token = self._next_token(token + 1, stop)
        self._end_sentence()

        token = start
        while token < stop:
            if word_at(self, token).role == Role.OPEN_ASIDE:
                start, token = token + 1, self._aside_end(token, stop)
                self._find_in(start, token, tag_set)
            token += 1
        return 0

    cdef void _end_sentence(self) noexcept:
        cdef int32_t first = self.sentence_stops[self.n_sentences - 1] if self.n_sentences else 0
        cdef int32_t index
        if first == self.length:
            return
        for index in range(first, self.length):
            if self.phrases[index].content < 0:
                self.phrases[index].content = self.phrases[index].start
        self.sentence_stops[self.n_sentences] = self.length
        self.n_sentences += 1

    cdef int32_t noun_start(self, const PhraseC* phrase) noexcept:
        """Where the long unit of the phrase's last noun starts."""
        cdef int32_t token = phrase.content
        while _can_reach_before(self, phrase, token) and self.tokens[token].label == INSIDE:
            token -= 1
        return token

    cdef str noun_of(self, const PhraseC* phrase):
        """The whole word, however the dictionary cut it: キーワード, 国立国会図書館."""
        cdef int32_t first = self.noun_start(phrase), last_id = self.tokens[phrase.content].word_id
        if first == phrase.content:
            return lemma_of(self.table, last_id)
        return self._joined(first, phrase.content, surface_of(self.table, last_id))

    cdef str verb_of(self, const PhraseC* phrase):
        """The 共同 of 共同開発する is left out, but not the 国際 of 国際化する."""
        cdef int32_t first = phrase.content
        while _can_reach_before(self, phrase, first) and (
            word_at(self, first).role == Role.SUFFIX
            or word_at(self, first).role == word_at(self, first - 1).role == Role.VERB
            or word_at(self, first).traits & word_at(self, first - 1).traits & Trait.IS_KATAKANA
        ):
            first -= 1
        cdef str ending = "する" if phrase.is_verbal_noun else ""
        if first == phrase.content:
            return self.table.verb_name(self.tokens[first].word_id, ending, phrase.voice)
        cdef str lemma = lemma_of(self.table, self.tokens[phrase.content].word_id)
        return in_voice(self._joined(first, phrase.content, lemma + ending), phrase.voice)

    cdef str _joined(self, int32_t first, int32_t last, str text):
        """`text` stands for the last token."""
        while last > first:
            if self.tokens[last].after_space:
                text = " " + text
            last -= 1
            text = surface_of(self.table, self.tokens[last].word_id) + text
        return text

    def __len__(self):
        return self.length

    def spans(self):
        """Each phrase's (start, stop, content), in tokens."""
        return [(each.start, each.stop, each.content) for each in self.phrases[:self.length]]

    def case_phrases(self):
        """The indices of the phrases whose head is to be found."""
        return [at for at in range(self.length) if self.phrases[at].particle != NO_PARTICLE]

    def verbs(self):
        return [at for at in range(self.length) if self.phrases[at].kind == VERB_PHRASE]

    def nouns(self):
        return [at for at in range(self.length) if has_noun(self.phrases + <Py_ssize_t>at)]

    cpdef bint can_modify(self, int32_t verb) noexcept:
        """Whether it is a verb that ends as one before a noun does: 作る, 作った, 作らない."""
        if not 0 <= verb < self.length or self.phrases[verb].kind != VERB_PHRASE:
            return False
        return self.phrases[verb].last_char in "うくぐすつぬぶむるただいなき"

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
                head = heads.get(index, NO_HEAD)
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
