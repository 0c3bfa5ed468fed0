"""Reads a word in Latin letters: from the list, by its parts, by letter, as romaji, or by guess."""

from libc.stdint cimport uint32_t

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.sounds cimport with_long_vowels
from ...base.strings cimport (
    Str, cut, first_char, has_at, hash_of, lit, next_char, no_str, same,
)
from ...base.table cimport Table
from .guesses cimport GuessC, no_guess, spelled_out
from .lists cimport LATIN_WORD, Lists
from .weights cimport ListingsC

from unicodedata import normalize

from ...base.romaji_table import romaji_rows

cdef enum:
    MAX_LETTERS = 32
    MAX_INITIALS = 4          # capitals that are said as letters even if they could be a word
    MAX_CONSONANTS = 6
    N_LATIN_CODES = 0x180

cdef Arena _MEMORY = Arena()
cdef Table _KANA_OF = Table()  # by a syllable in Hepburn: the address of its kana
cdef Str* _kana
for _written, _hepburn, _ in reversed(romaji_rows()):
    # English words would pass for romaji more often if loans' syllables, such as ti and va, did.
    if not set(_written) & set("ァィゥェォヴン") and _written not in ("テュ", "デュ", "フュ"):
        _kana = <Str*>_MEMORY.alloc(sizeof(Str))
        _kana[0] = _MEMORY.of_python(_written)
        _KANA_OF.put(hash_of(_MEMORY.of_python(_hepburn)), <size_t>_kana)

# Each letter without its accent. A macron becomes the second vowel that it stands for.
cdef Str _PLAIN[N_LATIN_CODES]
_LONG = {"ō": "ou", "ô": "ou", "Ō": "Ou", "ū": "uu"}
for _letter in map(chr, range(N_LATIN_CODES)):
    _PLAIN[<int>ord(_letter)] = _MEMORY.of_python(_LONG.get(_letter, normalize("NFD", _letter)[0]))


cdef inline bint _is_upper(char letter) noexcept:
    return c'A' <= letter <= c'Z'


cdef inline bint _is_lower(char letter) noexcept:
    return c'a' <= letter <= c'z'


cdef inline bint _is_letter(uint32_t code) noexcept:
    return c'a' <= code | 32 <= c'z' or 0xC0 <= code <= 0x17F and code not in (0xD7, 0xF7)


cdef bint is_latin(Str surface) noexcept:
    return _is_letter(first_char(surface))


cdef Str _in_case(Arena arena, Str word, bint is_upper) except *:
    cdef char* letters = <char*>arena.alloc(word.size)
    cdef Py_ssize_t at
    for at in range(word.size):
        letters[at] = word.data[at]
        if _is_lower(letters[at]) if is_upper else _is_upper(letters[at]):
            letters[at] ^= 32
    return Str(letters, word.size)


cdef Str _listed(Lists lists, Str spelling) noexcept:
    cdef ListingsC listings
    lists.find(spelling, &listings)
    is_found = listings.size and listings.items[0].source == LATIN_WORD
    return listings.items[0].reading if is_found else no_str()


cdef Str listed_latin(Arena arena, Lists lists, Str surface) except *:
    """The list is in lower case, but for capitals that are said in another way: IT, NASA."""
    cdef Str reading = _listed(lists, surface), upper = _in_case(arena, surface, True)
    cdef Py_ssize_t at
    cdef bint is_short = surface.size < MAX_INITIALS and same(surface, upper)
    for at in range(surface.size):
        is_short &= _is_upper(surface.data[at])
    if not is_latin(surface):  # 5G is listed, and 5g is a weight
        return reading
    if not reading.size and not is_short:
        reading = _listed(lists, _in_case(arena, surface, False))
    return reading if reading.size else _listed(lists, upper)


cdef GuessC read_latin(Arena arena, Lists lists, Str surface) except *:
    cdef Str word = surface, reading
    cdef Py_ssize_t at, n_alike = 0
    for at in range(surface.size):
        n_alike += surface.data[at] == surface.data[0] and _is_lower(surface.data[0])
    if surface.size > 2 * MAX_LETTERS or n_alike == surface.size > 1:  # www is laughter
        return no_guess()
    for at in range(surface.size):
        if surface.data[at] & 0x80:
            word = _without_accents(arena, surface)
            break
    reading = listed_latin(arena, lists, word)
    if not reading.size:
        return _by_parts(arena, lists, word)
    is_spelled = same(reading, spelled_out(arena, _in_case(arena, word, True)))
    return GuessC(reading, reading, utf8("記号") if is_spelled else utf8("外"))


