cimport cython
from libc.stdint cimport uint32_t, uint64_t
from spacy.parts_of_speech cimport univ_pos_t
from spacy.structs cimport LexemeC, TokenC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport attr_t, hash_t
from spacy.vocab cimport Vocab

from jma_core.base.arena cimport Arena
from jma_core.base.buffer cimport Buffer
from jma_core.lattice.entry cimport EntryC
from jma_core.lattice.tokens cimport Tokens

from .lexemes cimport LexemeMaker
from .string_writer cimport StringWriter


cdef struct ValuesC:
    uint64_t key          # of the entry
    attr_t tag
    attr_t lemma          # 0: the token's own spelling
    attr_t norm           # 0: the token's own spelling
    hash_t morph
    univ_pos_t pos
    uint32_t zone_number  # they hold in that memory zone alone, unless it is 0


@cython.final
@cython.no_gc
cdef class Source:
    cdef Tokens tokens
    cdef hash_t checksum


@cython.final
cdef class DocBuilder:
    cdef readonly Vocab vocab
    cdef StringWriter strings
    cdef LexemeMaker _lexemes
    cdef bint _alphabet_tags, _has_new_words
    cdef Arena _memory
    cdef const EntryC* _space
    cdef Buffer _recent   # of ValuesC, by key
    cdef object _origin   # of the entries there

    cdef int begin(self, Tokens tokens) except -1
    cdef int values_at(self, Tokens tokens, Py_ssize_t index, ValuesC* values) except -1
    cdef int _values(self, const EntryC* entry, uint64_t key, ValuesC* values) except -1
    cdef ValuesC* _slot(self, uint64_t key) noexcept
    cdef Doc _empty_doc(self, Py_ssize_t n_tokens)
    cdef TokenC* _append(
        self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end, attr_t orth,
        const ValuesC* values,
    ) except NULL
    cdef int _append_gap(self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end) except -1


cdef Source source_of(Doc doc)
cdef hash_t checksum(Doc doc) noexcept
