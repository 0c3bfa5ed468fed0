cimport cython
from libc.stdint cimport uint64_t

from ..base.buffer cimport Buffer
from ..base.strings cimport Str, hash_of
from ..base.table cimport Table, mix
from ..lattice.entry cimport EntryC
from ..lattice.text cimport Text
from ..lattice.tokens cimport Tokens, TokenSpanC
from .sink cimport Sink


cdef struct Writing:          # the memory of one call
    Sink output
    Sink surface              # of the token last read
    Sink scratch              # these two are the format's to use
    Buffer records


cdef struct TokenValues:      # what a Morpheme would show
    EntryC entry
    Str surface
    Str tag
    Str pos
    Str lemma
    Str norm


@cython.final
cdef class Analysis:
    cdef readonly Tokens tokens
    cdef Text text
    cdef public list confidences
    cdef public object rank, cost, probability
    cdef public Tokens best_path
    cdef public bint ends_list
    cdef public list lattice_values
    cdef public dict origin


@cython.final
cdef class Memo:
    cdef Table places         # a word's key -> its first byte in `texts` << 32 | their number
    cdef Sink texts

    cdef bint recall(self, uint64_t key, Sink* output) except -1
    cdef int remember(self, uint64_t key, Str text) except -1


cdef inline uint64_t word_key(Analysis analysis, Py_ssize_t index) noexcept:
    """Stands for a token's entry, Universal POS and surface."""
    cdef const TokenSpanC* span = analysis.tokens.spans + index
    cdef int kind = analysis.text.kind
    cdef uint64_t entry = span.entry if span.entry >= 0 else analysis.tokens.made_up(span.entry).key
    return mix(
        mix(entry, span.pos << 3 | kind),
        hash_of(
            Str(<const char*>analysis.text.data + <Py_ssize_t>span.start * kind,
                <Py_ssize_t>(span.end - span.start) * kind)
        ),
    )


cdef class Formatter:
    cdef public frozenset stop_words
    cdef public bint alphabet_tags, shows_accent, is_one_line
    cdef readonly bint needs_confidence

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1
    cdef int write_origin(self, Writing* writing, Analysis analysis) except -1
    cdef bint is_dropped(self, Analysis analysis, Py_ssize_t index) except -1
    cdef bint read(
        self, Writing* writing, Analysis analysis, Py_ssize_t index, TokenValues* token
    ) except -1
