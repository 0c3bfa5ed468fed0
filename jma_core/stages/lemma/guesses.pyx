"""Guesses the reading and the origin of a word that the dictionary lacks."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.scripts cimport has_kanji, is_kana
from ...base.sounds cimport in_katakana, with_long_vowels
from ...base.strings cimport (
    Str, count_chars, cut, either, ends_with, find, has_at, next_char, no_str, same,
    starts_with,
)
from ...lattice.entry cimport EntryC
from .spellings cimport MAX_SOUND_CHANGES, sound_changes
from .weights cimport ListingsC, ModelTables

from .data_files import data_rows

cdef enum:
    MAX_INITIALS = 5

cdef Arena _MEMORY = Arena()
cdef Str _LETTER_NAMES[26]
for _letter, _name in data_rows("letters.tsv"):
    _LETTER_NAMES[<int>ord(_letter) - c'A'] = _MEMORY.of_python(_name)


cdef GuessC no_guess() noexcept:
    return GuessC(no_str(), no_str(), no_str())


cdef Str spelled_out(Arena arena, Str capitals) except *:
    """Returns an initialism's letters by name, or None."""
    cdef Str reading = no_str()
    cdef Py_ssize_t at
    for at in range(capitals.size):
        if not c'A' <= capitals.data[at] <= c'Z':
            return no_str()
        reading = arena.concat(reading, _LETTER_NAMES[capitals.data[at] - c'A'])
    return reading


cdef Str _first_of(const ListingsC* listings, char source) noexcept:
    cdef int index
    for index in range(listings.size):
        if listings.items[index].source == source:
            return listings.items[index].reading
    return no_str()


cdef GuessC guess_reading(Arena arena, ModelTables model, Str surface) except *:
    """Reads a word character by character."""
    cdef Str character, sound = no_str(), reading, pronunciation = no_str()
    cdef ListingsC listings
    cdef Py_ssize_t start, at = 0
    if is_kana(surface):
        reading = in_katakana(arena, surface)
        return GuessC(reading, reading, utf8("外") if same(reading, surface) else utf8("和"))
    reading = spelled_out(arena, surface) if surface.size <= MAX_INITIALS else no_str()
    if reading.size:
        return GuessC(reading, reading, utf8("記号"))
    if not has_kanji(surface) or count_chars(surface) > MAX_GUESSED_CHARS:
        return no_guess()
    while at < surface.size:
        start = at
        next_char(surface, &at)
        character = cut(surface, start, at)
        if not (start and same(character, utf8("々"))):
            model.listed(character, &listings)
            sound = either(_first_of(&listings, c'O'), _first_of(&listings, c'K'))
            if not sound.size and not (is_kana(character) or same(character, utf8("ー"))):
                return no_guess()
            sound = either(sound, in_katakana(arena, character))
        reading = arena.concat(reading, sound)
        pronunciation = arena.concat(pronunciation, with_long_vowels(arena, sound))
    return GuessC(reading, pronunciation, guess_goshu(arena, model, surface, reading))


cdef GuessC joined(Arena arena, const EntryC** pieces, Py_ssize_t n_pieces) except *:
    cdef GuessC whole = no_guess()
    cdef const EntryC* piece
    cdef Py_ssize_t index
    for index in range(n_pieces):
        piece = pieces[index]
        whole.reading = arena.concat(whole.reading, piece.reading)
        whole.pronunciation = arena.concat(
            whole.pronunciation, either(piece.pronunciation, piece.reading)
        )
        if piece.goshu.size == 3 and find(utf8("和漢外混"), piece.goshu) >= 0:
            whole.goshu = piece.goshu if same(
                piece.goshu, either(whole.goshu, piece.goshu)
            ) else utf8("混")
    whole.goshu = either(whole.goshu, either(pieces[0].goshu, utf8("和")))
    return whole


cdef Str guess_goshu(Arena arena, ModelTables model, Str surface, Str reading) except *:
    """漢 if every character has a Chinese reading, 混 if one at an end has, and else 和."""
    cdef Py_ssize_t n_chars = min(count_chars(surface), MAX_GUESSED_CHARS), start, place, at = 0
    cdef Py_ssize_t offset
    cdef Str forms[MAX_SOUND_CHANGES]
    cdef ListingsC listings
    cdef int which, form
    cdef bint is_mixed = False, has_katakana = False
    # For each byte of the reading, the numbers of characters that can reach it, as bits.
    cdef unsigned long long* reached = <unsigned long long*>arena.alloc(8 * (reading.size + 1))
    memset(reached, 0, 8 * (reading.size + 1))
    reached[0] = 1
    for place in range(n_chars):
        start = at
        next_char(surface, &at)
        model.listed(cut(surface, start, at), &listings)
        for which in range(listings.size):
            if listings.items[which].source != c'O':
                continue
            for form in range(sound_changes(arena, listings.items[which].reading, forms)):
                for offset in range(reading.size):
                    if reached[offset] >> place & 1 and has_at(reading, offset, forms[form]):
                        reached[offset + forms[form].size] |= 2ULL << place
                # One kana matches by chance too often to count.
                is_mixed |= count_chars(forms[form]) > 1 and (
                    place == 0 and starts_with(reading, forms[form])
                    or place == n_chars - 1 and ends_with(reading, forms[form])
                )
    if reached[reading.size] >> n_chars & 1:
        return utf8("漢")
    at = 0
    while at < surface.size:
        has_katakana |= next_char(surface, &at) - <uint32_t>0x30A1 <= 0x30F4 - 0x30A1
    if has_katakana:
        return utf8("混") if has_kanji(surface) else utf8("外")
    return utf8("混") if is_mixed and n_chars > 1 else utf8("和")
