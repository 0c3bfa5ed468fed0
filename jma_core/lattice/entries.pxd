cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t

from ..base.arena cimport Arena
from ..base.buffer cimport Buffer, prefetch
from ..base.strings cimport Str
from ..base.table cimport Table
from .entry cimport Entry, EntryC


# A string is the offset of its size (4 bytes) and its UTF-8 in the block's pool. 0 is None.
cdef struct KindC:            # what many entries share
    uint32_t tag
    uint32_t pos_code
    uint32_t goshu
    uint32_t inflection_type
    uint32_t inflection_form
    uint8_t pos
    int8_t accent
    uint8_t is_unknown
    uint8_t is_feature_in_pool  # or else in sys.dic


cdef struct RecordC:
    uint32_t kind
    uint32_t spelling
    uint32_t lemma
    uint32_t norm
    uint32_t reading
    uint32_t pronunciation
    uint32_t lemma_reading
    uint32_t feature          # the offset of its first byte
    uint32_t n_feature_bytes


cdef struct BlockC:
    const RecordC* records
    const KindC* kinds
    const char* pool
    const char* features
    const int32_t* by_spelling  # the records' indices, each spelling's together
    int32_t size


@cython.final
cdef class EntryBlock:
    cdef BlockC c
    cdef Table _spellings     # hash -> its first place in `by_spelling` << 32 | their number
    cdef object _arrays

    cdef int find(self, Str spelling, const int32_t** indices) noexcept nogil


@cython.final
cdef class EntryTable:
    cdef EntryBlock system    # sys.dic's words, then unk.dic's
    cdef EntryBlock added     # a model's tags and words, whose ids follow
    cdef readonly int32_t first_user_entry
    cdef int32_t size
    cdef readonly object origin  # the same for tables that differ only in their user words
    cdef list _recent
    cdef object _read_user_entry
    cdef dict _user_entries
    cdef Buffer _user_values
    cdef Arena _user_memory

    cdef int values(self, int32_t entry_id, EntryC* values) except -1 nogil
    cdef Entry get(self, Py_ssize_t entry_id)
    cdef bint holds(self, Entry entry) except -1
    cdef Entry _user_entry(self, int32_t entry_id)

    cdef inline void expect(self, int32_t entry_id) noexcept nogil:
        if 0 <= entry_id < self.system.c.size:
            prefetch(self.system.c.records + entry_id)
