"""One token of a result."""

cimport cython


def _restore(surface, start, end, pos, confidence, entry, alphabet_tag):
    cdef Morpheme morpheme = Morpheme.__new__(Morpheme)
    morpheme.surface = surface
    morpheme.start = start
    morpheme.end = end
    morpheme.pos = pos
    morpheme.confidence = confidence
    morpheme._entry = entry
    morpheme._alphabet_tag = alphabet_tag
    return morpheme


@cython.final
@cython.no_gc
@cython.freelist(128)
cdef class Morpheme:
    """A word of a text. `start` and `end` count characters; a lacking value is None."""

    def __init__(self):
        raise TypeError("Morphemes come from Analyzer.analyze.")

    @property
    def tag(self):
        if self._alphabet_tag and self._entry.pos_code is not None:
            return self._entry.pos_code
        return self._entry.tag

    @property
    def features(self):
        """All the dictionary's columns."""
        return self._entry.features

    @property
    def lemma(self):
        """The base form as written."""
        return self.surface if self._entry.lemma is None else self._entry.lemma

    @property
    def norm(self):
        """The lexeme, which joins spelling variants."""
        return self.surface if self._entry.norm is None else self._entry.norm

    @property
    def pos_code(self):
        return self._entry.pos_code

    @property
    def reading(self):
        return self._entry.reading

    @property
    def pronunciation(self):
        return self._entry.pronunciation

    @property
    def lemma_reading(self):
        return self._entry.lemma_reading

    @property
    def goshu(self):
        return self._entry.goshu

    @property
    def inflection_type(self):
        return self._entry.inflection_type

    @property
    def inflection_form(self):
        return self._entry.inflection_form

    @property
    def accent(self):
        """The mora after which pitch falls, or 0 if it does not, as the dictionary gives it."""
        return self._entry.accent

    @property
    def is_unknown(self):
        return self._entry.is_unknown

    def _key(self):
        return self.surface, self.start, self.tag, self._entry.feature, self._entry.reading

    def __eq__(self, other):
        return self._key() == other._key() if isinstance(other, Morpheme) else NotImplemented

    def __hash__(self):
        return hash(self._key())

    def __reduce__(self):
        return _restore, (
            self.surface, self.start, self.end, self.pos, self.confidence, self._entry,
            self._alphabet_tag,
        )

    def __str__(self):
        return self.surface

    def __repr__(self):
        return f"Morpheme({self.surface!r}, {self.start}, {self.end}, {self.tag!r})"
