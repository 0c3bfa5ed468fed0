"""Kana and hangul in Latin letters, and the folding that lets rival spellings of a name meet."""

import re
import unicodedata

from ..base.kana import to_katakana

_VOWELS = "aiueo"
_KANA_ROWS = {
    "": "アイウエオ", "k": "カキクケコ", "g": "ガギグゲゴ", "s": "サシスセソ", "z": "ザジズゼゾ",
    "t": "タチツテト", "d": "ダ・・デド", "n": "ナニヌネノ", "h": "ハヒフヘホ", "b": "バビブベボ",
    "p": "パピプペポ", "m": "マミムメモ", "y": "ヤ・ユ・ヨ", "r": "ラリルレロ", "w": "ワ・・・・",
}  # fmt: skip
_KANA_OF = {
    consonant + vowel: kana
    for consonant, row in _KANA_ROWS.items()
    for vowel, kana in zip(_VOWELS, row, strict=True)
    if kana != "・"
}
# Small kana are capitals here: each replaces the vowel before it.
_LATIN_OF = str.maketrans(
    {kana: latin for latin, kana in _KANA_OF.items()}
    | {"ヂ": "zi", "ヅ": "zu", "ヰ": "i", "ヱ": "e", "ヲ": "o", "ヴ": "bu", "ン": "n", "ヶ": "ka"}
    | {"ャ": "Ya", "ュ": "Yu", "ョ": "Yo", "ッ": "", "ー": ""}
    | dict(zip("ァィゥェォ", _VOWELS.upper(), strict=True))
)

_HEPBURN = {
    "shi": "si", "chi": "ti", "tsu": "tu", "ji": "zi", "sh": "sy", "ch": "ty", "j": "zy", "f": "h",
    "mb": "nb", "mp": "np", "mm": "nm",
}  # fmt: skip
_HEPBURN_SPELLING = re.compile("|".join(_HEPBURN))
_JAPANESE_SYLLABLES = re.compile("(?:[kgsztdnhbpmr]?y?[aiueo]|w[aoe]|n)+")
# In compounds a word's first consonant is often voiced: 大 + 将軍, 北山 + 殿.
_UNVOICED = str.maketrans("gzdbp", "ksthh")


def romanise_kana(kana: str) -> str:
    """Kunrei spelling, without the marks of long vowels and consonants. "" if it is not kana."""
    latin = to_katakana(unicodedata.normalize("NFKC", kana)).translate(_LATIN_OF)
    if latin == kana or not latin.isascii():
        return ""
    return re.sub("[aiueo](?=[AIUEOY])", "", latin).lower()


def fold_japanese(latin: str) -> str:
    """Tōkyō, Toukyou and Tokyo come out alike, as do Hepburn and Kunrei."""
    latin = _HEPBURN_SPELLING.sub(lambda found: _HEPBURN[found[0]], _letters(latin))
    latin = re.sub(r"([kgstdhbp])\1|(?<=o)h(?![aiueoy])", r"\1", latin)
    if not _JAPANESE_SYLLABLES.fullmatch(latin):
        return ""
    return re.sub("(?<=o)[ou]+|(?<=u)u+", "", latin).translate(_UNVOICED)


_INITIALS = [
    "g",
    "kk",
    "n",
    "d",
    "tt",
    "r",
    "m",
    "b",
    "pp",
    "s",
    "ss",
    "",
    "j",
    "jj",
    "ch",
    "k",
    "t",
    "p",
    "h",
]
_MEDIALS = [
    "a",
    "ae",
    "ya",
    "yae",
    "eo",
    "e",
    "yeo",
    "ye",
    "o",
    "wa",
    "wae",
    "oe",
    "yo",
    "u",
    "wo",
    "we",
    "wi",
    "yu",
    "eu",
    "ui",
    "i",
]
_FINALS = [
    "",
    "k",
    "k",
    "k",
    "n",
    "n",
    "n",
    "t",
    "l",
    "k",
    "m",
    "l",
    "l",
    "l",
    "p",
    "l",
    "m",
    "p",
    "p",
    "t",
    "t",
    "ng",
    "t",
    "t",
    "k",
    "t",
    "p",
    "t",
]
# Surnames that custom spells against every system.
_SURNAMES = {
    "이": ("lee", "rhee", "yi"), "박": ("park",), "최": ("choi",), "노": ("roh", "noh"),
    "임": ("lim",), "오": ("oh",), "안": ("ahn",), "유": ("ryu",),
}  # fmt: skip
_KOREAN_VOWELS = {"eo": "u", "eu": "u", "oo": "u", "ou": "u", "ee": "i", "ae": "e", "sh": "s"}
_KOREAN_SPELLING = re.compile("|".join(_KOREAN_VOWELS))


