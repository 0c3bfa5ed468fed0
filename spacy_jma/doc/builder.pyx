# distutils: language = c++
"""Fills a Doc's token structs from a path."""

cimport cython
from cpython.unicode cimport (
    Py_UNICODE_ISSPACE, PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ, PyUnicode_Substring,
)
from cpython.weakref cimport PyWeakref_NewRef
from cymem.cymem cimport Pool
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector
from preshed.maps cimport MapStruct, map_get
from spacy.parts_of_speech cimport univ_pos_t
from spacy.structs cimport LexemeC, TokenC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport attr_t, hash_t
from spacy.vocab cimport EMPTY_LEXEME, Vocab

from jma_core.base.arena cimport Arena
from jma_core.base.buffer cimport prefetch, release, reserve_zeroed
from jma_core.base.strings cimport Str, either, hash_of, put_char
from jma_core.lattice.entry cimport Entry, EntryC, kept_entry
from jma_core.lattice.tokens cimport Tokens, TokenSpanC

from .lexemes cimport LexemeMaker
from .string_writer cimport StringWriter

import numpy
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens._dict_proxies import SpanGroups

from jma_core.lattice.entry import UNIVERSAL_POS

cdef enum:
    RECENT_BITS = 15
    PADDING = 5           # spaCy's models read this many empty tokens beyond each end of a Doc
    MAX_HASHED_CHARS = 64

cdef object _new_object = object.__new__
cdef object _NO_TENSOR = numpy.zeros((0,), dtype="float32")
cdef univ_pos_t _OTHER_POS = POS_IDS["X"]
cdef univ_pos_t _POS_BY_INDEX[32]
for _index, _name in enumerate(UNIVERSAL_POS):
    _POS_BY_INDEX[_index] = POS_IDS[_name or ""]


