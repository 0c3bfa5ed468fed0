"""What every output format is given, and how it is driven."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from ..base.buffer cimport release
from ..base.strings cimport Str, no_str, to_python
from ..base.table cimport Table
from ..lattice.text cimport text_of
from ..lattice.tokens cimport Tokens, TokenSpanC
from .sink cimport Sink, str_of, write, write_characters, write_python, written

from ..lattice.entry import UNIVERSAL_POS

cdef enum:
    _CHUNK_BYTES = 1 << 16
    _MEMO_BYTES = 1 << 22
    _MEMO_WORDS = 1 << 15

cdef tuple _POS_BYTES = tuple([(name or "").encode() for name in UNIVERSAL_POS])


@cython.final
cdef class Analysis:
    """One path of a text. All but its tokens may be lacking.

    confidences: one for each token.
    rank (from 1), cost, probability, best_path, ends_list: of one of the N best paths.
    lattice_values: (total cost, probability) for BOS, each token and EOS.
    origin: where the text stood, such as {"row": 2}.
    """

    def __cinit__(self, Tokens tokens not None):
        self.tokens = tokens
        self.text = text_of(tokens.text)


@cython.final
cdef class Memo:
    """What was lately written for each word. When it is full, it forgets all."""

    def __cinit__(self):
        self.places = Table()

    def __dealloc__(self):
        release(&self.texts.buffer)

    cdef bint recall(self, uint64_t key, Sink* output) except -1:
        """Writes the word's text, if it has it."""
        cdef int64_t place = self.places.get(key)
        if place >= 0:
            write(output, Str(<char*>self.texts.buffer.data + (place >> 32), place & 0xFFFFFFFFU))
        return place >= 0

    cdef int remember(self, uint64_t key, Str text) except -1:
        if text.size > _MEMO_BYTES:
            return 0
        if self.texts.size + text.size > _MEMO_BYTES or self.places.size == _MEMO_WORDS:
            self.places, self.texts.size = Table(), 0
        write(&self.texts, text)
        return self.places.put(key, <int64_t>(self.texts.size - text.size) << 32 | text.size)


cdef Analysis _analysis_of(path):
    return <Analysis>path if isinstance(path, Analysis) else Analysis.__new__(Analysis, path)


cdef void _release(Writing* writing) noexcept:
    release(&writing.output.buffer)
    release(&writing.surface.buffer)
    release(&writing.scratch.buffer)
    release(&writing.records)


cdef class Formatter:
    """A format implements `write_path`. A path is an Analysis, or just Tokens."""

    cdef int write_path(self, Writing* writing, Analysis analysis) except -1:
        raise NotImplementedError

    cdef int write_origin(self, Writing* writing, Analysis analysis) except -1:
        """For the formats that have no place of their own for it."""
        if self.is_one_line:
            lines = [f"{value}\t" for name, value in analysis.origin.items() if name != "id"]
        else:
            lines = [
                f"# {name} = {' '.join(str(value).split())}\n"
                for name, value in analysis.origin.items()
            ]
        return write_python(&writing.output, "".join(lines))

    cdef bint is_dropped(self, Analysis analysis, Py_ssize_t index) except -1:
        cdef const TokenSpanC* span = analysis.tokens.spans + index
        if not self.stop_words:
            return False
        return PyUnicode_Substring(analysis.tokens.text, span.start, span.end) in self.stop_words

    cdef bint read(
        self, Writing* writing, Analysis analysis, Py_ssize_t index, TokenValues* token
    ) except -1:
        """Returns False for a stop word. The values last until the next is read."""
        cdef const TokenSpanC* span = analysis.tokens.spans + index
        if self.is_dropped(analysis, index):
            return False
        analysis.tokens.values_at(index, &token.entry)
        writing.surface.size = 0
        write_characters(&writing.surface, &analysis.text, span.start, span.end)
        token.surface = written(&writing.surface, 0)
        token.tag = token.entry.tag
        if self.alphabet_tags and token.entry.pos_code.data != NULL:
            token.tag = token.entry.pos_code
        cdef int pos = span.pos or token.entry.pos
        token.pos = str_of(<bytes>_POS_BYTES[pos]) if pos else no_str()
        token.lemma = token.surface if token.entry.lemma.data == NULL else token.entry.lemma
        token.norm = token.surface if token.entry.norm.data == NULL else token.entry.norm
        return True

    def format(self, path):
        cdef Writing writing
        memset(&writing, 0, sizeof(Writing))
        try:
            self.write_path(&writing, _analysis_of(path))
            return to_python(written(&writing.output, 0)) or ""
        finally:
            _release(&writing)

    def format_all(self, paths, deliver):
        """Calls `deliver` with the UTF-8 in chunks, and also with what came before an error."""
        cdef Writing writing
        cdef Str chunk
        cdef Py_ssize_t n_whole_bytes = 0
        memset(&writing, 0, sizeof(Writing))
        try:
            for path in paths:
                self.write_path(&writing, _analysis_of(path))
                n_whole_bytes = writing.output.size
                if n_whole_bytes >= _CHUNK_BYTES:
                    chunk = written(&writing.output, 0)
                    writing.output.size = n_whole_bytes = 0
                    deliver(chunk.data[:chunk.size])
        finally:
            try:
                if n_whole_bytes:
                    deliver((<char*>writing.output.buffer.data)[:n_whole_bytes])
            finally:
                _release(&writing)
