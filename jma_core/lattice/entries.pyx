"""A lexicon's entries by id, read from the flat tables that dictionary/entry_tables.pyx writes."""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.string cimport memcpy

from ..base.arena cimport Arena
from ..base.buffer cimport release, reserve_zeroed
from ..base.strings cimport Str, hash_of, no_str
from ..base.table cimport Table
from .entry cimport Entry, EntryC

cdef enum:
    N_RECENT = 32749  # a prime


cdef inline const void* _address(view) noexcept:
    return PyMemoryView_GET_BUFFER(view).buf


cdef inline Str _string(const BlockC* block, uint32_t offset) noexcept nogil:
    cdef uint32_t size
    if offset == 0:
        return no_str()
    memcpy(&size, block.pool + offset, 4)
    return Str(block.pool + offset + 4, size)


cdef inline void _read(const BlockC* block, int32_t index, EntryC* values) noexcept nogil:
    cdef const RecordC* record = block.records + index
    cdef const KindC* kind = block.kinds + record.kind
    cdef const char* features = block.pool if kind.is_feature_in_pool else block.features
    values.feature = Str(features + record.feature, record.n_feature_bytes)
    values.tag = _string(block, kind.tag)
    values.pos_code = _string(block, kind.pos_code)
    values.goshu = _string(block, kind.goshu)
    values.inflection_type = _string(block, kind.inflection_type)
    values.inflection_form = _string(block, kind.inflection_form)
    values.spelling = _string(block, record.spelling)
    values.lemma = _string(block, record.lemma)
    values.norm = _string(block, record.norm)
    values.reading = _string(block, record.reading)
    values.pronunciation = _string(block, record.pronunciation)
    values.lemma_reading = _string(block, record.lemma_reading)
    values.pos, values.accent = kind.pos, kind.accent
    values.is_unknown, values.is_user, values.key = kind.is_unknown, False, 0


@cython.final
cdef class EntryBlock:
    """Immutable. The arrays are trusted. `features` is that part of sys.dic."""

    def __cinit__(self, dict arrays not None, features=b""):
        views = self._arrays = [
            memoryview(arrays[f"entry_{name}"])
            for name in ("records", "kinds", "pool", "by_spelling")
        ] + [memoryview(features)]
        self._spellings = Table(arrays["entry_spellings"])
        self.c = BlockC(
            <const RecordC*>_address(views[0]), <const KindC*>_address(views[1]),
            <const char*>_address(views[2]), <const char*>_address(views[4]),
            <const int32_t*>_address(views[3]), views[0].nbytes // sizeof(RecordC),
        )

    cdef int find(self, Str spelling, const int32_t** indices) noexcept nogil:
        """Returns the number of records with just this spelling, and points to their indices."""
        cdef int64_t found = self._spellings.get(hash_of(spelling))
        if found < 0:
            return 0
        indices[0] = self.c.by_spelling + (found >> 32)
        return <int>(found & 0x7FFFFFFF)


@cython.final
cdef class EntryTable:
    """Immutable, and shared by threads."""

    def __cinit__(self, EntryBlock system not None, EntryBlock added not None):
        self.system, self.added = system, added
        self.size = self.first_user_entry = system.c.size + added.c.size
        self.origin = object()
        self._recent = []

    def __dealloc__(self):
        release(&self._user_values)

    def with_user_words(self, int32_t n_words, read):
        """`read(index)` makes a user word's Entry, when it is first used."""
        cdef EntryTable table = EntryTable(self.system, self.added)
        table.origin, table._recent = self.origin, self._recent
        table.size += n_words
        table._read_user_entry, table._user_entries, table._user_memory = read, {}, Arena()
        reserve_zeroed(&table._user_values, n_words * sizeof(EntryC*))
        return table

    cdef int values(self, int32_t entry_id, EntryC* values) except -1 nogil:
        cdef EntryC** of_user = <EntryC**>self._user_values.data
        if entry_id < self.system.c.size:
            _read(&self.system.c, entry_id, values)
        elif entry_id < self.first_user_entry:
            _read(&self.added.c, entry_id - self.system.c.size, values)
        else:
            with gil:
                if of_user[entry_id - self.first_user_entry] == NULL:
                    self._user_entry(entry_id)
                values[0] = of_user[entry_id - self.first_user_entry][0]
        values.id = entry_id
        return 0

    cdef Entry _user_entry(self, int32_t entry_id):
        cdef Entry entry = self._user_entries.get(entry_id)
        cdef EntryC* values
        if entry is None:
            entry = <Entry?>self._read_user_entry(entry_id - self.first_user_entry)
            entry.id = entry_id
            values = <EntryC*>self._user_memory.alloc(sizeof(EntryC))
            entry.to_values(self._user_memory, values)
            (<EntryC**>self._user_values.data)[entry_id - self.first_user_entry] = values
            entry = self._user_entries.setdefault(entry_id, entry)
        return entry

    cdef Entry get(self, Py_ssize_t entry_id):
        cdef EntryC values
        if entry_id >= self.first_user_entry:
            return self._user_entry(entry_id)
        if not self._recent:
            self._recent += [None] * N_RECENT
        cdef Entry entry = <Entry>self._recent[entry_id % N_RECENT]
        if entry is None or entry.id != entry_id:
            self.values(entry_id, &values)
            entry = self._recent[entry_id % N_RECENT] = Entry.of_values(&values)
            entry.origin = self.origin
        return entry

    cdef bint holds(self, Entry entry) except -1:
        if entry.id >= self.first_user_entry and self._user_entries is not None:
            return self._user_entries.get(entry.id) is entry
        return entry.origin is self.origin

    def __len__(self):
        return self.size

    def __getitem__(self, Py_ssize_t entry_id):
        if not 0 <= entry_id < self.size:
            raise IndexError(entry_id)
        return self.get(entry_id)
