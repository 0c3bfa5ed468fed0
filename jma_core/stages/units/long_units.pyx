"""The stage that merges short words into long units."""

cimport cython

from ...lattice.entry cimport EntryC
from ...lattice.tokens cimport Tokens, TokenSpanC
from ..joining cimport Joiner, RecipeC, TagC
from .chunker cimport Chunker, UnitWords
from .words cimport BLANK

from ...lattice.entry import UNIVERSAL_POS

# Digits and marks get their Universal POS from their spelling, whatever their tag.
cdef int BY_SPELLING = sum([1 << UNIVERSAL_POS.index(pos) for pos in ("NUM", "PUNCT", "SYM")])


@cython.final
cdef class LongUnitStage:
    cdef Chunker _chunker
    cdef Joiner _joiner
    cdef TagC _tags[256]        # by UnitWordC.tag
    cdef bint _follows_context[256]

    def __cinit__(self, Chunker chunker not None, profile):
        self._chunker, self._joiner = chunker, Joiner(profile)
        cdef int number
        for number, name in enumerate(chunker.tags, 1):
            self._tags[number] = self._joiner.tag(name)
            self._tags[number].inflects = name.startswith(("動詞", "形容詞", "助動詞", "接尾辞"))
            # Other tags say how the unit is used, and so give its Universal POS.
            self._follows_context[number] = name.startswith(("助詞", "連体詞", "補助記号")) or (
                name.endswith("助動詞語幹")
            )

    def __call__(self, Tokens tokens not None):
        cdef UnitWords words = self._chunker.label_tokens(tokens)
        cdef Py_ssize_t first = 0, stop, n_done = 0
        cdef TokenSpanC span
        cdef RecipeC recipe
        cdef EntryC last
        cdef int tag
        recipe.is_long_unit = True
        while first < tokens.length:
            stop, span = words.unit_stop(first), tokens.spans[first]
            if stop - first > 1 or not (
                words.at[first].label == BLANK or span.entry >= tokens.entries.first_user_entry
            ):
                tag = self._chunker.unit_tag(words, first, stop)
                if stop - first > 1 or tag != words.at[first].tag:
                    recipe.tag, recipe.head, recipe.key = self._tags[tag], stop - first - 1, tag
                    if tag == 0:  # one that only a user's word has
                        tokens.values_at(stop - 1, &last)
                        recipe.tag = TagC(last.tag, last.pos_code, last.pos, True)
                    span.entry = self._joiner.join(tokens, first, stop - first, &recipe)
                    span.end, span.pos = tokens.spans[stop - 1].end, 0
                elif tag and not self._follows_context[tag] and not BY_SPELLING >> span.pos & 1:
                    span.pos = 0
            tokens.spans[n_done] = span
            n_done += 1
            first = stop
        tokens.length = n_done
