"""Works out the entry of a token that is made of several: a compound, or a long unit."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memchr

from ..base.arena cimport Arena
from ..base.buffer cimport prefetch
from ..base.literals cimport utf8
from ..base.scripts cimport is_kana, katakana_of
from ..base.strings cimport (
    Str, cut, either, hash_of, last_char, lit, next_char, no_str, put, put_char, same, starts_with,
    without_last,
)
from ..base.table cimport Table, mix
from ..lattice.entry cimport EntryC, kept_entry
from ..lattice.tokens cimport Tokens, TokenSpanC

from ..lattice.entry import UNIVERSAL_POS

cdef enum:
    MAX_KEPT_BYTES = 1 << 22

# EntryC's strings, in its order. A joined entry's spelling is its surface.
_STRINGS = (
    "feature", "tag", "pos_code", "lemma", "norm", "reading", "pronunciation", "lemma_reading",
    "goshu", "inflection_type", "inflection_form", "surface",
)
cdef int PROPN = UNIVERSAL_POS.index("PROPN"), NUM = UNIVERSAL_POS.index("NUM")
cdef int CONTENT_POS = sum([1 << UNIVERSAL_POS.index(pos) for pos in ("NOUN", "VERB", "ADJ")])


cdef struct PartC:
    EntryC entry
    Str surface


cdef inline Str _sound(Arena arena, Str sound, const PartC* part, bint is_long_unit) except *:
    cdef Py_ssize_t at = 0
    cdef char* start
    cdef char* stop
    if sound.data != NULL:
        return sound
    if not is_kana(part.surface):
        # The dot in a name is silent.
        return lit("") if is_long_unit and same(part.surface, utf8("・")) else sound
    start = stop = <char*>arena.alloc(part.surface.size)
    while at < part.surface.size:
        stop = put_char(stop, katakana_of(next_char(part.surface, &at)))
    return Str(start, stop - start)


cdef Str _concat(Arena arena, const Str* pieces, Py_ssize_t n_pieces) except *:
    """Half a reading would mislead, so a string that lacks a piece is None."""
    cdef Py_ssize_t at, size = 0
    for at in range(n_pieces):
        if pieces[at].data == NULL:
            return no_str()
        size += pieces[at].size
    cdef char* stop = <char*>arena.alloc(size)
    for at in range(n_pieces):
        stop = put(stop, pieces[at])
    return Str(stop - size, size)


cdef Str inflected_norm(Arena arena, const EntryC* entry, Str surface) except *:
    """The lexeme with the surface's ending, so that おいしさ and 美味しさ come out alike."""
    cdef Str stem = without_last(entry.lemma, 1)
    if not (stem.size and starts_with(surface, stem)):
        return surface
    if last_char(entry.lemma) != last_char(entry.norm):
        return surface
    return arena.concat(without_last(entry.norm, 1), cut(surface, stem.size, surface.size))


cdef inline Str _norm(Arena arena, const PartC* part, bint is_head, const RecipeC* recipe) except *:
    cdef const EntryC* entry = &part.entry
    if entry.inflection_type.size and not (is_head and recipe.tag.inflects):
        if recipe.is_long_unit and CONTENT_POS >> recipe.tag.pos & 1:
            return inflected_norm(arena, entry, part.surface)
        return part.surface
    if recipe.is_long_unit and entry.pos == NUM:
        return part.surface
    if recipe.is_long_unit and starts_with(entry.inflection_type, utf8("サ行変格")):
        return either(entry.lemma, part.surface)  # 勉強する, not 勉強為る
    return either(entry.norm, part.surface)


cdef Str _goshu(const PartC* parts, Py_ssize_t n_parts, int pos) noexcept:
    cdef Str goshu = parts[0].entry.goshu
    cdef bint has_name = False
    cdef Py_ssize_t at
    for at in range(n_parts):
        if parts[at].entry.goshu.data == NULL:
            return no_str()
        has_name |= same(parts[at].entry.goshu, utf8("固"))
        if not same(parts[at].entry.goshu, goshu):
            goshu = utf8("混")
    return utf8("固") if has_name and pos == PROPN else goshu


