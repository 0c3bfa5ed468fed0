"""Scripts, and the sound changes that kana spell."""

import re

KANJI = "々〆〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"

_TO_KATAKANA = {code: code + 0x60 for code in [*range(0x3041, 0x3097), 0x309D, 0x309E]}
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in _TO_KATAKANA.items()}
_VOWEL_OF = {
    kana: row[0]
    for row in (
        "アカガサザタダナハバパマヤラワァャヮ",
        "イキギシジチヂニヒビピミリヰィ",
        "ウクグスズツヅヌフブプムユルヴゥュ",
        "エケゲセゼテデネヘベペメレヱェ",
        "オコゴソゾトドノホボポモヨロヲォョ",
    )
    for kana in row
}
_LENGTHENERS = {"ア": "ア", "イ": "イ", "ウ": "ウ", "エ": "エイ", "オ": "オウ"}
_SMALL_KANA = "ァィゥェォャュョ"
_SAME_SOUNDS = str.maketrans("ヲヅヂヰヱ", "オズジイエ")
_VOICED = dict(
    zip(
        "カキクケコサシスセソタチツテトハヒフヘホ",
        "ガギグゲゴザジズゼゾダヂヅデドバビブベボ",
        strict=True,
    )
)
_HALF_VOICED = dict(zip("ハヒフヘホ", "パピプペポ", strict=True))
_NOT_KATAKANA = re.compile("[^ァ-ヶー]")

has_kanji = re.compile(f"[{KANJI}]").search
has_hiragana = re.compile("[ぁ-ゖ]").search
has_kana_or_kanji = re.compile(f"[ぁ-ゖァ-ヺ{KANJI}]").search
is_kana = re.compile("[ぁ-ゖァ-ヺ][ぁ-ゖァ-ヺー]*").fullmatch


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def voiced(reading: str) -> str:
    """カイシャ gives ガイシャ. A reading that cannot change comes back as it is."""
    return _VOICED.get(reading[:1], reading[:1]) + reading[1:]


def half_voiced(reading: str) -> str:
    """ホン gives ポン."""
    return _HALF_VOICED.get(reading[:1], reading[:1]) + reading[1:]


def geminated(reading: str) -> str:
    """ガク gives ガッ."""
    return reading[:-1] + "ッ" if len(reading) > 1 and reading[-1] in "キクチツ" else reading


def pronounce(reading: str) -> str:
    """Spells the long vowels of one morpheme with ー: トウキョウ gives トーキョー."""
    sounds = list(reading.translate(_SAME_SOUNDS))
    for at in range(1, len(sounds)):
        vowel = _VOWEL_OF.get(sounds[at - 1])
        starts_syllable = at + 1 < len(sounds) and sounds[at + 1] in _SMALL_KANA
        if vowel and sounds[at] in _LENGTHENERS[vowel] and not starts_syllable:
            sounds[at] = "ー"
    return "".join(sounds)


def sound_of(kana: str, after: str = "") -> str:
    """The form in which readings are compared: トウ, トオ and トー all give トオ.

    All but kana is dropped. `after` is the last sound before, which a vowel may lengthen.
    """
    sounds = []
    for sound in _NOT_KATAKANA.sub("", to_katakana(kana)).translate(_SAME_SOUNDS):
        vowel = _VOWEL_OF.get(after)
        after = vowel if vowel and (sound == "ー" or sound in _LENGTHENERS[vowel]) else sound
        sounds.append(after)
    return "".join(sounds)
