# distutils: language = c++
"""Finds a Doc's verbs and their arguments, and notes them in its user data."""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector
from spacy.structs cimport TokenC
from spacy.tokens.doc cimport Doc

from jma_core.base.table cimport Table
from jma_core.subcat.attach cimport Attacher
from jma_core.subcat.hidden_cases cimport HiddenCases
from jma_core.subcat.phrases cimport (
    NO_HEAD,
    NO_PARTICLE,
    VERB_PHRASE,
    HiddenCaseC,
    PhraseC,
    Phrases,
    has_noun,
    link,
)
from jma_core.subcat.scorer cimport PARTICLE_COUNT, Scorer
from jma_core.subcat.word_table cimport WordTable

from jma_core.subcat.grammar import PARTICLES

cdef Py_ssize_t _MAX_WORDS = 500_000
cdef tuple _PARTICLES = PARTICLES


cdef inline uint64_t _signature(const TokenC* token) noexcept:
    cdef uint64_t mixed = (token.lex.orth ^ token.lemma * 0x9E3779B97F4A7C15ULL) + token.pos
    return (mixed ^ mixed >> 31) * 0xD6E8FEB86659FD93ULL + token.tag


cdef bint _is_parsed(Doc doc) noexcept:
    cdef int index
    for index in range(doc.length):
        if doc.c[index].dep:
            return True
    return False


cdef int32_t _root_of(Doc doc, const PhraseC* phrase) noexcept:
    """The phrase's last word whose head lies outside it, or its content word if none does."""
    cdef int32_t start = phrase.start, token
    if doc.c[phrase.content].head == 0:
        return phrase.content
    for token in range(phrase.content, start - 1, -1):
        if not start <= token + doc.c[token].head < phrase.stop:
            return token
    for token in range(phrase.content + 1, phrase.stop):
        if not start <= token + doc.c[token].head < phrase.stop:
            return token
    return phrase.content


cdef int _follow_parse(Doc doc, Phrases found) except -1:
    cdef vector[int32_t] phrase_at = vector[int32_t](doc.length, NO_HEAD)
    cdef int32_t index, token, head
    cdef PhraseC* phrase
    # An aside comes after the phrase around it, and so takes its own tokens back.
    for index in range(found.length):
        found.phrases[index].first_case = NO_HEAD
        for token in range(found.phrases[index].start, found.phrases[index].stop):
            phrase_at[token] = index
    for index in range(found.length - 1, -1, -1):
        phrase = found.phrases + index
        if phrase.particle != NO_PARTICLE or found.can_modify(index):
            token = _root_of(doc, phrase)
            token += doc.c[token].head
            head = phrase_at[token] if 0 <= token < doc.length else NO_HEAD
            phrase.probability = -1
            if phrase.particle != NO_PARTICLE:
                link(found.phrases, index, head if head > index else NO_HEAD)
            elif head > index and has_noun(found.phrases + head):
                phrase.modified = head
    return 0