cdef inline char* _put_field(char* output, Str field) noexcept:
    """Writes a CSV field and a comma, in at most 2 × its size + 3 bytes."""
    cdef Py_ssize_t at
    if memchr(field.data, c",", field.size) or memchr(field.data, c'"', field.size):
        output = put_char(output, c'"')
        for at in range(field.size):
            output = put(output, lit('""') if field.data[at] == c'"' else Str(field.data + at, 1))
        return put(output, lit('",'))
    return put_char(put(output, field), c",")


cdef inline Str _next_level(Str* tag, bint is_last) noexcept:
    """Takes a level off the front of a tag, which is None once it is spent."""
    cdef Str level = tag[0]
    if tag.data == NULL:
        return lit("*")
    cdef const char* dash = <const char*>memchr(tag.data, c"-", 0 if is_last else tag.size)
    if dash == NULL:
        tag[0] = no_str()
        return level
    level.size = dash - tag.data
    tag[0] = Str(dash + 1, tag.size - level.size - 1)
    return level


@cython.final
cdef class Joiner:
    """Threads may share one: it keeps the GIL while it uses its memory."""

    def __cinit__(self, profile):
        self._profile, self._n_tag_columns = profile, profile.tag_columns
        self._has_pronunciation = "pronunciation" in profile.columns
        values, places = bytearray(profile.n_columns), list(profile.columns.values())
        for name, column in profile.columns.items():
            # A column that holds several values has a syntax of its own.
            if name in _STRINGS and places.count(column) == 1:
                values[column] = _STRINGS.index(name)
        self._column_values = bytes(values)
        self._tags, self._scratch, self._memory, self._joined = Arena(), Arena(), Arena(), Table()

    cdef TagC tag(self, str name) except *:
        """Its strings last as long as the joiner."""
        code, pos = self._profile.describe_tag(name)
        return TagC(
            self._tags.of_python(name), self._tags.of_python(code), UNIVERSAL_POS.index(pos), True
        )

    cdef int32_t join(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t n_parts, const RecipeC* recipe
    ) except 0:
        """Returns the value for TokenSpanC.entry. Of one part, only the tag changes."""
        cdef const TokenSpanC* spans = tokens.spans + first
        cdef uint64_t key = recipe.key
        cdef Py_ssize_t at
        cdef EntryC entry
        for at in range(n_parts):
            if spans[at].entry < 0:
                key = mix(key, tokens.made_up(spans[at].entry).key)
            elif spans[at].entry < tokens.entries.first_user_entry:
                key = mix(key, spans[at].entry)
            else:
                # Its id holds in one lexicon only. Reading it first may run Python, and so threads.
                tokens.values_at(first + at, &entry)
                key = mix(mix(key, hash_of(entry.feature)), hash_of(entry.reading))
            key = mix(key, <uint64_t>(spans[at].end - spans[0].start))
        for at in range(spans[0].start, spans[n_parts - 1].end if n_parts > 1 else 0):
            key = mix(key, <Py_UCS4>tokens.text[at])
        cdef const EntryC* kept = <const EntryC*>self._joined.pointer(key)
        if kept == NULL:
            if self._memory.n_bytes > MAX_KEPT_BYTES:
                self._memory, self._joined = Arena(), Table()
            self._scratch.clear()
            self._make(tokens, first, n_parts, recipe, &entry)
            kept = kept_entry(self._memory, &entry, True)
            self._joined.put(key, <size_t>kept)
        prefetch(&kept.key)  # which is what the next reader asks for
        return tokens.borrow_entry(kept, self._memory)

    cdef int _make(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t n_parts, const RecipeC* recipe,
        EntryC* joined,
    ) except -1:
        tokens.values_at(first + n_parts - 1, joined)
        joined.tag, joined.pos_code, joined.pos = recipe.tag.name, recipe.tag.code, recipe.tag.pos
        if n_parts == 1:
            joined.feature = self._retagged_feature(joined.feature, joined.tag)
            return 0

        cdef Arena arena = self._scratch
        cdef const TokenSpanC* spans = tokens.spans + first
        cdef PartC* parts = <PartC*>arena.alloc(n_parts * sizeof(PartC))
        cdef Str* pieces = <Str*>arena.alloc(2 * n_parts * sizeof(Str))
        cdef Py_ssize_t at, n_pieces = 0, head = recipe.head
        cdef const PartC* last = parts + head
        joined.accent, joined.is_user = -1, False
        for at in range(n_parts):
            tokens.values_at(first + at, &parts[at].entry)
            parts[at].surface = arena.of_span(tokens.text, spans[at].start, spans[at].end)
            joined.is_unknown |= parts[at].entry.is_unknown
        joined.spelling = arena.of_span(tokens.text, spans[0].start, spans[n_parts - 1].end)
        # The last word of における inflects, but the whole does not.
        cdef bint is_frozen = last.entry.inflection_type.size and not recipe.tag.inflects
        joined.lemma = arena.concat(
            arena.of_span(tokens.text, spans[0].start, spans[head].start),
            last.surface if is_frozen else either(last.entry.lemma, last.surface),
        )
        for at in range(head + 1):
            if at and spans[at].start > spans[at - 1].end:
                pieces[n_pieces] = lit(" ")
                n_pieces += 1
            pieces[n_pieces] = _norm(arena, parts + at, at == head, recipe)
            n_pieces += 1
        joined.norm = _concat(arena, pieces, n_pieces)

        for at in range(n_parts):
            pieces[at] = _sound(
                arena, parts[at].entry.pronunciation, parts + at, recipe.is_long_unit
            )
        joined.pronunciation = (
            _concat(arena, pieces, n_parts) if self._has_pronunciation else no_str()
        )
        for at in range(n_parts):
            pieces[at] = _sound(arena, parts[at].entry.reading, parts + at, recipe.is_long_unit)
        joined.reading = _concat(arena, pieces, n_parts)
        # Inside a long unit a word keeps its changed sound: the ガイシャ of 株式会社.
        if not recipe.is_long_unit or last.entry.inflection_type.size and not is_frozen:
            pieces[head] = last.entry.lemma_reading
        joined.lemma_reading = _concat(arena, pieces, head + 1)

        joined.goshu = _goshu(parts, head + 1, joined.pos)
        joined.inflection_type = last.entry.inflection_type
        if is_frozen:
            joined.inflection_type = joined.inflection_form = no_str()
        joined.feature = self._feature(joined)
        joined.spelling = no_str()
        return 0

    cdef Str _feature(self, const EntryC* entry) except *:
        """The dictionary's own columns, with * in those that cannot be joined."""
        cdef const Str* strings = <const Str*>entry
        cdef const uint8_t* values = self._column_values
        cdef Py_ssize_t column, size = 2 * entry.tag.size
        cdef Str level, tag = entry.tag
        for column in range(len(self._column_values)):
            size += 5 + (2 * strings[values[column]].size if values[column] else 0)
        cdef char* start = <char*>self._scratch.alloc(size)
        cdef char* stop = start
        for column in range(len(self._column_values)):
            level = _next_level(&tag, column >= self._n_tag_columns - 1)
            if values[column] and strings[values[column]].size:
                stop = _put_field(stop, strings[values[column]])
            elif level.size == 1 and level.data[0] == c"*":
                stop[0], stop[1] = c"*", c","
                stop += 2
            else:
                stop = _put_field(stop, level)
        return Str(start, stop - start - 1)

    cdef Str _retagged_feature(self, Str feature, Str tag) except *:
        cdef char* start = <char*>self._scratch.alloc(
            feature.size + 2 * tag.size + 5 * self._n_tag_columns
        )
        cdef char* stop = start
        cdef Py_ssize_t column, at = 0
        for column in range(self._n_tag_columns):
            stop = _put_field(stop, _next_level(&tag, column == self._n_tag_columns - 1))
            while at < feature.size and feature.data[at] != c",":
                at += 1
            at += 1
        if at >= feature.size:
            return Str(start, stop - start - 1)
        return Str(start, put(stop, Str(feature.data + at, feature.size - at)) - start)