cdef inline attr_t _hash_of_span(str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    """Makes no string. A long word's is 0, which no lexeme has."""
    cdef char encoded[4 * MAX_HASHED_CHARS]
    cdef char* stop = encoded
    cdef Py_ssize_t at
    if end - start > MAX_HASHED_CHARS:
        return 0
    for at in range(start, end):
        stop = put_char(stop, PyUnicode_READ(PyUnicode_KIND(text), PyUnicode_DATA(text), at))
    return hash_of(Str(&encoded[0], stop - encoded))


cdef inline bint _is_blank(str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    cdef Py_ssize_t at
    for at in range(start, end):
        if not Py_UNICODE_ISSPACE(PyUnicode_READ(PyUnicode_KIND(text), PyUnicode_DATA(text), at)):
            return False
    return True


cdef hash_t checksum(Doc doc) noexcept:
    cdef hash_t total = 0
    cdef const TokenC* token
    cdef Py_ssize_t index
    for index in range(doc.length):
        token = doc.c + index
        total = (total ^ total >> 29) * 0x9E3779B97F4A7C15ULL + (
            <size_t>token.lex + 3 * token.morph + 5 * token.lemma + 7 * token.norm + 11 * token.tag
            + 13 * <hash_t>token.idx + 17 * <hash_t>token.spacy
        )
    return total


@cython.final
@cython.no_gc
cdef class Source:
    """What a Doc was built from, so that a pipe need not work it out again. Its Pool holds it."""


cdef Source source_of(Doc doc):
    """Returns None unless we built the Doc and its words and their values are as we left them."""
    cdef list held = doc.mem.refs
    cdef Source source = <Source>held[0] if held and type(held[0]) is Source else None
    if source is None or source.tokens is None or source.checksum != checksum(doc):
        return None
    return source


@cython.final
cdef class DocBuilder:
    """Makes Docs of one Vocab. Threads may share it."""

    def __cinit__(self, Vocab vocab not None, Entry space not None, bint alphabet_tags):
        cdef EntryC values
        self.vocab, self._alphabet_tags, self._memory = vocab, alphabet_tags, Arena()
        self.strings = StringWriter(vocab)
        self._lexemes = LexemeMaker(self.strings)
        space.to_values(self._memory, &values)
        self._space = kept_entry(self._memory, &values, False)
        reserve_zeroed(&self._recent, sizeof(ValuesC) << RECENT_BITS)

    def __dealloc__(self):
        release(&self._recent)

    def build(self, Tokens tokens not None):
        """As in spaCy, one space after a word belongs to it, and other white space is a token."""
        cdef str text = tokens.text
        cdef Py_ssize_t index, done = 0, n_gaps = 1
        cdef TokenSpanC span
        cdef TokenC* token
        cdef ValuesC values
        self.begin(tokens)
        cdef vector[attr_t] orths = vector[attr_t](tokens.length)
        cdef const MapStruct* lexemes = self.vocab._by_orth.c_map
        for index in range(tokens.length):
            span = tokens.spans[index]
            n_gaps, done = n_gaps + (span.start != done), span.end
            orths[index] = _hash_of_span(text, span.start, span.end)
            prefetch(lexemes.cells + (orths[index] & lexemes.length - 1))
            prefetch(self._slot(span.entry + 1))
            prefetch(<char*>self._slot(span.entry + 1) + sizeof(ValuesC) - 1)
        cdef Doc doc = self._empty_doc(tokens.length + n_gaps)
        done = 0
        for index in range(tokens.length):
            span = tokens.spans[index]
            if _is_blank(text, span.start, span.end):
                continue
            if span.start > done:
                self._append_gap(doc, text, done, span.start)
            self.values_at(tokens, index, &values)
            token = self._append(doc, text, span.start, span.end, orths[index], &values)
            if span.pos:
                token.pos = _POS_BY_INDEX[span.pos]
            done = span.end
        if done < len(text):
            self._append_gap(doc, text, done, len(text))
        if doc.length:
            doc.c[0].sent_start = 1
        cdef Source source = Source.__new__(Source)
        source.tokens, source.checksum = tokens, checksum(doc)
        doc.mem.refs.append(source)
        return doc

    cdef int begin(self, Tokens tokens) except -1:
        """Comes before `values_at` for each Doc."""
        self.strings.begin()
        self._has_new_words = False
        if self._origin is not tokens.entries.origin:
            if self._origin is not None:
                memset(self._recent.data, 0, self._recent.n_bytes)
            self._origin = tokens.entries.origin
        return 0

    cdef inline ValuesC* _slot(self, uint64_t key) noexcept:
        return <ValuesC*>self._recent.data + (key * 0x9E3779B97F4A7C15ULL >> 64 - RECENT_BITS)

    cdef int values_at(self, Tokens tokens, Py_ssize_t index, ValuesC* values) except -1:
        cdef int32_t entry_id = tokens.spans[index].entry
        cdef uint64_t key = entry_id + 1 if entry_id >= 0 else tokens.made_up(entry_id).key
        cdef EntryC entry
        if entry_id >= tokens.entries.first_user_entry:
            key = 0  # its id may change as words are added
        values[0] = self._slot(key)[0]
        if not key or values.key != key or values.zone_number not in (0, self.strings.zone_number):
            tokens.values_at(index, &entry)
            self._values(&entry, key, values)
        return 0

    cdef int _values(self, const EntryC* entry, uint64_t key, ValuesC* values) except -1:
        cdef StringWriter strings = self.strings
        cdef Str tag = either(entry.pos_code, entry.tag) if self._alphabet_tags else entry.tag
        values[0] = ValuesC(
            key, strings.add(tag), strings.add(entry.lemma), strings.add(entry.norm),
            strings.add_morph(entry), _POS_BY_INDEX[entry.pos] if entry.pos else _OTHER_POS,
            strings.zone_number,
        )
        if key:
            self._slot(key)[0] = values[0]
        return 0

    cdef Doc _empty_doc(self, Py_ssize_t n_tokens):
        """Does what Doc(vocab) does, which alone would take longer than filling the Doc."""
        cdef Doc doc = Doc.__new__(Doc)
        cdef Py_ssize_t index, capacity = n_tokens + 1
        doc.vocab = self.vocab
        doc.mem = Pool()
        cdef TokenC* padded = <TokenC*>doc.mem.alloc(capacity + 2 * PADDING, sizeof(TokenC))
        for index in range(capacity + 2 * PADDING):
            padded[index].lex = &EMPTY_LEXEME
        doc.c = padded + PADDING
        doc.max_length = capacity
        doc.spans = _new_object(SpanGroups)
        doc.spans.doc_ref = PyWeakref_NewRef(doc, None)
        doc.spans.data = {}
        doc.cats = {}
        doc.user_data = {}
        doc.user_hooks = {}
        doc.user_token_hooks = {}
        doc.user_span_hooks = {}
        doc.tensor = _NO_TENSOR.copy()
        doc.noun_chunks_iterator = self.vocab.get_noun_chunks
        return doc

    cdef TokenC* _append(
        self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end, attr_t orth,
        const ValuesC* values,
    ) except NULL:
        cdef TokenC* token = doc.c + doc.length
        # No lexeme's address is kept, since a memory zone or loading may free it.
        cdef const LexemeC* lexeme = <const LexemeC*>map_get(self.vocab._by_orth.c_map, orth)
        if lexeme == NULL:
            if not self._has_new_words:
                self._lexemes.begin()
                self._has_new_words = True
            lexeme = self._lexemes.get(PyUnicode_Substring(text, start, end))
            orth = lexeme.orth
        token.lex = lexeme
        token.idx = start
        token.l_edge = token.r_edge = doc.length
        token.tag = values.tag
        token.pos = values.pos
        token.morph = values.morph
        token.lemma = values.lemma or orth
        token.norm = values.norm or orth
        doc.length += 1
        return token

    cdef int _append_gap(self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef ValuesC values
        if doc.length and text[start] == " ":
            doc.c[doc.length - 1].spacy = True
            start += 1
        if start < end:
            self._values(self._space, 0, &values)
            self._append(doc, text, start, end, _hash_of_span(text, start, end), &values)
        return 0
