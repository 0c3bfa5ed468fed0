"""How much a katakana word sounds like an English one.

Both are spelled in one rough alphabet of sounds, and compared by a weighted edit distance.
Lower-case letters are as in romaji. The rest:

    S sh    C ch    T ts    J j    : a long vowel
    U O I   a vowel that Japanese adds after a consonant (ス, ト, チ)
    K       ch, which may be k or sh      G  g before e or i      D  th
    R H E   r, gh and e that may be silent                        Z  a final s or the d of -ed
"""

import functools
import re
import unicodedata

from ..._kana import to_katakana

# Longer spellings are no single word, and match nothing.
cdef enum:
    MAX_SOUNDS = 96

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
_ADDED_VOWEL = re.compile("(?:(?<=[kgszTfbpmrvS])u|(?<=[td])o|(?<=[CJS])i)(?!:)|(?<=k)i(?=s)")

_ENGLISH_RULES = [
    (re.compile(pattern), sounds)
    for pattern, sounds in [
        ("[^a-z]", ""), ("^[kgp](?=n)|^p(?=s)|^w(?=r)|(?<=m)b$|(?<=m)n$|(?<=i)g(?=n$)", ""),
        ("air", "ear"), ("(?<![ae])igh", "ai"), ("(?<=[^aeiou])le$", "l"), ("i?ew", "yu"),
        ("(?<=s)[ct](?=l$|m|en$)", ""),
        ("(?<=.)(?:ss|[stc])i(?=[ao])|sh|sch(?![eo])", "S"), ("tch|t(?=ur[ea])", "C"),
        ("ch", "K"), ("ph", "f"), ("th", "D"), ("(?<=.)gh", "H"), ("wh", "Hw"), ("rh", "r"),
        ("dg|j", "J"),
        ("(?<=[gq])ue$", ""), ("s?c(?=[eiy])", "s"), ("ck|[cq]", "k"), ("x", "ks"),
        ("t[sz]", "T"), (r"(.)\1", r"\1"), ("g(?=[eiy])", "G"), ("y(?![aeiou])", "i"),
        ("(?<=[aeo])w(?![aeiou])", "u"), ("r(?![aeiouy])|re(?=s?$)|(?<=[ao])l(?=[kmf])", "R"),
        ("l", "r"), ("(?<=[aeiou])h(?![aeiou])|^h(?=o)", "H"), ("(?<=..)e(?=[sd]?$)", "E"),
        ("(?<=..)s$|(?<=E)d$", "Z"),
    ]
]
_LETTER_NAMES = dict(zip(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "エー ビー シー ディー イー エフ ジー エイチ アイ ジェー ケー エル エム エヌ オー ピー キュー "
    "アール エス ティー ユー ブイ ダブリュー エックス ワイ ゼット".split(),
))

# The cost of hearing an English sound (the key) as each of some Japanese ones.
_NEAR_SOUNDS = {
    "a": {"e": 0.1, "o": 0.2}, "e": {"i": 0.1, "a": 0.2}, "i": {"I": 0, "a": 0.2, "y": 0.2},
    "o": {"O": 0, "a": 0.15, "u": 0.15, "U": 0.15}, "u": {"U": 0, "a": 0.1, "w": 0.1},
    "E": {"e": 0, "U": 0, "O": 0, "I": 0, "i": 0.1}, "R": {"r": 0, ":": 0, "a": 0.05},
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
    "R": 0.15, "H": 0.1, "E": 0.02, "Z": 0.35, "y": 0.4, "w": 0.5, "h": 0.6,
}
_UNWRITTEN = dict.fromkeys("aeo", 0.35) | {
    "i": 0.2, "u": 0.25, "U": 0.02, "O": 0.05, "I": 0.05, ":": 0.08, "y": 0.15, "w": 0.4,
}

cdef float SWAP[128][128]
cdef float UNHEARD[128]
cdef float UNWRITTEN[128]


