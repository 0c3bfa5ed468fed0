"""Scripts, and the sound changes that kana spell."""

import re

from .sounds import LENGTHENERS, SAME_SOUNDS, VOWEL_OF
from .sounds import geminated as geminated
from .sounds import half_voiced as half_voiced
from .sounds import pronounce as pronounce
from .sounds import to_hiragana as to_hiragana
from .sounds import to_katakana as to_katakana
from .sounds import voiced as voiced

KANJI = "々〆〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"

_NOT_KATAKANA = re.compile("[^ァ-ヶー]")

has_kanji = re.compile(f"[{KANJI}]").search
has_hiragana = re.compile("[ぁ-ゖ]").search
has_kana_or_kanji = re.compile(f"[ぁ-ゖァ-ヺ{KANJI}]").search
is_kana = re.compile("[ぁ-ゖァ-ヺ][ぁ-ゖァ-ヺー]*").fullmatch


def sound_of(kana: str, after: str = "") -> str:
    """The form in which readings are compared: トウ, トオ and トー all give トオ.

    All but kana is dropped. `after` is the last sound before, which a vowel may lengthen.
    """
    sounds = []
    for sound in _NOT_KATAKANA.sub("", to_katakana(kana)).translate(SAME_SOUNDS):
        vowel = VOWEL_OF.get(after)
        after = vowel if vowel and (sound == "ー" or sound in LENGTHENERS[vowel]) else sound
        sounds.append(after)
    return "".join(sounds)