@cython.final
cdef class FrameFinder:
    cdef Scorer _scorer
    cdef Attacher _attacher
    cdef HiddenCases _hidden_cases
    cdef WordTable _table
    cdef Table _word_ids         # by signature
    cdef str _key
    cdef object _version

    def __cinit__(
        self, Scorer scorer not None, Attacher attacher not None,
        HiddenCases hidden_cases not None, str key, version,
    ):
        self._scorer, self._attacher, self._hidden_cases = scorer, attacher, hidden_cases
        self._key, self._version = key, version
        self._table, self._word_ids = WordTable(), Table()

    cdef Phrases _phrases(self, Doc doc):
        if len(self._table.keys) > _MAX_WORDS:
            self._table, self._word_ids = WordTable(), Table()
        cdef Table word_ids = self._word_ids
        cdef Phrases found = Phrases.allocate(self._table, doc.length)
        cdef const TokenC* token
        cdef Py_ssize_t known
        cdef int index
        for index in range(doc.length):
            token = doc.c + index
            known = word_ids.get(_signature(token))
            if known < 0:
                strings = doc.vocab.strings
                surface = strings[token.lex.orth]
                tag = strings[token.tag or <uint64_t>token.pos]
                known = found.table.add(surface, tag, strings[token.lemma] or surface)
                word_ids.put(_signature(token), known)
            found.tokens[index].word_id = known
            found.tokens[index].starts_sentence = token.sent_start == 1
            found.tokens[index + 1].after_space = token.spacy
        found.find()
        return found

    cdef Phrases _attached(self, Doc doc):
        cdef Phrases found = self._phrases(doc)
        if _is_parsed(doc):
            _follow_parse(doc, found)
        else:
            self._attacher.attach(found, self._scorer)
        return found

    def score(self, Doc doc not None):
        return self._scorer.score_parse(self._attached(doc))

    def disagreements(self, Doc doc not None, float min_probability):
        """Each (argument, predicate, particle) that we are sure of and the parse does not have.

        The first two are token indices.
        """
        if not _is_parsed(doc):
            return []
        cdef Phrases found = self._phrases(doc)
        cdef const PhraseC* phrase
        cdef const PhraseC* head
        cdef int32_t index, token
        cdef list arcs = []
        self._attacher.attach(found, self._scorer)
        for index in range(found.length):
            phrase = found.phrases + index
            if phrase.head == NO_HEAD or phrase.probability < min_probability:
                continue
            head, token = found.phrases + phrase.head, _root_of(doc, phrase)
            if head.kind == VERB_PHRASE and not head.start <= token + doc.c[token].head < head.stop:
                arcs.append((token, _root_of(doc, head), _PARTICLES[phrase.particle]))
        return arcs

    def annotate(self, Doc doc not None):
        """Keeps a flat tuple for each verb, which subcat.py reads. Offsets are from the verb's."""
        cdef Phrases found = self._attached(doc)
        cdef int32_t classes[PARTICLE_COUNT]
        cdef const PhraseC* clause
        cdef const PhraseC* phrase
        cdef int32_t verb, case, origin
        cdef list values
        self._hidden_cases.resolve(found, not _is_parsed(doc))
        user_data = doc.user_data
        for verb in range(found.length):
            clause = found.phrases + verb
            if clause.kind != VERB_PHRASE:
                continue
            origin, case = doc.c[clause.content].idx, clause.first_case
            values = [
                self._version, found.verb_of(clause),
                self._scorer.score_phrase(found, verb, classes),
            ]
            while case != NO_HEAD:
                phrase = found.phrases + case
                values += [
                    _PARTICLES[phrase.particle], found.noun_of(phrase),
                    self._scorer.class_name(classes[phrase.particle]),
                ]
                _add_details(values, doc, origin, phrase, phrase)
                case = phrase.next_case
            if clause.modified != NO_HEAD:
                phrase = found.phrases + clause.modified
                values += [None, found.noun_of(phrase), None]
                _add_details(values, doc, origin, phrase, clause)
            # Span.as_doc and Doc.from_docs move keys of this shape along with their tokens.
            user_data["._.", self._key, origin, None] = tuple(values)


cdef int _add_details(
    list values, Doc doc, int32_t origin, const PhraseC* noun, const PhraseC* dependent
) except -1:
    """An argument depends on its verb, and a clause on the noun that it describes."""
    cdef const TokenC* last = doc.c + noun.stop - 1
    cdef const HiddenCaseC* hidden = &dependent.hidden
    values.append(dependent.probability if dependent.probability >= 0 else None)
    values.append(origin - doc.c[noun.content].idx)
    values.append(origin - doc.c[noun.start].idx)
    values.append(origin - last.idx - <int32_t>last.lex.length)
    values.append(_PARTICLES[hidden.particle] if hidden.particle != NO_PARTICLE else None)
    values.append(hidden.probability or None)
    return 0
