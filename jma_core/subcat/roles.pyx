"""What a word does in a phrase, worked out from its tag in UniDic, IPAdic or Juman."""

import functools
import re

from ..dictionary.profile import load_profile
from .grammar import (
    CASE_PARTICLES,
    COMPOUND_PARTICLES,
    PARTICLE_VARIANTS,
    PARTICLES,
    TOPIC_PARTICLES,
    Voice,
)

DICTIONARIES = ("unidic", "ipadic", "juman")
# The longest prefix of a tag decides.
_ROLE_OF_TAG = {
    "名詞": NOUN, "代名詞": NOUN, "指示詞-名詞形態指示詞": NOUN, "未定義語": NOUN,
    "外国語": NOUN, "記号": NOUN, "補助記号": TRAILER, "特殊": TRAILER,
    "記号-一般": TRAILER,
    "名詞-接尾": SUFFIX, "接尾辞": SUFFIX,
    "接頭辞": PREFIX, "接頭詞": PREFIX,
    "動詞": VERB, "動詞-接尾": AUXILIARY, "動詞-非自立": AUXILIARY,
    "接尾辞-動詞性接尾辞": AUXILIARY, "接尾辞-動詞的": AUXILIARY,
    "形容詞": ADJECTIVE, "形容詞-非自立": AUXILIARY, "形容詞-接尾": AUXILIARY,
    "接尾辞-形容詞性述語接尾辞": AUXILIARY, "接尾辞-形容詞的": AUXILIARY,
    "形状詞": ADJECTIVAL_NOUN, "名詞-形容動詞語幹": ADJECTIVAL_NOUN,
    "接尾辞-形状詞的": ADJECTIVAL_SUFFIX, "接尾辞-形容詞性名詞接尾辞": ADJECTIVAL_SUFFIX,
    "名詞-接尾-形容動詞語幹": ADJECTIVAL_SUFFIX,
    "助動詞": AUXILIARY, "形状詞-助動詞語幹": AUXILIARY, "名詞-助動詞語幹": AUXILIARY,
    "名詞-非自立-助動詞語幹": AUXILIARY, "名詞-接尾-助動詞語幹": AUXILIARY,
    "判定詞": COPULA,
    "助詞": PARTICLE, "助詞-準体助詞": NOMINALISER,
    "副詞": ADVERB, "指示詞-副詞形態指示詞": ADVERB,
    "空白": SPACE, "記号-空白": SPACE, "特殊-空白": SPACE,
    # For a treebank that has only Universal POS.
    "NOUN": NOUN, "PROPN": NOUN, "PRON": NOUN, "NUM": NOUN, "VERB": VERB, "ADJ": ADJECTIVE,
    "AUX": AUXILIARY, "ADP": PARTICLE, "SCONJ": PARTICLE, "PART": PARTICLE, "ADV": ADVERB,
}
_ROLE_OF_MARK = {
    mark: role
    for marks, role in [
        ("、，,､", COMMA), ("。．！？!?｡", STOP), ("「『“〈《【｢", OPEN_QUOTE),
        ("」』”〉》】｣", CLOSE_QUOTE), ("（(［[〔", OPEN_ASIDE), ("）)］]〕", CLOSE_ASIDE),
    ]
    for mark in marks
}
_TRAILERS = frozenset("たち 達 ら 等 ども 自体 自身 そのもの ごと".split())
_VOICES = {
    "れる": Voice.PASSIVE, "られる": Voice.PASSIVE, "せる": Voice.CAUSATIVE,
    "させる": Voice.CAUSATIVE | Voice.VOWEL_STEM, "しめる": Voice.CAUSATIVE,
}
_HELPERS = {
    MAKES_VERB: "する 為る できる 出来る いたす 致す なさる",
    HELPS_STEM: "始める はじめる 続ける つづける 出す だす 終わる 終える 過ぎる すぎる 得る うる える"
    " 合う あう 切る きる 直す かける かねる なさる くださる 下さる いたす 致す する たまう 給う"
    " いただく 頂く やすい にくい ない",
    HELPS_COPULA: "ある 有る ない 無い ござる 御座る",
}
_HELPER_TRAITS = {}
for _trait, _lemmas in _HELPERS.items():
    for _lemma in _lemmas.split():
        _HELPER_TRAITS[_lemma] = _HELPER_TRAITS.get(_lemma, 0) | _trait
