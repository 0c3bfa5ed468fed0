"""A path through the lattice, in the compact form that later stages read and rewrite."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy

from ..base.arena cimport Arena
from ..base.buffer cimport release, reserve
from .entries cimport EntryTable
from .entry cimport Entry, EntryC, kept_entry
from .morpheme cimport Morpheme

from .entry import UNIVERSAL_POS

cdef enum:
    N_RECENT = 4093  # a prime

cdef tuple _POS_NAMES = UNIVERSAL_POS
cdef list _recent_entries = [None] * N_RECENT
cdef uint64_t _recent_keys[N_RECENT]


cdef Entry _made_up_entry(const EntryC* values):
    """Long units such as ている come again and again, and an Entry takes a dozen strings."""
    cdef Py_ssize_t at = values.key % N_RECENT
    cdef Entry entry = <Entry>_recent_entries[at]
    if entry is None or _recent_keys[at] != values.key:
        entry = Entry.of_values(values)
        _recent_keys[at], _recent_entries[at] = values.key, entry
    return entry


cdef TokenSpanC* _allocate(Py_ssize_t length) except NULL:
    cdef TokenSpanC* spans = <TokenSpanC*>PyMem_Malloc((length + 1) * sizeof(TokenSpanC))
    if spans == NULL:
        raise MemoryError()
    return spans


@cython.final
cdef class Tokens:
    """The tokens of one text, in order. White space that the search skipped has none."""

    def __init__(self, str text not None, EntryTable entries not None, tokens=()):
        """`tokens` holds (start, end, Entry)."""
        self.text = text
        self.entries = entries
        self.splice([(0, self.length, list(tokens))])

    def __dealloc__(self):
        PyMem_Free(self.spans)
        release(&self._made_up)

    @staticmethod
    cdef Tokens create(str text, EntryTable entries, const TokenSpanC* spans, Py_ssize_t length):
        cdef Tokens tokens = Tokens.__new__(Tokens)
        tokens.text = text
        tokens.entries = entries
        tokens.spans = _allocate(length)
        if length:
            memcpy(tokens.spans, spans, length * sizeof(TokenSpanC))
        tokens.length = length
        return tokens

    cdef Tokens copy(self):
        cdef Tokens twin = Tokens.create(self.text, self.entries, self.spans, self.length)
        cdef int32_t index
        for index in range(self._n_made_up):
            twin.borrow_entry(self.made_up(-1 - index), self)
        return twin

    cdef int values_at(self, Py_ssize_t index, EntryC* values) except -1 nogil:
        """The strings last as long as these tokens."""
        cdef int32_t entry = self.spans[index].entry
        if entry >= 0:
            return self.entries.values(entry, values)
        values[0] = self.made_up(entry)[0]
        return 0

    cdef int32_t add_entry(self, const EntryC* values) except 0:
        """Copies the values and their strings."""
        if self._memory is None:
            self._memory = Arena()
        return self.borrow_entry(kept_entry(self._memory, values, True), None)

    cdef int32_t borrow_entry(self, const EntryC* kept, owner) except 0:
        """Takes what `kept_entry` gave, and holds the owner of its memory and its strings'."""
        if owner is not None:
            if self._owners is None:
                self._owners = [owner]
            elif self._owners[len(self._owners) - 1] is not owner:
                self._owners.append(owner)
        reserve(&self._made_up, max(self._n_made_up + 1, 16) * sizeof(EntryC*))
        (<const EntryC**>self._made_up.data)[self._n_made_up] = kept
        self._n_made_up += 1
        return -self._n_made_up

    cdef Entry entry_at(self, Py_ssize_t index):
        cdef int32_t entry = self.spans[index].entry
        return self.entries.get(entry) if entry >= 0 else _made_up_entry(self.made_up(entry))

    cdef int32_t id_of(self, Entry entry) except? -1:
        cdef EntryC values
        if self.entries.holds(entry):
            return entry.id
        if self._memory is None:
            self._memory = Arena()
        entry.to_values(self._memory, &values)
        return self.borrow_entry(kept_entry(self._memory, &values, False), None)

    def __len__(self):
        return self.length

    def __getitem__(self, Py_ssize_t index):
        """Returns (start, end, Entry)."""
        if not 0 <= index < self.length:
            raise IndexError(index)
        return self.spans[index].start, self.spans[index].end, self.entry_at(index)

    def set_entry(self, Py_ssize_t index, Entry entry not None):
        if not 0 <= index < self.length:
            raise IndexError(index)
        self.spans[index].entry = self.id_of(entry)

    def splice(self, list edits not None):
        """Applies each (first, stop, [(start, end, Entry), ...]), which replaces those tokens.

        Edits come in order, do not overlap, and index the tokens as they were before any.
        """
        cdef Py_ssize_t first, stop, kept = 0, length = 0, capacity = self.length
        cdef int32_t start, end, previous_end = 0
        cdef list pieces
        for _, _, pieces in edits:
            capacity += len(pieces)
        cdef TokenSpanC* spans = _allocate(capacity)
        try:
            for first, stop, pieces in [*edits, (self.length, self.length, [])]:
                if not kept <= first <= stop <= self.length:
                    raise ValueError("Edits must come in order and not overlap.")
                if first > kept:
                    memcpy(spans + length, self.spans + kept, (first - kept) * sizeof(TokenSpanC))
                    length += first - kept
                for start, end, entry in pieces:
                    if not isinstance(entry, Entry):
                        raise TypeError("A token needs an Entry.")
                    spans[length] = TokenSpanC(start, end, self.id_of(entry), 0)
                    length += 1
                kept = stop
            for first in range(length):
                if not previous_end <= spans[first].start < spans[first].end <= len(self.text):
                    raise ValueError("Tokens must lie in the text, in order, and not be empty.")
                previous_end = spans[first].end
            spans, self.spans = self.spans, spans
            self.length = length
        finally:
            PyMem_Free(spans)

    def surfaces(self):
        return [
            PyUnicode_Substring(self.text, self.spans[index].start, self.spans[index].end)
            for index in range(self.length)
        ]

    def morphemes(self, bint alphabet_tags=False, confidences=None):
        cdef list morphemes = [None] * self.length
        cdef Morpheme morpheme
        cdef const TokenSpanC* span
        cdef Py_ssize_t index
        for index in range(self.length):
            span = self.spans + index
            morpheme = Morpheme.__new__(Morpheme)
            morpheme.surface = PyUnicode_Substring(self.text, span.start, span.end)
            morpheme.start = span.start
            morpheme.end = span.end
            morpheme._entry = self.entry_at(index)
            morpheme.pos = <str>_POS_NAMES[span.pos] if span.pos else morpheme._entry.pos
            morpheme._alphabet_tag = alphabet_tags
            if confidences is not None:
                morpheme.confidence = confidences[index]
            morphemes[index] = morpheme
        return morphemes
