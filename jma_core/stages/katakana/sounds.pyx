"""How much a katakana word sounds like an English one.

Both are spelled in one rough alphabet of sounds, and compared by a weighted edit distance.
Lower-case letters are as in romaji. The rest:

    S sh    C ch    T ts    J j    : a long vowel
    U O I   a vowel that Japanese adds after a consonant (ス, ト, チ) or a vowel (エイ, オウ)
    A       the a of アイ, which English often writes as i alone
    K       ch, which may be k or sh      G  g before e or i      D  th
    R H E   r, gh and e that may be silent                        Z  a final s or the d of -ed

Katakana models store English words in this alphabet, so a change to it needs a new format version.
"""

from libc.stdint cimport uint8_t

from .codes cimport DOT, N_CODES

import functools
import re
import unicodedata

from ...base.kana import to_katakana
from .codes import encode

_ROWS = {
    "": "アイウエオ", "k": "カキクケコ", "g": "ガギグゲゴ", "s": "サ_スセソ", "z": "ザ_ズゼゾ",
    "t": "タ__テト", "d": "ダ__デド", "n": "ナニヌネノ", "h": "ハヒ_ヘホ", "b": "バビブベボ",
    "p": "パピプペポ", "m": "マミムメモ", "y": "ヤ_ユ_ヨ", "r": "ラリルレロ", "w": "ワヰ_ヱヲ",
    "S": "_シ___", "J": "_ジ___", "C": "_チ___", "T": "__ツ__", "f": "__フ__", "v": "ヷヸヴヹヺ",
}
_KANA = {
    kana: consonant + vowel
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row, "aiueo")
    if kana != "_"
} | {"ヂ": "Ji", "ヅ": "zu", "ヵ": "ka", "ヶ": "ke", "ン": "n", "ッ": "", "ー": ":"}
_SMALL = dict(zip("ァィゥェォャュョヮ", ["a", "i", "u", "e", "o", "ya", "yu", "yo", "wa"]))

_ENGLISH_RULES = [
    (re.compile(pattern), sounds)
    for pattern, sounds in [
        ("[^a-z]", ""),
        # Spellings that say little of their sound.
        ("^on(?=e$|ce$|e[^rs])", "wan"), ("^eye", "i"), ("^isl", "il"), ("^of$", "ov"),
        ("^u(?=[^aeioump][aeiou])(?!n[aeou])", "yu"), ("i?ew|^eu|(?<=q)ueue", "yu"),
        ("air", "ear"), ("(?<![ae])igh", "i"),
        # Silent letters.
        ("^[kgp](?=n)|^p(?=s)|^w(?=r)|(?<=m)[bn]$|(?<=i)g(?=n(?:|s|e[dr]s?|ing|ment)$)", ""),
        ("(?<=[^aeiou])le$", "l"), ("(?<=s)[ct](?=l$|m|en$)", ""), ("(?<=[gq])ue$", ""),
        # Consonants.
        ("(?<=.)(?:ss|[stc])i(?=[ao])|sh|sch(?![eo])", "S"), ("tch|t(?=ur[ea])", "C"),
        ("ch", "K"), ("ph", "f"), ("th", "D"), ("(?<=.)gh", "H"), ("wh", "Hw"),
        ("^rh|rrh", "r"), ("dg|j", "J"), ("s?c(?=[eiy])", "s"), ("c[ckq]?|q", "k"), ("x", "ks"),
        ("tz|ts(?![aeio])", "T"), ("gg?(?=[eiy])", "G"),
        # Vowels, and what fades after them.
        ("oo", "u"), ("ee|ea(?!r)", "e:"), ("(?<=[aeiouy][^aeiou])e(?=[^aeiour:].)", "E"),
        (r"([^k])\1", r"\1"), ("y(?![aeiouE])", "i"), ("(?<=[aeo])w(?![aeiouE])", "u"),
        ("r(?![aeiouyE])|re(?=s?$)|(?<=[ao])l(?=[kmf])", "R"), ("l", "r"),
        ("(?<=[aeiou])h(?![aeiouE])|^h(?=o)", "H"), ("(?<=..)e(?=[sd]?$)", "E"),
        ("(?<=..)s$|(?<=E)d$", "Z"),
    ]
]
_AS_WRITTEN = bytes.maketrans(b"UOIA", b"EEia")
_LETTER_NAMES = dict(zip(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "エー ビー シー ディー イー エフ ジー エイチ アイ ジェー ケー エル エム エヌ オー ピー キュー "
    "アール エス ティー ユー ブイ ダブリュー エックス ワイ ゼット".split(),
))