_COMPOUND_OF_VERB = {
    verb: particle
    for particle, (verbs, _) in COMPOUND_PARTICLES.items()
    for verb in verbs.split()
}
_ADVERBIAL_TAGS = ("数", "NUM", "副詞可能", "時相名詞", "副詞的名詞")
_KATAKANA = re.compile("[ァ-ヺーｦ-ﾟ]+")
_STAND_IN_TAGS = {
    NOUN: "名詞-普通名詞-サ変可能", SUFFIX: "接尾辞-名詞的-一般", PREFIX: "接頭辞", ADVERB: "副詞",
    VERB: "動詞-一般", ADJECTIVE: "形容詞-一般", ADJECTIVAL_NOUN: "形状詞-一般", COPULA: "助動詞",
    AUXILIARY: "助動詞", CASE: "助詞-格助詞", GENITIVE: "助詞-格助詞", TOPIC: "助詞-係助詞",
    NOMINALISER: "助詞-準体助詞", PARTICLE: "助詞-接続助詞", OTHER: "連体詞",
    COMMA: "補助記号-読点", STOP: "補助記号-句点", OPEN_QUOTE: "補助記号-括弧開",
    CLOSE_QUOTE: "補助記号-括弧閉",
}


def stand_in_tag(int role, int traits):
    """A tag of UniDic's for a word that has another kind, such as a Universal POS."""
    return "動詞-非自立可能" if traits & MAKES_VERB else _STAND_IN_TAGS.get(role, "補助記号-一般")


def classify(str surface, str tag, str lemma):
    """Returns (role, traits, particle, voice). A verb's particle is the compound it can be in."""
    if not surface.strip():
        return SPACE, 0, -1, 0
    if all([mark in _ROLE_OF_MARK for mark in surface]):
        return _ROLE_OF_MARK[surface[:1]], 0, -1, 0
    if tag.isascii():
        tag = _tags_by_code().get(tag, tag)
    role = _role_of_tag(tag)
    if tag == "VERB" and not lemma.endswith(tuple("うくぐすつぬぶむる")):
        role = NOUN  # Universal POS calls the 勉強 of 勉強する a verb.
    if role == PARTICLE:
        return _classify_particle(surface, tag)
    if role == VERB or role == ADJECTIVE:
        traits = _HELPER_TRAITS.get(lemma, 0)
        compound = _COMPOUND_OF_VERB.get(lemma)
        if compound is None:
            return role, traits, -1, 0
        if surface in COMPOUND_PARTICLES[compound][1].split():
            traits |= ENDS_PARTICLE
        return role, traits, PARTICLES.index(compound), 0
    if role == AUXILIARY:
        if lemma in ("だ", "です"):
            return COPULA, 0, -1, 0
        return role, _HELPER_TRAITS.get(lemma, 0), -1, int(_VOICES.get(lemma, 0))
    if role == NOUN and surface in ("の", "ん"):
        return NOMINALISER, 0, -1, 0
    if role == SUFFIX and surface in _TRAILERS:
        return TRAILER, 0, -1, 0
    if role == TRAILER and surface[0].isalnum():
        role = NOUN
    traits = IS_ADVERBIAL if any([part in tag for part in _ADVERBIAL_TAGS]) else 0
    if _KATAKANA.fullmatch(surface):
        traits |= IS_KATAKANA
    return role, traits, -1, 0


@functools.cache
def _tags_by_code():
    """The dictionaries' alphabet codes agree as far as roles go."""
    profiles = map(load_profile, reversed(DICTIONARIES))
    return {code: tag for profile in profiles for tag, code in profile.pos_codes.items()}


def _role_of_tag(str tag):
    while tag and tag not in _ROLE_OF_TAG:
        tag = tag.rpartition("-")[0]
    return _ROLE_OF_TAG.get(tag, OTHER)


def _classify_particle(str surface, str tag):
    if surface == "の":
        return GENITIVE, 0, -1, 0
    if surface in TOPIC_PARTICLES:
        return TOPIC, 0, PARTICLES.index(surface), 0
    # IPAdic holds compound particles as words. UniDic calls まで an adverbial particle.
    particle = PARTICLE_VARIANTS.get(surface, surface)
    is_case = "格助詞" in tag or tag == "ADP" or particle in ("まで", "と")
    if particle in COMPOUND_PARTICLES or particle in CASE_PARTICLES and is_case:
        return CASE, 0, PARTICLES.index(particle), 0
    return PARTICLE, 0, -1, 0