def _syllables(hangul: str) -> list[tuple[str, str, str]]:
    codes = [ord(character) - ord("가") for character in hangul]
    if not all(0 <= code < 19 * 21 * 28 for code in codes):
        return []
    return [(_INITIALS[c // 588], _MEDIALS[c // 28 % 21], _FINALS[c % 28]) for c in codes]


def romanise_hangul(hangul: str) -> list[str]:
    """The Revised Romanization, syllable by syllable, and then with a customary surname."""
    syllables = ["".join(syllable) for syllable in _syllables(hangul)]
    if not syllables:
        return []
    return [
        "".join([first, *syllables[1:]]) for first in (syllables[0], *_SURNAMES.get(hangul[0], ()))
    ]


def fold_korean(latin: str) -> str:
    """Busan and Pusan come out alike, as do Jeong, Jung and Chung."""
    latin = _KOREAN_SPELLING.sub(lambda found: _KOREAN_VOWELS[found[0]], _letters(latin))
    latin = latin.replace("ch", "j").replace("wu", "u").replace("yo", "yu")
    return re.sub(r"(.)\1", r"\1", latin.translate(str.maketrans("gdbr", "ktpl")))


_KATAKANA_CONSONANTS = {"kk": "k", "tt": "t", "pp": "p", "ss": "s", "j": "z", "jj": "z", "ch": "t"}
_KATAKANA_VOWELS = {"ae": "a", "eo": "a", "eu": "u", "oe": "we", "ui": "i"}
_KATAKANA_FINALS = {
    "": "",
    "k": "ク",
    "n": "ン",
    "t": "ト",
    "l": "ル",
    "m": "ム",
    "p": "プ",
    "ng": "ング",
}


def hangul_as_katakana(hangul: str) -> str:
    """Writes a Korean loanword as Japanese would, so that one matcher serves both languages."""
    katakana = "".join(
        _katakana_syllable(initial, medial) + _KATAKANA_FINALS[final]
        for initial, medial, final in _syllables(hangul)
    )
    katakana = re.sub("ル(?=[ラリルレロ])|(?<=ン)グ(?=[カ-ゴ])", "", katakana)
    return re.sub("ム(?=[バビブベボパピプペポ])", "ン", katakana)


def _katakana_syllable(initial: str, medial: str) -> str:
    consonant = _KATAKANA_CONSONANTS.get(initial, initial)
    medial = re.sub("ae|eo|eu|oe|ui", lambda found: _KATAKANA_VOWELS[found[0]], medial)
    glide, vowel = medial[:-1], medial[-1]
    if initial in ("j", "jj", "ch") or glide == "y" and consonant:
        base = _KANA_OF.get(consonant + "i", "デ")
        return base + {"a": "ャ", "u": "ュ", "o": "ョ", "e": "ェ", "i": ""}[vowel]
    if glide == "w":
        base = _KANA_OF.get(consonant + "u", "ド")
        return "ワ" if not consonant and vowel == "a" else base + "ァィゥェォ"[_VOWELS.index(vowel)]
    if consonant in ("t", "d") and vowel in "iu":
        return _KANA_OF[consonant + "e"] + "ィ" if vowel == "i" else _KANA_OF[consonant + "o"]
    return _KANA_OF.get(consonant + glide + vowel) or _KANA_OF[vowel]


def _letters(latin: str) -> str:
    """Drops accents, hyphens and apostrophes. Gives "" unless Latin letters are left."""
    letters = re.sub("[-'’\u0300-\u036f]", "", unicodedata.normalize("NFKD", latin)).lower()
    return letters if letters.isascii() and letters.isalpha() else ""
