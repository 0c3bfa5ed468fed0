"""The distinct words of a text, each classified once."""

import functools
from zlib import crc32

cimport cython
from libc.stdint cimport int32_t

from ..dictionary.profile import load_profile
from ..stages.units import load_chunker
from .grammar import in_voice
from .roles import DICTIONARIES, classify, stand_in_tag

from ..base.buffer cimport release, reserve
from ..stages.units.chunker cimport UnitWords


@functools.cache
def chunker_for(int tag_set):
    return load_chunker(load_profile(DICTIONARIES[tag_set]))


@functools.lru_cache(maxsize=1024)
def _tag_sets_with(str tag):
    codes = [load_profile(name).pos_codes for name in DICTIONARIES]
    bits = [1 << k for k, known in enumerate(codes) if tag in known or tag in known.values()]
    return sum(bits)


@cython.final
cdef class WordTable:
    def __cinit__(self):
        self._ids, self.keys, self._verb_names = {}, [], []

    def __dealloc__(self):
        release(&self._memory)

    def __len__(self):
        return len(self.keys)

    cpdef int32_t add(self, str surface, str tag, str lemma) except -1:
        cdef tuple key = (surface, tag, lemma)
        cdef WordC word
        known = self._ids.get(key)
        if known is not None:
            return known
        word.role, word.traits, word.particle, word.voice = classify(surface, tag, lemma)
        word.lemma_hash = crc32(lemma.encode("utf-8", "surrogatepass"))
        word.second_last_char, word.last_char = map(ord, ("\0\0" + surface)[len(surface):])
        word.tag_sets, word.described = _tag_sets_with(tag), 0
        # No Python code runs from here on, so another thread cannot take the same number.
        cdef Py_ssize_t index = len(self.keys)
        reserve(&self._memory, (index + 1) * sizeof(WordC))
        self.words = <WordC*>self._memory.data
        self.words[index] = word
        self.keys.append(key)
        self._verb_names.append(None)
        self._ids[key] = index
        return index

    cdef int describe(self, int32_t word_id, int tag_set) except -1:
        """Notes how one dictionary's chunker sees the word."""
        surface, tag, _ = self.keys[word_id]
        if tag_set == 0 and not self.words[word_id].tag_sets & 1:
            tag = stand_in_tag(self.words[word_id].role, self.words[word_id].traits)
        cdef UnitWords alone = chunker_for(tag_set).label_words([(surface, tag)])
        self.words[word_id].units[tag_set] = alone.at[0]
        self.words[word_id].described |= 1 << tag_set
        return 0

    cdef str verb_name(self, int32_t word_id, str ending, int voice):
        cdef list names = self._verb_names[word_id]
        if names is None:
            names = self._verb_names[word_id] = [None] * (2 * N_VERB_FORMS)
        cdef int form = voice + N_VERB_FORMS * bool(ending)
        if names[form] is None:
            names[form] = in_voice(lemma_of(self, word_id) + ending, voice)
        return names[form]
