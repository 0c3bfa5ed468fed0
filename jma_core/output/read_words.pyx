"""Words and their readings in one native form, from Tokens, Morphemes or spaCy's tokens."""

cimport cython
from libc.string cimport memset

from ..base.arena cimport Arena
from ..base.buffer cimport release, reserve
from ..lattice.entry cimport EntryC
from ..lattice.tokens cimport Tokens

from ..base.errors import SettingError


@cython.final
cdef class ReadWords:
    """Morphemes hold no white space, so `text` gives it. Without that, it is plain spaces."""

    def __init__(self, words, str text=None):
        self.memory = Arena()
        if isinstance(words, Tokens):
            self._add_tokens(words)
        elif isinstance(words, str):
            raise SettingError("This takes analysed words, not text. Pass analyzer.analyze(text).")
        else:
            self._add_objects(words, text)

    def __dealloc__(self):
        release(&self._words)

    cdef ReadWordC* _added(self) except NULL:
        reserve(&self._words, max(self.length + 1, 32) * sizeof(ReadWordC))
        self.c = <ReadWordC*>self._words.data
        memset(self.c + self.length, 0, sizeof(ReadWordC))
        self.length += 1
        return self.c + self.length - 1

    cdef int _add_tokens(self, Tokens tokens) except -1:
        cdef EntryC entry
        cdef Py_ssize_t index, start, end = 0
        cdef ReadWordC* word
        self._tokens = tokens
        for index in range(tokens.length):
            tokens.values_at(index, &entry)
            start = tokens.spans[index].start
            word = self._added()
            word.space = self.memory.of_span(tokens.text, end, start)
            end = tokens.spans[index].end
            word.surface = self.memory.of_span(tokens.text, start, end)
            word.tag, word.goshu = entry.tag, entry.goshu
            word.reading, word.pronunciation = entry.reading, entry.pronunciation
        self.last_space = self.memory.of_span(tokens.text, end, len(tokens.text))
        return 0

    cdef int _add_objects(self, words, str text) except -1:
        cdef ReadWordC* added
        cdef Arena memory = self.memory
        cdef str space = ""
        end = None if text is None else 0
        for word in words:
            added = self._added()
            if hasattr(word, "whitespace_"):
                values = word.morph.to_dict()
                added.space = memory.of_python(space)
                added.surface = memory.of_python(word.text)
                added.tag = memory.of_python(word.tag_)
                added.reading = memory.of_python(values.get("Reading"))
                added.pronunciation = memory.of_python(values.get("Pronunciation"))
                added.goshu = memory.of_python(values.get("Goshu"))
                space, text = word.whitespace_, None
                continue
            start = word.start
            if end is not None and start > end:
                added.space = memory.of_python(
                    " " * (start - end) if text is None else text[end:start]
                )
            added.surface = memory.of_python(word.surface)
            added.tag = memory.of_python(getattr(word, "tag", None))
            added.reading = memory.of_python(word.reading)
            added.pronunciation = memory.of_python(getattr(word, "pronunciation", None))
            added.goshu = memory.of_python(word.goshu)
            end = word.end
        self.last_space = memory.of_python(space if text is None else text[end:])
        return 0
