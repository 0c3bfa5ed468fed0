"""Reads rule files. docs/text-processing.md describes them."""

import os
import re
import unicodedata
import warnings
from fnmatch import fnmatchcase
from typing import NamedTuple

from ...base.errors import JmaError, JmaWarning, SettingError
from ...base.text_files import read_text
from ...dictionary.profile import Profile
from .stage import MAX_PARTS

_SHIPPED = {
    "nouns": ["compounds-nouns.def"],
    "verbs": ["compounds-verbs.def"],
    "all": ["compounds-nouns.def", "compounds-verbs.def"],
}


class Part(NamedTuple):
    """What one token of a rule must be."""

    codes: tuple[str, ...]  # * stands for any run of characters
    lemmas: frozenset[str]  # empty for any

    def fits(self, code: str, lemma: str | None) -> bool:
        return (not self.lemmas or lemma in self.lemmas) and any(
            fnmatchcase(code, pattern) for pattern in self.codes
        )


class Rule(NamedTuple):
    parts: tuple[Part, ...]
    code: str | None  # the result's; None takes the tag of the part `head`
    head: int
    keeps_lemma: bool


def read_rules(setting: bool | str | os.PathLike[str], profile: Profile) -> str:
    """The checked text of the rules that the setting `compounds` names."""
    if setting is False:
        return ""
    if setting is True:
        setting = "nouns"
    if not isinstance(setting, str | os.PathLike):
        raise SettingError(f"compounds must be true, false, a rule set or a path, not {setting!r}.")
    if isinstance(setting, str) and setting in _SHIPPED:
        paths = [path for name in _SHIPPED[setting] if (path := profile.file(name))]
        if not paths:
            raise SettingError(
                "This dictionary has no compound rules of its own. Give the path of a rule file."
            )
        return "\n".join(path.read_text(encoding="utf-8") for path in paths)
    if not os.path.exists(setting):
        raise SettingError(
            f"There is no rule file {os.fspath(setting)}. Give compounds the path of one, "
            f"or one of: {', '.join(_SHIPPED)}."
        )
    text = read_text(setting)
    if not parse_rules(text, profile, os.fspath(setting)):
        warnings.warn(f"{os.fspath(setting)} holds no compound rules.", JmaWarning, stacklevel=2)
    return text


def parse_rules(text: str, profile: Profile, name: str) -> list[Rule]:
    rules = []
    for number, line in enumerate(text.split("\n"), 1):
        if fields := re.split("[#＃]", line)[0].split():
            try:
                rules.append(_parse_rule(fields, profile))
            except ValueError as error:
                raise JmaError(f"{name}, line {number}: {error}") from None
    return rules


def _parse_rule(fields: list[str], profile: Profile) -> Rule:
    parts = tuple(_parse_part(field, profile) for field in fields[:-1])
    if not 2 <= len(parts) <= MAX_PARTS:
        raise ValueError(
            f"a rule is 2 to {MAX_PARTS} codes and then the result's, parted by spaces."
        )
    result = _narrow(fields[-1], profile)
    if match := re.fullmatch(r"([$=])(\d{1,3})", result):
        if not 1 <= int(match[2]) <= len(parts):
            raise ValueError(f"{result} names no part: the rule has {len(parts)}.")
        return Rule(parts, None, int(match[2]) - 1, keeps_lemma=match[1] == "=")
    if profile.pos_codes and result not in profile.pos_codes.values():
        raise ValueError(_describe_unknown(result, profile))
    return Rule(parts, result, len(parts) - 1, keeps_lemma=False)


def _parse_part(field: str, profile: Profile) -> Part:
    codes, _, lemmas = field.replace("：", ":").partition(":")
    patterns = tuple(_narrow(codes, profile).split("|"))
    known = profile.pos_codes.values()
    # Korean joins the codes of a contraction with +.
    for pattern in "+".join(patterns).split("+"):
        if known and not any(fnmatchcase(code, pattern) for code in known):
            raise ValueError(_describe_unknown(pattern, profile))
    return Part(patterns, frozenset(filter(None, re.split("[,，、]", lemmas))))


def _narrow(codes: str, profile: Profile) -> str:
    """Forgives full-width and small letters, unless the codes are a raw dictionary's own tags."""
    return unicodedata.normalize("NFKC", codes).upper() if profile.pos_codes else codes


def _describe_unknown(code: str, profile: Profile) -> str:
    codes = " ".join(sorted(set(profile.pos_codes.values())))
    return f"{code[:30]!r} is not a POS code of {profile.name}. Its codes are: {codes}"
