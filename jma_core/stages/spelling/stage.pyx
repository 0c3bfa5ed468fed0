"""Makes norms of one width, and the lemmas and readings of new verbs with a katakana stem."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from ...base.arena cimport Arena
from ...base.scripts cimport is_katakana, katakana_of
from ...base.strings cimport Str, cut, ends_with, lit, next_char, put, put_char, same, without_last
from ...lattice.clusters cimport (
    BLANK, EXTENDS, MIDDLE_DOT, NUMBER_MARK, SYMBOL, TYPE_MASK, character_properties, compose, fold,
    is_dash, is_selector,
)
from ...lattice.entry cimport EntryC
from ...lattice.text cimport Text, read, text_of
from ...lattice.tokens cimport Tokens, TokenSpanC

cdef enum:
    _LONG_MARK = 0x30FC
    _FIRST_LIGATURE = 0xFB00
    _LAST_LIGATURE = 0xFB04
    _STEM_MARK_BYTES = 3

cdef const uint8_t* _PROPERTIES = character_properties()
cdef tuple _LIGATURES = (b"ff", b"fi", b"fl", b"ffi", b"ffl")
cdef bytes _VOLITIONAL = "ロウ".encode(), _LONG_VOWEL = "ー".encode(), _MIXED_ORIGIN = "混".encode()


cdef inline bint _may_change(const Text* text, const TokenSpanC* span) noexcept nogil:
    """Also true of Latin letters, which a dictionary's norm may have in their wide forms."""
    cdef Py_ssize_t at
    cdef uint32_t character
    for at in range(span.start, span.end):
        character = read(text, at)
        if character - 0x3041 < 0x3099 - 0x3041 or character - 0x30A1 < 0xA000 - 0x30A1:
            continue
        if (
            character >= 0x10000 or _PROPERTIES[character] & EXTENDS or c'A' <= character <= c'z'
            or _FIRST_LIGATURE <= character <= _LAST_LIGATURE
            or at > span.start and is_dash(fold(character))
            or fold(character) != character and _is_letter_or_digit(fold(character))
        ):
            return True
    return False


cdef inline bint _is_letter_or_digit(uint32_t character) noexcept nogil:
    return character < 0x10000 and _PROPERTIES[character] & TYPE_MASK not in (
        SYMBOL, NUMBER_MARK, MIDDLE_DOT, BLANK
    )


cdef Str _normalised(Arena arena, Str text) except *:
    """No character grows by it. Signs and emoji come back as they are."""
    cdef char* start = <char*>arena.alloc(text.size + 4)
    cdef char* end = start
    cdef char* last_start = start
    cdef Py_ssize_t at = 0
    cdef uint32_t character, composed, last = 0
    cdef bint is_word = False
    while at < text.size:
        character = fold(next_char(text, &at))
        if is_selector(character) and last > 0x3400:
            continue
        if is_dash(character) and is_katakana(last):
            character = _LONG_MARK
        elif _FIRST_LIGATURE <= character <= _LAST_LIGATURE:
            end = put(end, lit(<bytes>_LIGATURES[character - _FIRST_LIGATURE]))
            is_word, last = True, 0
            continue
        composed = compose(last, character)
        if composed:
            end, character = last_start, composed
        last_start, last = end, character
        end = put_char(end, character)
        is_word |= _is_letter_or_digit(character)
    return Str(start, end - start) if is_word else text


cdef Str _katakana_stem(Str word) noexcept:
    """Leaves out a last ー, which only draws the ending out."""
    cdef Py_ssize_t at = 0, size = 0
    cdef uint32_t character
    while at < word.size:
        character = next_char(word, &at)
        if is_katakana(character):
            size = at
        elif character != _LONG_MARK:
            break
    return cut(word, 0, size)


cdef Str _reading(Arena arena, Str stem, Str ending) except *:
    cdef char* start = <char*>arena.alloc(stem.size + ending.size)
    cdef char* end = put(start, stem)
    cdef Py_ssize_t at = 0
    while at < ending.size:
        end = put_char(end, katakana_of(next_char(ending, &at)))
    return Str(start, end - start)


@cython.final
cdef class SpellingStage:
    cdef list _base_endings   # of the entries from _first_stem_entry on, in UTF-8
    cdef int32_t _first_stem_entry, _first_user_entry
    cdef bint _has_goshu

    def __cinit__(self, lexicon):
        self._base_endings = [each.encode() for each in lexicon.tables.settings["base_endings"]]
        self._first_user_entry = lexicon.first_user_entry
        self._first_stem_entry = self._first_user_entry - len(self._base_endings)
        self._has_goshu = "goshu" in lexicon.dictionary.profile.columns

    def __call__(self, Tokens tokens not None):
        cdef Text text = text_of(tokens.text)
        cdef TokenSpanC* span
        cdef Arena arena = None
        cdef EntryC entry
        cdef Str spelling
        cdef Py_ssize_t index
        cdef bint is_inflected
        for index in range(tokens.length):
            span = tokens.spans + index
            is_inflected = self._first_stem_entry <= span.entry < self._first_user_entry
            if not is_inflected and not _may_change(&text, span):
                continue
            if arena is None:
                arena = Arena()
            tokens.values_at(index, &entry)
            spelling = entry.norm
            if spelling.data == NULL:
                spelling = arena.of_span(tokens.text, span.start, span.end)
            elif entry.is_user:
                continue
            entry.norm = _normalised(arena, spelling)
            if is_inflected:
                base_ending = self._base_endings[span.entry - self._first_stem_entry]
                self._inflect(arena, &entry, base_ending)
            elif same(entry.norm, spelling):
                continue
            span.entry = tokens.add_entry(&entry)

    cdef int _inflect(self, Arena arena, EntryC* entry, bytes base_ending) except -1:
        """Takes an entry whose norm is the token's spelling."""
        cdef Str stem = _katakana_stem(entry.norm), base = lit(base_ending)
        cdef Str ending = cut(entry.spelling, _STEM_MARK_BYTES, entry.spelling.size)
        entry.spelling = arena.concat(stem, ending)
        entry.lemma = entry.norm = arena.concat(stem, base)
        entry.lemma_reading = _reading(arena, stem, base)
        entry.reading = entry.pronunciation = _reading(arena, stem, ending)
        if ends_with(entry.reading, lit(_VOLITIONAL)):
            entry.pronunciation = arena.concat(without_last(entry.reading, 1), lit(_LONG_VOWEL))
        if self._has_goshu:
            entry.goshu = lit(_MIXED_ORIGIN)
        return 0
