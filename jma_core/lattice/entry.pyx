"""What a dictionary says of a word, apart from any text."""

cimport cython

_VALUES = (
    "feature", "tag", "pos_code", "pos", "lemma", "norm", "reading", "pronunciation",
    "lemma_reading", "goshu", "inflection_type", "inflection_form", "is_unknown", "is_user",
)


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


@cython.final
@cython.no_gc
cdef class Entry:
    """Immutable, and shared by every token of the word. A value that is lacking is None."""

    def __init__(
        self, str feature not None, str tag not None, str pos_code=None, str pos=None,
        str lemma=None, str norm=None, str reading=None, str pronunciation=None,
        str lemma_reading=None, str goshu=None, str inflection_type=None,
        str inflection_form=None, bint is_unknown=False, bint is_user=False,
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
