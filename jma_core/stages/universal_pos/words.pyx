"""What the tagger needs to know of a word. Stored models depend on the hashes."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ...base.arena cimport Arena
from ...base.strings cimport Str, cut, find, has_at, hash_of, lit, same, starts_with
from ...base.table cimport Table, mix
from ...lattice.entry cimport EntryC

from zlib import crc32

from .rules import EDGE

cdef bytes _EDGE = EDGE.encode()
cdef uint32_t _CRC_STEPS[256]
for _byte in range(256):
    _CRC_STEPS[_byte] = crc32(bytes([_byte]), 0xFFFFFFFF) ^ 0xFFFFFFFF


cdef uint32_t _crc(Str text, uint32_t before=0) noexcept:
    cdef uint32_t total = ~before
    cdef Py_ssize_t at
    for at in range(text.size):
        total = _CRC_STEPS[<uint8_t>(total ^ text.data[at])] ^ total >> 8
    return ~total


def text_id(str text not None, str second=None):
    """The key of a tag, or of a tag and a lexeme."""
    cdef Arena arena = Arena()
    cdef uint64_t key = hash_of(arena.of_python(text))
    return key if second is None else mix(key, hash_of(arena.of_python(second)))


@cython.final
cdef class Describer:
    """`tables` is what `PosModel.tables` gives, or empty for the rules alone."""

    def __cinit__(self, rules, dict tables not None):
        cdef Py_ssize_t index
        self._memory, self._rule_words = Arena(), Table()
        self._choices, self._settled = Table(tables.get("choices")), Table(tables.get("settled"))
        self._overruling, self._n_tests = rules.overruling, len(rules.tests)
        self._tests = <TestC*>self._memory.alloc(self._n_tests * sizeof(TestC))
        for index, test in enumerate(rules.tests):
            self._tests[index] = TestC(
                self._memory.of_python(test.tag), self._memory.of_python(test.form), test.rule,
                test.place, len(test.words) > 0,
            )
            for word in test.words:
                self._rule_words.put(text_id(word), 0)
                self._rule_words.put(mix(text_id(word), index), 0)

    cdef void describe(self, const EntryC* entry, WordC* word) noexcept:
        cdef Str form = entry.inflection_form
        cdef uint64_t tag = hash_of(entry.tag)
        cdef uint64_t lemma = hash_of(entry.lemma), norm = hash_of(entry.norm), lexeme = norm
        lemma *= self._rule_words.get(lemma) == 0
        norm *= self._rule_words.get(norm) == 0
        cdef uint64_t key = mix(mix(mix(tag, hash_of(form)), lemma), norm)
        cdef KindC* kind = self._recent + key % N_RECENT_KINDS
        cdef Py_ssize_t dash
        if kind.key != key:
            kind.key = key
            self._fit(entry.tag, lemma, norm, form, &kind.word)
            dash = find(form, lit("-"))
            kind.word.form = _crc(cut(form, 0, dash) if dash >= 0 else form)
        word[0] = kind.word
        word.is_unknown = entry.is_unknown
        word.word = _crc(entry.norm, _crc(lit(" "), word.tag))
        cdef int64_t choices = self._settled.get(mix(tag, lexeme))
        if choices < 0:
            choices = self._choices.get(tag)
        if choices > 0:
            memcpy(word.choices, &choices, CHOICES)
            word.rules[2] &= self._overruling

    cdef void describe_edge(self, WordC* word) noexcept:
        self._fit(lit(_EDGE), 0, 0, lit(""), word)
        word.word = word.tag

    cdef void _fit(self, Str tag, uint64_t lemma, uint64_t norm, Str form, WordC* word) noexcept:
        cdef const TestC* test
        cdef Py_ssize_t index
        memset(word, 0, sizeof(WordC))
        word.tag = _crc(tag)
        for index in range(self._n_tests):
            test = self._tests + index
            if (
                same(test.tag, lit("*")) or starts_with(tag, test.tag)
                and (tag.size == test.tag.size or has_at(tag, test.tag.size, lit("-")))
            ) and starts_with(form, test.form) and (
                not test.has_words or self._rule_words.get(mix(lemma, index)) == 0
                or self._rule_words.get(mix(norm, index)) == 0
            ):
                word.rules[test.place] |= <uint64_t>1 << test.rule
