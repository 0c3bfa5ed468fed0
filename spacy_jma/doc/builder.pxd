cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector
from spacy.parts_of_speech cimport univ_pos_t
from spacy.structs cimport TokenC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport attr_t, hash_t
from spacy.vocab cimport Vocab

from jma_core.lattice.entry cimport Entry
from jma_core.lattice.entries cimport EntryTable
from jma_core.lattice.tokens cimport Tokens


cdef struct ValuesC:
    attr_t tag
    attr_t lemma          # 0: the token's own spelling
    attr_t norm           # 0: the token's own spelling
    hash_t morph
    univ_pos_t pos
    bint may_be_freed     # its strings were added inside a memory zone


@cython.final
cdef class DocBuilder:
    cdef readonly Vocab vocab
    cdef readonly EntryTable entries
    cdef bint _alphabet_tags
    cdef Entry _space
    cdef int32_t* _slots                 # by entry id, then _space's: 1 + its index in _values
    cdef Py_ssize_t _n_entries
    cdef vector[ValuesC] _values
    cdef dict _made_up_values            # by Entry, as bytes: stages reuse the entries they make
    cdef Tokens _last_tokens             # of the Doc built last, which a pipe may ask for next
    cdef hash_t _last_checksum

    cdef void _prefetch_values(self, Tokens tokens) noexcept
    cdef Tokens tokens_of(self, Doc doc)
    cdef ValuesC values_at(self, Tokens tokens, Py_ssize_t index) except *
    cdef ValuesC _made_up(self, Tokens tokens, Py_ssize_t index) except *
    cdef ValuesC _cached(self, Py_ssize_t slot) except *
    cdef ValuesC _intern(self, Entry entry) except *
    cdef hash_t _intern_morph(self, dict features) except 0
    cdef Doc _empty_doc(self, Py_ssize_t n_tokens)
    cdef TokenC* _append(
        self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end, ValuesC values
    ) except NULL
    cdef int _append_gap(self, Doc doc, str text, Py_ssize_t start, Py_ssize_t end) except -1
