# distutils: language = c++
"""Adds strings and morphs to a Vocab as spaCy does, but with no Python object for each."""

cimport cython
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport int64_t
from libc.stdio cimport snprintf
from libc.string cimport memset
from libcpp.string cimport string
from preshed.maps cimport map_clear, map_get
from spacy.strings cimport StringStore, Utf8Str
from spacy.structs cimport MorphAnalysisC
from spacy.typedefs cimport attr_t, hash_t
from spacy.vocab cimport Vocab

from jma_core.base.arena cimport Arena
from jma_core.base.literals cimport utf8
from jma_core.base.strings cimport Str, either, hash_of, lit, no_str, put, to_python
from jma_core.base.table cimport Table
from jma_core.lattice.entry cimport EntryC

from spacy.symbols import IDS as SYMBOL_IDS

from .morph import FIELDS

cdef enum:
    INFLECTION_FIELD = 2

cdef tuple _FIELDS = FIELDS
assert len(_FIELDS) == N_FIELDS
cdef Table _SYMBOLS = Table()
for _name, _symbol in SYMBOL_IDS.items():
    _SYMBOLS.put(hash_of(utf8(_name)), _symbol)


cdef attr_t id_of(Str text) noexcept:
    """A few names, such as NOUN, have small numbers in place of their hashes."""
    cdef attr_t key = hash_of(text)
    cdef int64_t symbol = _SYMBOLS.get(key) if text.size and 0 < text.data[0] < 127 else -1
    return 0 if not text.size else key if symbol < 0 else symbol


@cython.final
cdef class Zone:
    """What we add inside one `memory_zone`. spaCy frees its strings, but never a morph."""

    def close(self):
        cdef ZoneMorphC morph
        morphology = self.vocab.morphology
        # Another pipe's lasting morph may share the strings of ours, which must then last too.
        cdef bint is_shared = len(morphology.mem.addresses) != self.n_other_morphs
        self.is_open = False
        for morph in self.morphs:
            if map_get(morphology.tags.c_map, morph.analysis.key) == <void*>morph.analysis:
                map_clear(morphology.tags.c_map, morph.analysis.key)
                if is_shared or map_get(self.vocab.strings._map.c_map, morph.analysis.key):
                    morphology.add(to_python(morph.text))
        self.morphs.clear()
        self.memory = None


class _ZoneEnd:
    """The zone's Pool holds this, and drops it when the zone is over."""

    def __init__(self, zone):
        self._zone = zone

    def __del__(self):
        self._zone.close()


