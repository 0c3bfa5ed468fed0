"""Writes entries into the flat tables that lattice/entries.pyx reads."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ..base.arena cimport Arena
from ..base.buffer cimport Buffer, release, reserve
from ..base.strings cimport Str, hash_of, put, same
from ..base.table cimport Table, mix
from ..lattice.entries cimport KindC, RecordC
from ..lattice.entry cimport Entry, EntryC

from ..base.errors import JmaError

cdef enum:
    # A string is shared only with near records, so that an entry's values lie on few pages.
    N_RECENT = 256


@cython.final
cdef class EntryWriter:
    """`features` is that part of a sys.dic, whose bytes need no copy."""

    cdef Buffer _records, _kinds, _pool, _keys
    cdef Py_ssize_t _n_records, _n_pool_bytes
    cdef Table _kind_numbers
    cdef Arena _scratch
    cdef uint32_t _recent[N_RECENT]
    cdef const unsigned char[::1] _features

    def __cinit__(self, features=b""):
        self._kind_numbers, self._scratch, self._features = Table(), Arena(), features
        self._n_pool_bytes = 1
        reserve(&self._pool, 1)
        memset(self._pool.data, 0, 1)

    def __dealloc__(self):
        release(&self._records)
        release(&self._kinds)
        release(&self._pool)
        release(&self._keys)

    cdef uint32_t _pooled(self, Str text) except? 0:
        cdef uint32_t size = 0
        if text.data == NULL:
            return 0
        cdef uint32_t* recent = self._recent + hash_of(text) % N_RECENT
        if recent[0]:
            memcpy(&size, <char*>self._pool.data + recent[0], 4)
            if same(text, Str(<char*>self._pool.data + recent[0] + 4, size)):
                return recent[0]
        if self._n_pool_bytes + 4 + text.size >= <int64_t>1 << 32:
            raise JmaError("The dictionary's values take over 4 GB. Remove some words.")
        reserve(&self._pool, self._n_pool_bytes + 4 + text.size)
        size, recent[0] = text.size, self._n_pool_bytes
        memcpy(<char*>self._pool.data + recent[0], &size, 4)
        put(<char*>self._pool.data + recent[0] + 4, text)
        self._n_pool_bytes += 4 + size
        return recent[0]

    cdef uint32_t _kind(self, const EntryC* entry, bint is_feature_in_pool) except? 0:
        cdef uint64_t key = mix(entry.pos << 2 | entry.is_unknown << 1 | is_feature_in_pool, 0)
        key = mix(mix(mix(key, entry.accent), hash_of(entry.tag)), hash_of(entry.pos_code))
        key = mix(mix(key, hash_of(entry.goshu)), hash_of(entry.inflection_type))
        key = mix(key, hash_of(entry.inflection_form))
        cdef int64_t number = self._kind_numbers.get(key)
        if number < 0:
            number = self._kind_numbers.size
            reserve(&self._kinds, (number + 1) * sizeof(KindC))
            (<KindC*>self._kinds.data)[number] = KindC(
                self._pooled(entry.tag), self._pooled(entry.pos_code), self._pooled(entry.goshu),
                self._pooled(entry.inflection_type), self._pooled(entry.inflection_form),
                entry.pos, entry.accent, entry.is_unknown, is_feature_in_pool,
            )
            self._kind_numbers.put(key, number)
        return number

    def add(self, Entry entry not None, str spelling, Py_ssize_t feature_offset=-1):
        cdef EntryC values
        self._scratch.clear()
        entry.to_values(self._scratch, &values)
        values.spelling = self._scratch.of_python(spelling)
        cdef Str feature = values.feature
        cdef bint is_own = not (
            0 <= feature_offset < self._features.shape[0] - feature.size
            and same(feature, Str(<const char*>&self._features[feature_offset], feature.size))
        )
        reserve(&self._records, (self._n_records + 1) * sizeof(RecordC))
        reserve(&self._keys, (self._n_records + 1) * sizeof(uint64_t))
        (<RecordC*>self._records.data)[self._n_records] = RecordC(
            self._kind(&values, is_own), self._pooled(values.spelling), self._pooled(values.lemma),
            self._pooled(values.norm), self._pooled(values.reading),
            self._pooled(values.pronunciation), self._pooled(values.lemma_reading),
            self._pooled(feature) + 4 if is_own else feature_offset, feature.size,
        )
        (<uint64_t*>self._keys.data)[self._n_records] = hash_of(values.spelling) if spelling else 0
        self._n_records += 1

    def arrays(self):
        cdef const uint64_t* keys = <const uint64_t*>self._keys.data
        cdef bytes order = bytes(self._n_records * sizeof(int32_t))
        cdef Table counts = Table(), spellings = Table()
        cdef int64_t index, found, n_placed = 0
        for index in range(self._n_records):
            counts.put(keys[index], max(counts.get(keys[index]), 0) + 1)
        for index in range(self._n_records):
            if keys[index]:
                found = spellings.get(keys[index])
                if found < 0:
                    found = n_placed << 32
                    n_placed += counts.get(keys[index])
                (<int32_t*><char*>order)[(found >> 32) + (found & 0x7FFFFFFF)] = index
                spellings.put(keys[index], found + 1)
        return {
            "entry_records": _bytes(&self._records, self._n_records * sizeof(RecordC)),
            "entry_kinds": _bytes(&self._kinds, self._kind_numbers.size * sizeof(KindC)),
            "entry_pool": _bytes(&self._pool, self._n_pool_bytes),
            "entry_by_spelling": order,
            "entry_spellings": spellings.to_bytes(),
        }


cdef bytes _bytes(const Buffer* buffer, Py_ssize_t size):
    return PyBytes_FromStringAndSize(<const char*>buffer.data, size)