cdef Str _without_accents(Arena arena, Str word) except *:
    cdef Str letter, plain = lit("")
    cdef Py_ssize_t start, at = 0
    cdef uint32_t code
    while at < word.size:
        start = at
        code = next_char(word, &at)
        letter = lit("'") if code == ord("’") else cut(word, start, at)
        if not 0x300 <= code <= 0x36F:
            plain = arena.concat(plain, _PLAIN[code] if code < N_LATIN_CODES else letter)
    return plain


cdef GuessC _by_parts(Arena arena, Lists lists, Str word) except *:
    """Cuts a word at its first hyphen or change of case: e-Tax, WebGL, XMLParser."""
    cdef Py_ssize_t at, stop = 0, start = 0
    cdef const char* letters = word.data
    for at in range(word.size - 1, -1, -1):
        if letters[at] in (c'-', c'_', c"'", c'&') and 0 < at < word.size - 1:
            stop, start = at, at + 1
        elif not (_is_upper(letters[at]) or _is_lower(letters[at])):
            return no_guess()
        elif at and _is_upper(letters[at]) and (
            _is_lower(letters[at - 1])
            or at + 2 < word.size and _is_lower(letters[at + 1]) and _is_upper(letters[at - 1])
        ):
            stop = start = at
    if not stop and word.size > 2 and letters[word.size - 1] == c's':  # NFTs
        if _is_upper(letters[word.size - 2]):
            return _joined(arena, read_latin(arena, lists, cut(word, 0, word.size - 1)), _S)
    if not stop:
        return _read_plain(arena, lists, word)
    cdef Str rest = cut(word, start, word.size)
    cdef GuessC first = read_latin(arena, lists, cut(word, 0, stop))
    if letters[stop] == c'&':
        first = _joined(arena, first, GuessC(utf8("アンド"), utf8("アンド"), utf8("外")))
    is_possessive = letters[stop] == c"'" and same(rest, lit("s"))
    return _joined(arena, first, _S if is_possessive else read_latin(arena, lists, rest))


cdef GuessC _S = GuessC(utf8("ズ"), utf8("ズ"), utf8("外"))


cdef GuessC _joined(Arena arena, GuessC first, GuessC second) except *:
    if not (first.reading.size and second.reading.size):
        return no_guess()
    return GuessC(
        arena.concat(first.reading, second.reading),
        arena.concat(first.pronunciation, second.pronunciation),
        first.goshu if same(first.goshu, second.goshu) else utf8("外"),
    )


cdef GuessC _read_plain(Arena arena, Lists lists, Str word) except *:
    cdef Str lower = _in_case(arena, word, False), upper = _in_case(arena, word, True), reading
    cdef Py_ssize_t at, n_vowels = 0
    for at in range(word.size):
        n_vowels += lower.data[at] in b"aiueoy"
    if word.size == 1 or not n_vowels or same(word, upper) and (
        word.size <= MAX_INITIALS or 4 * n_vowels < word.size + 1 and word.size <= MAX_CONSONANTS
    ):
        reading = spelled_out(arena, upper) if word.size <= MAX_CONSONANTS else no_str()
        return GuessC(reading, reading, utf8("記号")) if reading.size else no_guess()
    reading = _as_romaji(arena, lower)
    if reading.size:
        return GuessC(reading, with_long_vowels(arena, reading), utf8("和"))
    reading = lists.letters.spell(lower, arena)
    return GuessC(reading, reading, utf8("外")) if reading.size else no_guess()


cdef Str _as_romaji(Arena arena, Str word) except *:
    """Returns None unless the whole word is in Hepburn."""
    cdef Py_ssize_t size, at = 0
    cdef Str sound, reading = no_str()
    cdef const Str* syllable = NULL
    cdef char letter, following
    while at < word.size:
        letter, following = word.data[at], word.data[at + 1] if at + 1 < word.size else 0
        for size in range(min(3, word.size - at), 0, -1):
            syllable = <const Str*>_KANA_OF.pointer(hash_of(cut(word, at, at + size)))
            if syllable != NULL:
                break
        if syllable != NULL:
            sound = syllable[0]
        elif not at:
            return no_str()
        elif letter == c'n' or letter == c'm' and following in b"bpm":
            sound = utf8("ン")
        elif letter == following and letter in b"kstp" or has_at(word, at, lit("tch")):
            sound = utf8("ッ")
        elif letter == c'h' and word.data[at - 1] == c'o':  # Ohtani
            sound = utf8("オ")
        else:
            return no_str()
        reading, at = arena.concat(reading, sound), at + size
    return reading