# The cost of hearing an English sound (the key) as each of some Japanese ones.
_NEAR_SOUNDS = {
    "a": {"A": 0, "e": 0.1, "o": 0.2}, "e": {"i": 0.1, "I": 0.1, "a": 0.2},
    "i": {"I": 0, "a": 0.2, "y": 0.2}, "o": {"O": 0, "a": 0.15, "u": 0.15, "U": 0.15},
    "u": {"U": 0, "a": 0.1, "w": 0.1}, ":": {"a": 0.1, "i": 0.1},
    "E": {"e": 0, "U": 0, "O": 0, "I": 0, "i": 0.1, "a": 0.2},
    "R": {"r": 0, ":": 0, "a": 0.05},
    "y": {"i": 0.1, "I": 0.1}, "w": {"u": 0.05, "U": 0.1, "v": 0.3, "b": 0.5},
    "s": {"S": 0.1, "z": 0.15, "J": 0.2, "C": 0.6, "k": 0.7, "T": 0.6},
    "z": {"J": 0.1, "T": 0.3, "s": 0.4, "C": 0.4}, "S": {"J": 0.15, "C": 0.3, "s": 0.3, "t": 0.4},
    "t": {"C": 0.15, "T": 0.15}, "d": {"J": 0.25, "z": 0.4, "t": 0.6}, "C": {"t": 0.3},
    "T": {"t": 0.4, "C": 0.3}, "v": {"b": 0, "w": 0.5, "f": 0.6}, "b": {"v": 0.3},
    "f": {"h": 0.3}, "h": {"f": 0.15}, "m": {"n": 0.3}, "k": {"g": 0.6},
    "J": {"z": 0.3, "y": 0.4, "h": 0.6}, "K": {"C": 0, "k": 0.05, "S": 0.1, "h": 0.3},
    "G": {"g": 0, "J": 0, "z": 0.2}, "D": {"s": 0, "z": 0, "S": 0, "J": 0.1, "t": 0.1, "C": 0.1},
    "H": {"h": 0, "f": 0, "g": 0.1, ":": 0}, "Z": {"s": 0, "z": 0, "d": 0.1, "t": 0.2},
}
# The cost of a sound that the other side lacks. For a consonant it is 1.
_UNHEARD = dict.fromkeys("aeiou", 0.3) | {
    "R": 0.15, "H": 0.1, "E": 0.02, "Z": 0.35, "y": 0.4, "w": 0.5, "h": 0.6, ":": 0.05,
}
_UNWRITTEN = dict.fromkeys("aeo", 0.35) | {
    "i": 0.2, "u": 0.25, "U": 0.02, "O": 0.05, "I": 0.05, ":": 0.08, "y": 0.15, "w": 0.4,
    "A": 0.08,
}

cdef float SWAP[128][128]
cdef float UNHEARD[128]
cdef float UNWRITTEN[128]
cdef uint8_t KANA_SOUNDS[N_CODES][2]        # a consonant and a vowel; either may be 0
cdef bint IS_SMALL[N_CODES]


cdef _fill_tables():
    for kana, sounds in (_KANA | _SMALL).items():
        code = ord(kana) - 0x30A0
        IS_SMALL[code] = kana in _SMALL
        for sound in sounds:
            KANA_SOUNDS[code][sound in "aiueo:"] = ord(sound)
    for english in range(128):
        UNHEARD[english] = _UNHEARD.get(chr(english), 1)
        UNWRITTEN[english] = _UNWRITTEN.get(chr(english), 1)
        for japanese in range(128):
            SWAP[english][japanese] = 0 if english == japanese else 1.3
    for vowel in "aeiou":
        for other in "aeiouAUOI:".replace(vowel, ""):
            SWAP[ord(vowel)][ord(other)] = 0.1 if other == ":" else 0.3
    for sound, costs in _NEAR_SOUNDS.items():
        for other, cost in costs.items():
            SWAP[ord(sound)][ord(other)] = cost


_fill_tables()


