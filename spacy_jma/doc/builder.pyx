# distutils: language = c++
"""Fills a Doc's token structs from a path, with no Python call for a word seen before."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.unicode cimport (
    Py_UNICODE_ISSPACE, PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ, PyUnicode_Substring,
)
from cpython.weakref cimport PyWeakref_NewRef
from cymem.cymem cimport Pool
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcpy
from murmurhash.mrmr cimport hash64
from preshed.maps cimport map_get
from spacy.parts_of_speech cimport univ_pos_t
from spacy.strings cimport StringStore
from spacy.structs cimport LexemeC, MorphAnalysisC, TokenC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport attr_t, hash_t
from spacy.vocab cimport EMPTY_LEXEME, Vocab

from jma_core.base.buffer cimport prefetch
from jma_core.lattice.entry cimport Entry
from jma_core.lattice.entries cimport EntryTable
from jma_core.lattice.tokens cimport Tokens, TokenSpanC

import numpy
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens._dict_proxies import SpanGroups

from jma_core.lattice.tokens import UNIVERSAL_POS

from .morph import FIELDS, features_of

cdef enum:
    _MAX_MADE_UP = 50000
    _MAX_KEPT_TOKENS = 100000
    PADDING = 5           # spaCy's models read this many empty tokens beyond each end of a Doc
    MAX_HASHED_CHARS = 64
    STRING_HASH_SEED = 1  # StringStore's

cdef object _new_object = object.__new__
cdef object _NO_TENSOR = numpy.zeros((0,), dtype="float32")
cdef univ_pos_t _POS_BY_INDEX[32]
for _index, _name in enumerate(UNIVERSAL_POS):
    _POS_BY_INDEX[_index] = POS_IDS[_name or ""]


cdef inline const LexemeC* _known_lexeme(
    Vocab vocab, str text, Py_ssize_t start, Py_ssize_t end
) noexcept:
    """Finds a lexeme without making a string. No pointer is kept: a memory zone may free it."""
    cdef uint8_t utf8[4 * MAX_HASHED_CHARS]
    cdef int kind = PyUnicode_KIND(text), n_bytes = 0
    cdef void* data = PyUnicode_DATA(text)
    cdef uint32_t code
    cdef Py_ssize_t at
    if end - start > MAX_HASHED_CHARS:
        return NULL
    for at in range(start, end):
        code = PyUnicode_READ(kind, data, at)
        if code < 0x80:
            utf8[n_bytes] = code
            n_bytes += 1
            continue
        if code < 0x800:
            utf8[n_bytes] = 0xC0 | code >> 6
            n_bytes += 2
        elif code < 0x10000:
            utf8[n_bytes] = 0xE0 | code >> 12
            utf8[n_bytes + 1] = 0x80 | code >> 6 & 0x3F
            n_bytes += 3
        else:
            utf8[n_bytes] = 0xF0 | code >> 18
            utf8[n_bytes + 1] = 0x80 | code >> 12 & 0x3F
            utf8[n_bytes + 2] = 0x80 | code >> 6 & 0x3F
            n_bytes += 4
        utf8[n_bytes - 1] = 0x80 | code & 0x3F
    return <const LexemeC*>map_get(vocab._by_orth.c_map, hash64(utf8, n_bytes, STRING_HASH_SEED))


cdef inline bint _is_blank(str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    cdef Py_ssize_t at
    for at in range(start, end):
        if not Py_UNICODE_ISSPACE(PyUnicode_READ(PyUnicode_KIND(text), PyUnicode_DATA(text), at)):
            return False
    return True


cdef inline bint _is_stored(StringStore strings, attr_t key) noexcept:
    # Small keys are spaCy's built-in symbols, and 0 the empty string.
    return key < 0x10000 or map_get(strings._map.c_map, key) != NULL


cdef inline hash_t _checksum(Doc doc) noexcept:
    cdef hash_t total = 0
    cdef const TokenC* token
    cdef Py_ssize_t index
    for index in range(doc.length):
        token = doc.c + index
        total = (total ^ total >> 29) * 0x9E3779B97F4A7C15ULL + (
            token.lex.orth + 3 * token.morph + 5 * token.lemma + 7 * token.norm + 11 * token.tag
            + 13 * <hash_t>token.idx + 17 * <hash_t>token.spacy
        )
    return total


cdef inline bint _has_strings(StringStore strings, const ValuesC* values) noexcept:
    return (
        _is_stored(strings, values.tag)
        and _is_stored(strings, values.lemma)
        and _is_stored(strings, values.norm)
    )


@cython.final
cdef class DocBuilder:
    """Makes Docs of one Vocab from the paths of one EntryTable. Threads may share it."""

    def __cinit__(
        self, Vocab vocab not None, EntryTable entries not None, Entry space not None,
        bint alphabet_tags,
    ):
        self.vocab = vocab
        self.entries = entries
        self._space = space
        self._made_up_values = {}
        self._alphabet_tags = alphabet_tags
        self._n_entries = len(entries)
        self._slots = <int32_t*>PyMem_Calloc(self._n_entries + 1, sizeof(int32_t))
        if self._slots == NULL:
            raise MemoryError()
        for field in FIELDS:
            vocab.strings.add(field, allow_transient=False)

    def __dealloc__(self):
        PyMem_Free(self._slots)

    def build(self, Tokens tokens not None):
        """As in spaCy, one space after a word belongs to it, and other white space is a token."""
        cdef str text = tokens.text
        cdef Py_ssize_t index, done = 0, n_gaps = 1
        cdef TokenSpanC span
        cdef TokenC* token
        if tokens.entries is not self.entries:
            raise ValueError("These tokens come from another lexicon.")
        for index in range(tokens.length):
            n_gaps += tokens.spans[index].start != done
            done = tokens.spans[index].end
        self._prefetch_values(tokens)
        cdef Doc doc = self._empty_doc(tokens.length + n_gaps)
        done = 0
        for index in range(tokens.length):
            span = tokens.spans[index]
            if _is_blank(text, span.start, span.end):
                continue
            if span.start > done:
                self._append_gap(doc, text, done, span.start)
            token = self._append(doc, text, span.start, span.end, self.values_at(tokens, index))
            if span.pos:
                token.pos = _POS_BY_INDEX[span.pos]
            done = span.end
        if done < len(text):
            self._append_gap(doc, text, done, len(text))
        if doc.length:
            doc.c[0].sent_start = 1
        if doc.length == tokens.length <= _MAX_KEPT_TOKENS:
            self._last_checksum = _checksum(doc)
            self._last_tokens = tokens
        return doc

    cdef void _prefetch_values(self, Tokens tokens) noexcept:
        cdef Py_ssize_t index
        cdef const ValuesC* values
        for index in range(tokens.length):
            values = self._values.data() + self._slots[max(tokens.spans[index].entry, 0)]
            prefetch(values - 1)
            prefetch(<const char*>values - 1)

    cdef Tokens tokens_of(self, Doc doc):
        """Returns what the last Doc was built from, if `doc` is just like it, or else None."""
        if self._last_tokens is None or doc.length != self._last_tokens.length:
            return None
        return self._last_tokens if _checksum(doc) == self._last_checksum else None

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
        self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end, ValuesC values
    ) except NULL:
        cdef TokenC* token = doc.c + doc.length
        cdef const LexemeC* lexeme = _known_lexeme(self.vocab, text, start, end)
        if lexeme == NULL:
            lexeme = self.vocab.get(doc.mem, PyUnicode_Substring(text, start, end))
        token.lex = lexeme
        token.idx = start
        token.l_edge = token.r_edge = doc.length
        token.tag = values.tag
        token.pos = values.pos
        token.morph = values.morph
        token.lemma = values.lemma or lexeme.orth
        token.norm = values.norm or lexeme.orth
        doc.length += 1
        return token

    cdef int _append_gap(self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end) except -1:
        if doc.length and text[start] == " ":
            doc.c[doc.length - 1].spacy = True
            start += 1
        if start < end:
            self._append(doc, text, start, end, self._cached(self._n_entries))
        return 0

    cdef ValuesC values_at(self, Tokens tokens, Py_ssize_t index) except *:
        cdef int32_t entry_id = tokens.spans[index].entry
        return self._cached(entry_id) if entry_id >= 0 else self._made_up(tokens, index)

    cdef ValuesC _made_up(self, Tokens tokens, Py_ssize_t index) except *:
        cdef ValuesC values
        key = tokens.made_up(tokens.spans[index].entry).key
        cdef bytes packed = self._made_up_values.get(key)
        if packed is not None:
            memcpy(&values, <const char*>packed, sizeof(ValuesC))
            if not values.may_be_freed or _has_strings(self.vocab.strings, &values):
                return values
        values = self._intern(tokens.entry_at(index))
        if len(self._made_up_values) >= _MAX_MADE_UP:
            self._made_up_values = {}
        self._made_up_values[key] = (<const char*>&values)[:sizeof(ValuesC)]
        return values

    cdef ValuesC _cached(self, Py_ssize_t slot) except *:
        # Values are copied, because another thread may grow the vector during a Python call.
        cdef ValuesC values
        cdef StringStore strings
        if self._slots[slot]:
            values = self._values[self._slots[slot] - 1]
            if not values.may_be_freed:
                return values
            strings = self.vocab.strings
            if _has_strings(strings, &values):
                if strings.mem is strings._non_temp_mem:
                    self._values[self._slots[slot] - 1].may_be_freed = False
                return values
        values = self._intern(self._space if slot == self._n_entries else self.entries.get(slot))
        if self._slots[slot]:
            self._values[self._slots[slot] - 1] = values
        else:
            self._values.push_back(values)
            self._slots[slot] = self._values.size()
        return values

    cdef ValuesC _intern(self, Entry entry) except *:
        cdef StringStore strings = self.vocab.strings
        cdef ValuesC values
        values.tag = strings.add(self._alphabet_tags and entry.pos_code or entry.tag)
        values.lemma = strings.add(entry.lemma) if entry.lemma else 0
        values.norm = strings.add(entry.norm) if entry.norm else 0
        values.morph = self._intern_morph(features_of(entry))
        values.pos = POS_IDS[entry.pos or "X"]
        values.may_be_freed = strings.mem is not strings._non_temp_mem
        return values

    cdef hash_t _intern_morph(self, dict features) except 0:
        """Does Morphology.add's work in a fifth of its time, for features in normal form."""
        cdef StringStore strings = self.vocab.strings
        cdef MorphAnalysisC analysis
        if not features:
            return self.vocab.morphology.add("")
        cdef list pairs = [f"{field}={value}" for field, value in features.items()]
        cdef hash_t key = strings.add("|".join(pairs), False)
        if self.vocab.morphology.tags.get(key) == NULL:
            analysis = self.vocab.morphology.create_morph_tag([
                (strings.add(field, False), strings.add(pair, False))
                for field, pair in zip(features, pairs)
            ])
            analysis.key = key
            self.vocab.morphology.insert(analysis)
        return key
