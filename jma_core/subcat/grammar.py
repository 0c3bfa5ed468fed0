"""The few facts of Japanese grammar that case frames rest on, for UniDic, IPAdic and Juman tags."""

import enum
import unicodedata

from ..base.kana import has_kanji, to_hiragana

CASE_PARTICLES = ("が", "を", "に", "で", "と", "から", "へ", "より", "まで")
TOPIC_PARTICLES = ("は", "も")
# Each is a particle and a verb: the verb's spellings, and its forms that end the compound.
COMPOUND_PARTICLES = {
    "について": ("つく 就く", "つい ついて"),
    "によって": ("よる 因る 依る 拠る", "よっ よって より 因っ 依っ 依り 拠っ 拠り"),
    "として": ("する", "し して"),
    "において": ("おく おける 於く 於ける", "おい おいて 於い 於いて"),
    "に対して": ("対する たいする 対す", "対し 対して たいし たいして"),
    "にとって": ("とる", "とっ とって"),
    "に関して": ("関する 関す", "関し 関して"),
    "を通じて": ("通じる 通ずる", "通じ 通じて"),
}
PARTICLES = (*CASE_PARTICLES, *TOPIC_PARTICLES, *COMPOUND_PARTICLES)
OTHER_PARTICLE = len(PARTICLES)
N_PARTICLES = OTHER_PARTICLE + 1

_PARTICLE_IDS = {particle: index for index, particle in enumerate(PARTICLES)}
PARTICLE_VARIANTS = {"により": "によって", "に対し": "に対して", "に関し": "に関して", "迄": "まで"}


def particle_id(particle: str) -> int:
    """には counts as に, and KNP's ガ as が."""
    if particle in _PARTICLE_IDS:
        return _PARTICLE_IDS[particle]
    plain = to_hiragana(unicodedata.normalize("NFKC", particle))
    if len(plain) > 1 and plain.endswith(TOPIC_PARTICLES):
        plain = plain[:-1]
    return _PARTICLE_IDS.get(PARTICLE_VARIANTS.get(plain, plain), OTHER_PARTICLE)


class Voice(enum.IntFlag):
    ACTIVE = 0
    PASSIVE = 1
    CAUSATIVE = 2
    VOWEL_STEM = 4  # a causative in させる: 見させる, against 取らせる


_A_ROW = dict(zip("うくぐすつぬぶむる", "わかがさたなばまら", strict=True))
_U_ROW = {a: u for u, a in _A_ROW.items()}


def in_voice(verb: str, voice: int) -> str:
    """Names a verb in a voice by its dictionary form: 飲まれる, 飲ませる, 勉強させられる."""
    if not voice & (Voice.PASSIVE | Voice.CAUSATIVE) or verb[-1:] not in _A_ROW:
        return verb
    if verb.endswith("する"):
        stem = verb[:-2] + "さ"
    elif verb.endswith("ずる") and has_kanji(verb[-3:-2]):
        stem = verb[:-2] + ("じさ" if voice & Voice.CAUSATIVE else "じら")
    elif verb == "くる":
        stem = "こさ" if voice & Voice.CAUSATIVE else "こら"
    elif voice & Voice.VOWEL_STEM:
        stem = verb[:-1] + "さ"
    else:
        stem = verb[:-1] + _A_ROW[verb[-1]]
    if not voice & Voice.CAUSATIVE:
        return stem + "れる"
    return stem + ("せられる" if voice & Voice.PASSIVE else "せる")


def active_readings(verb: str) -> list[tuple[str, int]]:
    """Every (active verb, voice) that `in_voice` would name so."""
    readings = []
    for ending, voice in (("せられる", 3), ("せる", 2), ("れる", 1)):
        stem = verb.removesuffix(ending)
        if stem == verb or stem[-1:] not in _U_ROW:
            continue
        if stem[-1] == "さ":
            readings.append((stem[:-1] + "する", voice))
            if voice & Voice.CAUSATIVE and len(stem) > 1:
                readings.append((stem[:-1] + "る", voice | Voice.VOWEL_STEM))
        if len(stem) > 1:
            readings.append((stem[:-1] + _U_ROW[stem[-1]], voice))
    return readings
