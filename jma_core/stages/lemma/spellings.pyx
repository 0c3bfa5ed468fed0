"""The plain form of a spelling, and the forms of a reading."""

from cpython.unicode cimport Py_UNICODE_ISALNUM, Py_UNICODE_ISALPHA
from libc.stdint cimport uint32_t

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.scripts cimport has_kanji, is_kana
from ...base.sounds cimport (
    in_katakana, narrowed, with_gemination, with_half_voicing, with_long_vowels, with_voicing,
)
from ...base.strings cimport (
    Str, count_chars, cut, either, ends_with, find, first_char, next_char, put_char, same,
    starts_with, to_python, without_last,
)
from ...lattice.entry cimport EntryC
from .weights cimport ListingC, ListingsC

import re
from unicodedata import category, normalize

cdef object _without_selectors = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]").sub


cdef Str normalized(Arena arena, Str text) except *:
    cdef Str plain = narrowed(arena, text)
    return plain if plain.data != NULL else arena.of_python(normalize("NFKC", to_python(text)))


cdef Str plain_spelling(Arena arena, Str surface) except *:
    """Half-width kana widened, full-width Latin narrowed, and variation selectors dropped."""
    cdef Str usual = narrowed(arena, surface)
    if usual.data != NULL:
        return usual
    cdef str written = to_python(surface)
    cdef str plain = _without_selectors("", normalize("NFKC", written))
    # ① and ㌔ are words of their own, not a digit and two kana.
    if not plain or category(written[:1]) in ("No", "Nl", "So") and written != "℃":
        return surface
    return arena.of_python(plain)


cdef Str widened(Arena arena, Str surface) except *:
    cdef Py_ssize_t at, n_narrow = 0
    cdef uint32_t code
    for at in range(surface.size):
        n_narrow += c'!' <= surface.data[at] <= c'~'
    if not n_narrow:
        return surface
    cdef char* start = <char*>arena.alloc(surface.size + 2 * n_narrow)
    cdef char* stop = start
    at = 0
    while at < surface.size:
        code = next_char(surface, &at)
        stop = put_char(stop, code + 0xFEE0 if 0x21 <= code <= 0x7E else code)
    return Str(start, stop - start)


cdef bint is_alphabetic(Str text, bint or_numeric) noexcept:
    cdef Py_ssize_t at = 0
    cdef Py_UCS4 code
    while at < text.size:
        code = <Py_UCS4>next_char(text, &at)
        if not (Py_UNICODE_ISALNUM(code) if or_numeric else Py_UNICODE_ISALPHA(code)):
            return False
    return text.size > 0


cdef Py_ssize_t _n_shared_bytes(Str left, Str right) noexcept:
    cdef Py_ssize_t at = 0, other_at = 0, n_shared = 0
    while at < min(left.size, right.size) and next_char(left, &at) == next_char(right, &other_at):
        n_shared = at
    return n_shared


cdef int inflect(Arena arena, ListingsC* listings, Str surface, const EntryC* entry) except -1:
    """Turns readings that end in a word's base form into ones that end in `surface`."""
    cdef Str base = either(entry.lemma, surface)
    cdef Py_ssize_t n_shared = _n_shared_bytes(base, surface)
    cdef Str old = in_katakana(arena, cut(base, n_shared, base.size))
    cdef Str new = in_katakana(arena, cut(surface, n_shared, surface.size))
    cdef ListingC listing
    cdef int index, n_kept = 0
    if same(entry.inflection_type, utf8("カ行変格")):
        old, new = utf8("クル"), entry.reading
    for index in range(listings.size):
        listing = listings.items[index]
        if ends_with(listing.reading, old):
            listing.reading.size -= old.size
            listings.items[n_kept] = ListingC(arena.concat(listing.reading, new), listing.source)
            n_kept += 1
    listings.size = n_kept
    return 0


cdef Str base_reading(Arena arena, Str surface, Str reading, const EntryC* entry) except *:
    """Works out the reading of a word's base form from that of `surface`."""
    if not entry.inflection_form.size:
        return either(entry.lemma_reading, reading)
    cdef Str base = either(entry.lemma, surface), kind = entry.inflection_type
    cdef Py_ssize_t at = find(surface, utf8("来"))
    cdef Str ending = utf8("クル")
    if at < 0 or not (starts_with(kind, utf8("カ変")) or starts_with(kind, utf8("カ行変格"))):
        at = _n_shared_bytes(surface, base)
        ending = in_katakana(arena, cut(base, at, base.size))
    return arena.concat(without_last(reading, count_chars(cut(surface, at, surface.size))), ending)


cdef int sound_changes(Arena arena, Str reading, Str* forms) except -1:
    """Writes the forms that a reading may take in a compound, its own first, and counts them."""
    cdef Str onset
    cdef int index, n_forms = 0
    for index in range(3):
        onset = reading
        if index:
            onset = with_voicing(arena, onset) if index == 1 else with_half_voicing(arena, onset)
        if not index or first_char(onset) != first_char(reading):
            forms[n_forms], forms[n_forms + 1] = onset, with_gemination(arena, onset)
            n_forms += 1 + (forms[n_forms + 1].data != onset.data)
    return n_forms


cdef Str pronunciation_of(Arena arena, Str surface, Str reading) except *:
    """Kana that end a word are not run into the vowel before: 思う is オモウ."""
    cdef Str stem = without_last(reading, 1)
    if has_kanji(surface) and ends_with(surface, utf8("う")):
        return arena.concat(with_long_vowels(arena, stem), cut(reading, stem.size, reading.size))
    return reading if is_kana(surface) else with_long_vowels(arena, reading)
