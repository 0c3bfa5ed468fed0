"""Chooses how a new verb or adjective inflects, by the profile's inflections.tsv."""

import re
from typing import NamedTuple

from ...base.kana import has_kanji, to_katakana
from ..system import SystemDictionary

_FAMILY_OF_TYPE = {
    "五段|子音|godan": "五段",
    "一段|母音|ichidan": "一段",
    "サ変|サ行変格": "サ変",
    "カ変|カ行変格": "カ変",
    "ナ.?形容詞": "ナ形容詞",
}


class Ending(NamedTuple):
    spelling: str
    reading: str


class Form(NamedTuple):
    name: str
    ending: Ending
    is_listed: bool  # A rare or stem-only form is not forced on the text.


class Paradigm(NamedTuple):
    inflection_type: str
    family: str
    pattern: str
    ending: Ending
    needs_ending: bool
    forms: tuple[Form, ...]

    def stem_of(self, base: str) -> str | None:
        if base.endswith(self.ending.spelling):
            return base.removesuffix(self.ending.spelling) or None
        return None if self.needs_ending else base

    def is_usual_for(self, base: str) -> bool:
        return bool(re.search(self.pattern, base))


class Inflections:
    def __init__(self, dictionary: SystemDictionary) -> None:
        self._dictionary = dictionary
        self._paradigms: dict[str, list[Paradigm]] = {}
        forms: tuple[Form, ...] = ()
        for row in dictionary.profile.table("inflections.tsv"):
            pos, inflection_type, family, pattern, ending = row[:5]
            forms = tuple(map(_parse_form, row[5].split())) if len(row) > 5 else forms
            base_ending = _parse_ending(ending.rstrip("?"))
            self._paradigms.setdefault(pos, []).append(
                Paradigm(
                    inflection_type,
                    family,
                    f"(?:{pattern})$",
                    base_ending,
                    "?" not in ending,
                    forms,
                )
            )

    def covers(self, pos: str) -> bool:
        """`pos` is the first level of a tag."""
        return pos in self._paradigms

    def paradigms(self, pos: str, base: str, inflection_type: str) -> list[Paradigm]:
        """Returns none if `base` has no ending, and two if its spelling leaves the type open."""
        possible = [each for each in self._paradigms.get(pos, ()) if each.stem_of(base)]
        usual = [each for each in possible if each.is_usual_for(base)]
        stated = inflection_type or (self._type_of_last_part(pos, base) if possible else "")
        if stated:
            for paradigm in usual + possible:
                if paradigm.inflection_type == stated:
                    return [paradigm]
            families = [name for hint, name in _FAMILY_OF_TYPE.items() if re.search(hint, stated)]
            for paradigm in usual + possible:
                if paradigm.family in families:
                    return [paradigm]
        return usual

    def _type_of_last_part(self, pos: str, base: str) -> str:
        """撮り直す inflects as 直す does."""
        words, profile = self._dictionary.words, self._dictionary.profile
        for start in range(len(base) - 1):
            if start == 0 or has_kanji(base[start]):
                part = base[start:]
                for index in sorted(words.lookup(part), key=lambda index: words.word(index)[2]):
                    entry = profile.entry(words.feature(index))
                    stated = entry.inflection_type or ""
                    if entry.features[0] == pos and entry.lemma == part and "文語" not in stated:
                        return stated
        return ""


def _parse_form(text: str) -> Form:
    name, _, ending = text.strip("[]").partition("=")
    return Form(name, _parse_ending(ending), not text.startswith("["))


def _parse_ending(text: str) -> Ending:
    spelling, _, reading = text.partition("/")
    return Ending(spelling, reading or to_katakana(spelling))