cdef _fill_costs():
    for english in range(128):
        UNHEARD[english] = _UNHEARD.get(chr(english), 1)
        UNWRITTEN[english] = _UNWRITTEN.get(chr(english), 1)
        for japanese in range(128):
            SWAP[english][japanese] = 0 if english == japanese else 1.3
    for vowel in "aeiou":
        for other in "aeiouUOI:".replace(vowel, ""):
            SWAP[ord(vowel)][ord(other)] = 0.1 if other == ":" else 0.3
    for sound, costs in _NEAR_SOUNDS.items():
        for other, cost in costs.items():
            SWAP[ord(sound)][ord(other)] = cost


_fill_costs()


def _katakana_sounds(str katakana):
    cdef str sounds = "", small
    for kana in to_katakana(unicodedata.normalize("NFKC", katakana)):
        small = _SMALL.get(kana)
        if small is None:
            sounds += _KANA.get(kana, "?" if kana.isalnum() else "")
        elif len(sounds) > 1 and sounds[len(sounds) - 2] not in "aeiou:":
            sounds = sounds[:len(sounds) - 1]
            sounds += small.lstrip("y") if sounds.endswith(("S", "C", "J")) else small
        else:
            sounds += small
    sounds = sounds.replace("nn", "n").replace("nm", "m")
    return _ADDED_VOWEL.sub(lambda vowel: vowel[0].upper(), sounds).encode()


def _english_sounds(str word):
    """The word as it is read and, if it may be an initialism, letter by letter."""
    sounds = unicodedata.normalize("NFKD", word).lower()
    for pattern, replacement in _ENGLISH_RULES:
        sounds = pattern.sub(replacement, sounds)
    if len(word) > 6 or not (word.isupper() or len(word) == 1):
        return (sounds.encode(),)
    names = "".join([_LETTER_NAMES.get(letter, "") for letter in word.upper()])
    return sounds.encode(), _katakana_sounds(names).replace(b"U", b"E").replace(b"I", b"i")


cdef object katakana_sounds = functools.lru_cache(1 << 17)(_katakana_sounds)
cdef object english_sounds = functools.lru_cache(1 << 17)(_english_sounds)


cdef (float, float) _compare(bytes japanese, bytes english):
    cdef const unsigned char* heard = japanese
    cdef const unsigned char* written = english
    cdef Py_ssize_t n_heard = len(japanese), at, row
    cdef float costs[MAX_SOUNDS + 1]
    cdef float diagonal, swapped, size
    if not (0 < n_heard <= MAX_SOUNDS and 0 < len(english) <= MAX_SOUNDS):
        return MAX_SOUNDS, 1
    costs[0] = 0
    for at in range(n_heard):
        costs[at + 1] = costs[at] + UNWRITTEN[heard[at]]
    size = costs[n_heard]
    for row in range(len(english)):
        diagonal = costs[0]
        costs[0] += UNHEARD[written[row]]
        for at in range(n_heard):
            swapped = diagonal + SWAP[written[row]][heard[at]]
            diagonal = costs[at + 1]
            costs[at + 1] = min(
                swapped, diagonal + UNHEARD[written[row]], costs[at] + UNWRITTEN[heard[at]]
            )
    return costs[n_heard], 0.3 + 0.3 * (size + costs[0])


def compare(str katakana not None, str english not None):
    """Returns the distance (about 1 for each wrong consonant) and the similarity."""
    cdef bytes heard = katakana_sounds(katakana)
    cdef float distance, size, best = MAX_SOUNDS, best_size = 1
    for written in <tuple>english_sounds(english):
        distance, size = _compare(heard, written)
        if distance < best:
            best, best_size = distance, size
    return best, max(1 - best / best_size, 0)


def similarity(str katakana not None, str english not None):
    """From 0 to 1. A loanword and its source nearly always reach 0.6."""
    return compare(katakana, english)[1]