cdef Py_ssize_t hear(const uint8_t* codes, Py_ssize_t n_codes, uint8_t* sounds) noexcept:
    """Writes the sounds of katakana, at most MAX_SOUNDS, and returns how many."""
    cdef Py_ssize_t n = 0, at
    cdef uint8_t consonant, vowel, following
    if 2 * n_codes > MAX_SOUNDS:
        return 0
    for at in range(n_codes):
        consonant, vowel = KANA_SOUNDS[codes[at]][0], KANA_SOUNDS[codes[at]][1]
        if IS_SMALL[codes[at]] and n > 1 and sounds[n - 2] not in b"aeiou:":
            n -= 1
            if sounds[n - 1] in b"SCJ" and consonant == c"y":
                consonant = 0
        elif consonant in b"nm" and n and sounds[n - 1] == c"n":
            n -= 1
        if consonant:
            sounds[n] = consonant
            n += 1
        if vowel:
            sounds[n] = vowel
            n += 1
    for at in range(n):
        consonant, vowel = sounds[at - 1] if at else 0, sounds[at]
        following = sounds[at + 1] if at + 1 < n else 0
        if following != c":" and (
            vowel == c"u" and consonant in b"kgszTfbpmrvSo"
            or vowel == c"a" and following == c"i"
            or vowel == c"o" and consonant in b"td"
            or vowel == c"i" and (consonant in b"CJSe" or consonant == c"k" and following == c"s")
        ):
            sounds[at] -= 32    # to upper case
    return n


def _katakana_sounds(str katakana):
    cdef uint8_t sounds[MAX_SOUNDS]
    cdef bytes codes = encode(to_katakana(unicodedata.normalize("NFKC", katakana)))
    if 0 in codes:
        return b""
    codes = codes.replace(bytes([DOT]), b"")
    return sounds[:hear(codes, len(codes), sounds)]


def sounds_of_english(str word not None):
    sounds = unicodedata.normalize("NFKD", word).lower()
    for pattern, replacement in _ENGLISH_RULES:
        sounds = pattern.sub(replacement, sounds)
    return sounds.encode()


def _english_sounds(str word):
    """The word as it is read and, if it may be an initialism, letter by letter."""
    sounds = sounds_of_english(word)
    if len(word) > 6 or not (word.isupper() or len(word) == 1):
        return (sounds,)
    names = "".join([_LETTER_NAMES.get(letter, "") for letter in word.upper()])
    return sounds, _katakana_sounds(names).translate(_AS_WRITTEN)


cdef object katakana_sounds = functools.lru_cache(1 << 17)(_katakana_sounds)
cdef object english_sounds = functools.lru_cache(1 << 17)(_english_sounds)


cdef float distance(
    const uint8_t* heard, Py_ssize_t n_heard, const uint8_t* written, Py_ssize_t n_written,
    float limit,
) noexcept:
    """Sounds are ASCII, and n_heard <= MAX_SOUNDS. Gives up with `limit` once that is reached."""
    cdef Py_ssize_t at, row
    cdef float costs[MAX_SOUNDS + 1]
    cdef float diagonal, cost, lowest, unheard
    cdef const float* swap
    costs[0] = 0
    for at in range(n_heard):
        costs[at + 1] = costs[at] + UNWRITTEN[heard[at]]
    for row in range(n_written):
        unheard, swap = UNHEARD[written[row]], SWAP[written[row]]
        diagonal = costs[0]
        costs[0] = lowest = cost = diagonal + unheard
        for at in range(n_heard):
            cost = min(
                min(diagonal + swap[heard[at]], costs[at + 1] + unheard),
                cost + UNWRITTEN[heard[at]],
            )
            diagonal, costs[at + 1] = costs[at + 1], cost
            lowest = min(lowest, cost)
        if lowest >= limit:
            return limit
    return min(costs[n_heard], limit)


def compare(str katakana not None, str english not None):
    """Returns the distance (about 1 for each wrong consonant) and the similarity."""
    cdef bytes heard = katakana_sounds(katakana), written
    cdef float found, best = MAX_SOUNDS, size = 0
    cdef const uint8_t* nothing = b""
    for written in <tuple>english_sounds(english):
        if heard and 0 < len(written) <= MAX_SOUNDS:
            found = distance(heard, len(heard), written, len(written), best)
            if found < best:
                best = found
                size = distance(heard, len(heard), nothing, 0, MAX_SOUNDS)
                size += distance(nothing, 0, written, len(written), MAX_SOUNDS)
    return best, max(1 - best / (0.3 + 0.3 * size), 0)


def similarity(str katakana not None, str english not None):
    """From 0 to 1. A loanword and its source nearly always reach 0.6."""
    return compare(katakana, english)[1]