@cython.final
cdef class StringWriter:
    """Call `begin` before each Doc's additions."""

    def __cinit__(self, Vocab vocab not None):
        self.vocab, self._lasting = vocab, Arena()
        for index, field in enumerate(_FIELDS):
            self._field_ids[<int>index] = vocab.strings.add(field, allow_transient=False)

    cdef int begin(self) except -1:
        cdef StringStore strings = self.vocab.strings
        cdef Zone zone = self._zone
        if self._lasting_pool is not strings._non_temp_mem:  # loading gives the store a new one
            self._lasting_pool = strings._non_temp_mem
            for pool in strings._non_temp_mem, self.vocab._non_temp_mem, self.vocab.morphology.mem:
                pool.own_pyref(self._lasting)
        if strings.mem is strings._non_temp_mem:
            self.memory, self.zone_number = self._lasting, 0
            return 0
        if not (self.zone_number and zone.is_open and zone.pool == <void*>strings.mem):
            zone = self._zone = Zone()
            zone.vocab, zone.memory, zone.pool = self.vocab, Arena(), <void*>strings.mem
            zone.is_open, zone.n_other_morphs = True, len(self.vocab.morphology.mem.addresses)
            strings.mem.own_pyref(_ZoneEnd(zone))
            self._n_zones += 1
            self.memory, self.zone_number = zone.memory, self._n_zones
        return 0

    cdef attr_t add(self, Str text) except? 0:
        cdef StringStore strings = self.vocab.strings
        cdef attr_t key = id_of(text)
        if key < 0x10000 or map_get(strings._map.c_map, key) != NULL:
            return key
        # The store keeps a length and then the bytes: in place, or behind a pointer.
        cdef Py_ssize_t n_full = text.size // 255
        cdef bint is_short = text.size < <Py_ssize_t>sizeof(Utf8Str)
        cdef Utf8Str* stored = <Utf8Str*>self.memory.alloc(
            sizeof(Utf8Str) + (0 if is_short else n_full + 1 + text.size)
        )
        cdef unsigned char* start = <unsigned char*>(stored if is_short else stored + 1)
        if not is_short:
            stored.p = start  # aligned, so its first byte is no short length
        memset(start, 255, n_full)
        start[n_full] = text.size % 255
        put(<char*>start + n_full + 1, text)
        strings._map.set(key, stored)
        if self.zone_number:
            strings._transient_keys.push_back(key)
        else:
            strings.keys.push_back(key)
        return key

    cdef attr_t add_python(self, str text) except? 0:
        cdef Str encoded
        encoded.data = PyUnicode_AsUTF8AndSize(text, &encoded.size)
        return self.add(encoded)

    cdef hash_t add_morph(self, const EntryC* entry) except 0:
        """Writes what `morph.features_of` gives."""
        cdef char accent[8]
        cdef Str yes = lit("Yes")
        cdef Str[N_FIELDS] values = [
            Str(&accent[0], snprintf(accent, 8, "%d", entry.accent) if entry.accent >= 0 else 0),
            entry.goshu, either(entry.inflection_type, entry.inflection_form), entry.lemma_reading,
            entry.pos_code, entry.pronunciation, entry.reading,
            yes if entry.is_unknown else no_str(), yes if entry.is_user else no_str(),
        ]
        cdef Py_ssize_t starts[N_FIELDS + 1]
        cdef attr_t fields[N_FIELDS]
        cdef int index, n_pairs = 0
        cdef string text
        text.reserve(256)
        for index in range(N_FIELDS):
            if values[index].size:
                starts[n_pairs], fields[n_pairs] = text.size(), self._field_ids[index]
                n_pairs += 1
                text.append(utf8(<str>_FIELDS[index]).data).push_back(c'=')
                _append_escaped(text, values[index])
                if index == INFLECTION_FIELD and entry.inflection_type.size:
                    if entry.inflection_form.size:
                        text.push_back(c';')
                        _append_escaped(text, entry.inflection_form)
                text.push_back(c'|')
        if not n_pairs:
            return self.vocab.morphology.add("")
        starts[n_pairs] = text.size()
        cdef Str whole = Str(text.data(), text.size() - 1)
        cdef hash_t key = hash_of(whole)
        if map_get(self.vocab.morphology.tags.c_map, key) != NULL:
            if map_get(self.vocab.strings._map.c_map, key) != NULL:
                return key
        self.add(whole)
        cdef MorphAnalysisC* analysis = <MorphAnalysisC*>self.memory.alloc(
            sizeof(MorphAnalysisC) + 2 * n_pairs * sizeof(attr_t)
        )
        analysis.key, analysis.length, analysis.fields = key, n_pairs, <attr_t*>(analysis + 1)
        analysis.features = analysis.fields + n_pairs
        for index in range(n_pairs):
            analysis.fields[index] = fields[index]
            analysis.features[index] = self.add(
                Str(whole.data + starts[index], starts[index + 1] - 1 - starts[index])
            )
        self.vocab.morphology.tags.set(key, analysis)
        if self.zone_number:
            self._zone.morphs.push_back(ZoneMorphC(analysis, self.memory.keep(whole)))
        return key


cdef int _append_escaped(string& text, Str value) except -1:
    cdef size_t at
    text.append(value.data, value.size)
    for at in range(text.size() - value.size, text.size()):
        if text[at] in (c'=', c'|', c','):
            text[at] = c'_'
    return 0
