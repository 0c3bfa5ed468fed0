"""What a dictionary says of a word, apart from any text."""

cimport cython
from libc.stdint cimport uint64_t

from ..base.arena cimport Arena
from ..base.strings cimport Str, hash_of, no_str, same, to_python
from ..base.table cimport mix

UNIVERSAL_POS = (
    None, "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON",
    "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X", "SPACE",
)
cdef tuple _POS_NAMES = UNIVERSAL_POS
cdef dict _POS_INDICES = {name: index for index, name in enumerate(UNIVERSAL_POS)}
_VALUES = (
    "feature", "tag", "pos_code", "pos", "lemma", "norm", "reading", "pronunciation",
    "lemma_reading", "goshu", "inflection_type", "inflection_form", "is_unknown", "is_user",
    "accent",
)

cdef enum:
    N_SHARED = 4093  # a prime

cdef list _shared_names = [None] * N_SHARED
cdef uint64_t _shared_hashes[N_SHARED]


cdef str _shared_name(Str name):
    """For the values that many entries have, such as tags."""
    if name.data == NULL:
        return None
    cdef uint64_t hashed = hash_of(name)
    cdef Py_ssize_t at = hashed % N_SHARED
    cdef str shared = <str>_shared_names[at]
    if shared is None or _shared_hashes[at] != hashed:
        shared = to_python(name)
        _shared_hashes[at], _shared_names[at] = hashed, shared
    return shared


cdef inline str _like(Str text, Str other, str other_in_python):
    return other_in_python if same(text, other) else to_python(text)


def split_csv(str line not None):
    """Splits a feature string or a source row as MeCab does."""
    cdef list fields
    cdef Py_ssize_t at = 0, stop, n = len(line)
    if '"' not in line and " " not in line and "\t" not in line:
        fields = line.split(",")
        if not fields[len(fields) - 1]:
            fields.pop()
        return fields
    fields = []
    while at < n:
        while at < n and line[at] in " \t":
            at += 1
        if at < n and line[at] == '"':
            stop = line.find('"', at + 1)
            while 0 <= stop < n - 1 and line[stop + 1] == '"':
                stop = line.find('"', stop + 2)
            if stop < 0:
                stop = n
            fields.append(line[at + 1:stop].replace('""', '"'))
            stop = line.find(",", stop)
        else:
            stop = line.find(",", at)
            fields.append(line[at:stop] if stop >= 0 else line[at:])
        at = stop + 1 if stop >= 0 else n
    return fields


cdef const EntryC* kept_entry(Arena arena, const EntryC* entry, bint copy_strings) except NULL:
    """Returns a made-up entry with these values and its key, which lasts as long as the arena."""
    cdef EntryC* kept = <EntryC*>arena.alloc(sizeof(EntryC))
    cdef Str* strings = <Str*>kept
    cdef int index
    kept[0] = entry[0]
    kept.id = -1
    kept.key = mix(entry.pos << 2 | entry.is_unknown << 1 | entry.is_user, entry.accent)
    for index in range(N_ENTRY_STRINGS):
        if copy_strings:
            strings[index] = arena.keep(strings[index])
        kept.key = mix(kept.key, hash_of(strings[index]) if strings[index].data != NULL else 0)
    return kept


@cython.final
@cython.no_gc
cdef class Entry:
    """An EntryC for Python. Immutable. A value that is lacking is None."""

    def __init__(
        self, str feature not None, str tag not None, str pos_code=None, str pos=None,
        str lemma=None, str norm=None, str reading=None, str pronunciation=None,
        str lemma_reading=None, str goshu=None, str inflection_type=None,
        str inflection_form=None, bint is_unknown=False, bint is_user=False, accent=None,
    ):
        self.id = -1
        self.feature = feature
        self.tag = tag
        self.pos_code = pos_code
        self.pos = pos
        self.lemma = lemma
        self.norm = norm
        self.reading = reading
        self.pronunciation = pronunciation
        self.lemma_reading = lemma_reading
        self.goshu = goshu
        self.inflection_type = inflection_type
        self.inflection_form = inflection_form
        self.is_unknown = is_unknown
        self.is_user = is_user
        self.accent = accent

    @staticmethod
    cdef Entry of_values(const EntryC* values):
        cdef Entry entry = Entry.__new__(Entry)
        entry.id = values.id
        entry.feature = to_python(values.feature)
        entry.tag = _shared_name(values.tag)
        entry.pos_code = _shared_name(values.pos_code)
        entry.pos = <str>_POS_NAMES[values.pos]
        entry.lemma = to_python(values.lemma)
        entry.norm = _like(values.norm, values.lemma, entry.lemma)
        entry.reading = to_python(values.reading)
        entry.pronunciation = _like(values.pronunciation, values.reading, entry.reading)
        entry.lemma_reading = _like(values.lemma_reading, values.reading, entry.reading)
        entry.goshu = _shared_name(values.goshu)
        entry.inflection_type = _shared_name(values.inflection_type)
        entry.inflection_form = _shared_name(values.inflection_form)
        entry.is_unknown, entry.is_user = values.is_unknown, values.is_user
        if values.accent >= 0:
            entry.accent = values.accent
        return entry

    cdef int to_values(self, Arena arena, EntryC* values) except -1:
        values[0] = EntryC(
            arena.of_python(self.feature), arena.of_python(self.tag),
            arena.of_python(self.pos_code), arena.of_python(self.lemma), arena.of_python(self.norm),
            arena.of_python(self.reading), arena.of_python(self.pronunciation),
            arena.of_python(self.lemma_reading), arena.of_python(self.goshu),
            arena.of_python(self.inflection_type), arena.of_python(self.inflection_form), no_str(),
            0, self.id, _POS_INDICES[self.pos], -1 if self.accent is None else self.accent,
            self.is_unknown, self.is_user,
        )
        return 0

    @property
    def features(self):
        if self._features is None:
            self._features = tuple(split_csv(self.feature))
        return self._features

    def replace(self, **changes):
        """Returns a made-up entry with some values changed."""
        return Entry(**{**{name: getattr(self, name) for name in _VALUES}, **changes})

    def __reduce__(self):
        return Entry, tuple([getattr(self, name) for name in _VALUES])

    def __repr__(self):
        return f"Entry({self.feature!r})"
