"""One way to read a site, and how the model sees a word."""

import functools
import re
from typing import NamedTuple

from ...base.kana import has_kanji
from ...lattice.entry import Entry
from .tables import NO_MEANING, Meaning

_GOSHU = {"和": 1, "漢": 2, "外": 3, "混": 4, "固": 5}
_ROLES = (("名詞-固有", 1), ("名詞-数詞", 2), ("名詞", 3), ("接頭辞", 4), ("接尾辞", 5))
_VOICED_KANA = "ガギグゲゴザジズゼゾダヂヅデドバビブベボパピプペポ"
_OKURIGANA = re.compile("[ぁ-ゖ]*$")


class Choice(NamedTuple):
    entries: tuple[Entry, ...]  # one a token
    entry_id: int  # of its one entry, if that is the dictionary's own
    cost: int  # MeCab's, with the connections inside it
    left_id: int
    right_id: int
    left_kind: int
    right_kind: int
    label: str = ""  # names it among its site's choices
    shape: str = ""  # its class, for features that join it with a neighbour's
    traits: tuple[str, ...] = ()  # its features that no context changes
    meaning: Meaning = NO_MEANING
    parts: tuple[int, ...] = ()


@functools.lru_cache(maxsize=1024)
def role_of(tag: str) -> int:
    """The part that a word can play in a compound; 0 for none."""
    return next((role for prefix, role in _ROLES if tag.startswith(prefix)), 0)


def kind_of(surface: str, tag: str, goshu: str | None) -> int:
    """The class of a word at the CRF's edges."""
    is_one_kanji = len(surface) == 1 and has_kanji(surface) is not None
    return (role_of(tag) * 6 + _GOSHU.get(goshu or "", 0)) * 2 + is_one_kanji


def script_of(surface: str) -> str:
    if has_kanji(surface):
        return f"kanji{min(len(surface), 3)}" if has_kanji(surface[-1]) else "mixed"
    return (
        "hiragana"
        if "ぁ" <= surface[0] <= "ゖ"
        else "katakana"
        if "ァ" <= surface[0] <= "ヺ"
        else "other"
    )


def stem_reading(surface: str, reading: str) -> str:
    """The reading without the kana that end the spelling, so the same for every inflection."""
    n_kana = len(_OKURIGANA.findall(surface)[0])
    return reading[: max(len(reading) - n_kana, 1)]


def sound_change_of(entry: Entry) -> str:
    """Names how a compound has changed a word's sound."""
    reading, base = entry.reading or "", entry.lemma_reading or ""
    if not reading or not base:
        return ""
    is_voiced = 0 < ord(reading[0]) - ord(base[0]) <= 2 and reading[0] in _VOICED_KANA
    is_cut = reading[-1] == "ッ" and not entry.inflection_form
    return "voiced" * is_voiced + "geminated" * is_cut
