"""What the model knows of any verb or noun from its spelling and the thesaurus.

Rare and unseen words back off through these traits. Models store traits by name, so renaming one
changes the model format.
"""

import functools
import re
from typing import NamedTuple

from ..base.kana import KANJI
from .frames import CLASSES_A_NOUN
from .grammar import Voice, active_readings, in_voice
from .thesaurus import Thesaurus, ancestors, plain_spelling

ANY_NOUN = "*"
UNKNOWN_ROOT = "未知語"
WORD_MARK = "="  # before a class that is one word

_NUMBER = "0"
_KANJI = re.compile(f"[{KANJI}]")
_VERB_KANJI = re.compile("[一-鿿]")  # stored models count no 々 among a verb's last two
_SCRIPTS = (
    (f"{UNKNOWN_ROOT}/カタカナ", re.compile(r"[ァ-ー]$")),
    (f"{UNKNOWN_ROOT}/英字", re.compile(r"[\0-\x7f]$")),
    (f"{UNKNOWN_ROOT}/ひらがな", re.compile(r"^[ぁ-ん]+$")),
)
_PLURAL = re.compile(r"(?<=.)(たち|達|ども|ら|等)$")
_SURU = "する"
_POTENTIAL = re.compile(r"(?<=..)(できる|出来る)$")


class VerbTraits(NamedTuple):
    name: str  # in its usual spelling
    traits: list[str]  # the verb, then the verb in any voice, then what it shares with others


class NounTraits(NamedTuple):
    name: str
    classes: list[str]
    traits: list[str]


def describe_verb(thesaurus: Thesaurus, verb: str) -> VerbTraits:
    base, voice = _active_form(thesaurus, _POTENTIAL.sub(_SURU, plain_spelling(verb)))
    is_verbal_noun = base.endswith(_SURU) and len(base) > len(_SURU) + 1
    if is_verbal_noun:
        stem = thesaurus._usual_spelling(base.removesuffix(_SURU), verb=False)
        base = stem + _SURU
        shared = ["noun ends " + stem[-1]]
    else:
        stem = base = thesaurus._usual_spelling(base, verb=True)
        shared = ["ends " + base[-length:] for length in (1, 2, 3)]
    for path in thesaurus._paths_of(stem, verb=not is_verbal_noun):
        shared += _ancestors(path)[-2:]
    shared += ["has " + kanji for kanji in _VERB_KANJI.findall(stem)[-2:]]
    name = in_voice(base, voice)
    voice &= Voice.PASSIVE | Voice.CAUSATIVE
    traits = ["verb " + name, "base " + base, f"voice {voice:d} {is_verbal_noun:d}"]
    traits += dict.fromkeys(shared)
    if voice:
        traits += [f"voice {voice:d} {trait}" for trait in traits[3:]]
    return VerbTraits(name, traits)


def _active_form(thesaurus: Thesaurus, verb: str) -> tuple[str, int]:
    readings = active_readings(verb)
    if not readings or thesaurus._paths_of(verb, verb=True):
        return verb, Voice.ACTIVE
    for base, voice in readings:
        if thesaurus._paths_of(base, verb=True):
            return base, voice
    # 話される was 話す, so what is left in される is a verbal noun.
    return readings[0] if readings[0][0].endswith(_SURU) else (verb, Voice.ACTIVE)


def describe_noun(thesaurus: Thesaurus, noun: str) -> NounTraits:
    name = plain_spelling(noun)
    if name[-1:].isdigit():
        name = _NUMBER
    elif not thesaurus._paths_of(name, verb=False):
        singular = _PLURAL.sub("", name)
        name = singular if thesaurus._paths_of(singular, verb=False) else name
    name = thesaurus._usual_spelling(name, verb=False)
    head = thesaurus._head_of(name)
    if head is not None:
        paths = thesaurus._paths_of(head, verb=False)
    elif name == _NUMBER:
        paths = thesaurus._paths_of("十", verb=False) or ["数"]
    else:
        paths = [
            next((path for path, script in _SCRIPTS if script.search(name)), f"{UNKNOWN_ROOT}/漢字")
        ]
    words = [WORD_MARK + word for word in dict.fromkeys([head or name, name])]
    shared = list(dict.fromkeys([level for path in paths for level in _ancestors(path)]))
    traits = shared + words
    if _KANJI.match(name[-1:]):
        traits.append("ends " + name[-1])
    if len(name) > 1 and _KANJI.match(name):
        traits.append("starts " + name[0])
    if len(name) > 2:
        traits.append("ends " + name[-2:])
    if name[:1].isdigit():
        traits.append("counted")
    traits += ["has " + kanji for kanji in dict.fromkeys(_KANJI.findall(name[-4:-1]))]
    return NounTraits(name, [ANY_NOUN, *shared[: CLASSES_A_NOUN - 1 - len(words)], *words], traits)


_ancestors = functools.lru_cache(maxsize=1 << 14)(ancestors)
