"""The dictionary's words of one spelling, and entries with values that it lacks."""

import functools
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...base.kana import (
    geminated,
    half_voiced,
    has_kanji,
    is_kana,
    pronounce,
    to_hiragana,
    to_katakana,
    voiced,
)
from ...dictionary.profile import Profile
from ...dictionary.system import SystemDictionary
from ...lattice.entry import Entry, split_csv
from .tables import KUN, ON, Listing, Phrases, data_rows

_TO_WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
_SELECTORS = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_is_initialism = re.compile("[A-Z]{1,5}").fullmatch
_MAX_GUESSED_CHARS = 32


class Homograph(NamedTuple):
    cost: int
    id: int  # -1 for one that is not the dictionary's
    left_id: int
    right_id: int
    entry: Entry


class Guess(NamedTuple):
    """How a word that the dictionary lacks may be read."""

    reading: str
    pronunciation: str
    goshu: str


def plain_spelling(surface: str) -> str:
    """Half-width kana widened, full-width Latin narrowed, and variation selectors dropped."""
    plain = _SELECTORS.sub("", unicodedata.normalize("NFKC", surface))
    # ① and ㌔ are words of their own, not a digit and two kana.
    is_other_word = plain != surface and unicodedata.category(surface[0]) in ("No", "Nl", "So")
    return surface if not plain or is_other_word and surface != "℃" else plain


def widened(surface: str) -> str:
    return surface.translate(_TO_WIDE)


def find_homographs(dictionary: SystemDictionary, *spellings: str) -> list[Homograph]:
    """Returns them cheapest first."""
    words, found = dictionary.words, []
    for spelling in dict.fromkeys(spellings):
        for index in words.lookup(spelling):
            left_id, right_id, cost, _ = words.word(index)
            entry = dictionary.profile.entry(words.feature(index))
            found.append(Homograph(cost, index, left_id, right_id, entry))
    return sorted(found)


def cheapest_pieces(dictionary: SystemDictionary, surface: str) -> list[tuple[int, int, int]]:
    """Cuts a word into two or more of the dictionary's: (start, end, id) of each, or none."""
    if len(surface) > _MAX_GUESSED_CHARS:
        return []
    # For each end, the cheapest path by its last right id.
    paths: list[dict[int, tuple[int, list[tuple[int, int, int]]]]] = [{0: (0, [])}]
    for end in range(1, len(surface) + 1):
        paths.append({})
        for start in range(end == len(surface), end):
            for index in dictionary.words.lookup(surface[start:end]) if paths[start] else ():
                left_id, right_id, cost, _ = dictionary.words.word(index)
                total, before = min(
                    (so_far + cost + dictionary.matrix.item(left_id, previous), path)
                    for previous, (so_far, path) in paths[start].items()
                )
                if right_id not in paths[end] or total < paths[end][right_id][0]:
                    paths[end][right_id] = total, [*before, (start, end, index)]
    whole = [(cost + dictionary.matrix.item(0, last), p) for last, (cost, p) in paths[-1].items()]
    return min(whole, default=(0, []))[1]


def revised(entry: Entry, profile: Profile, **values: Any) -> Entry:
    """Changes an entry's values, and the columns of its features that hold them."""
    fields = split_csv(entry.feature)
    for name, value in values.items():
        column = profile.columns.get(name, len(fields))
        is_shared = list(profile.columns.values()).count(column) > 1
        if column < len(fields) and value is not None and not is_shared:
            is_hiragana = "reading" in name and re.fullmatch("[ぁ-ゖー]+", fields[column])
            fields[column] = to_hiragana(value) if is_hiragana else value or "*"
    quoted = ('"' + f.replace('"', '""') + '"' if "," in f or '"' in f else f for f in fields)
    return entry.replace(feature=",".join(quoted), **values)


def with_tag_of(entry: Entry, token: Entry) -> Entry:
    """The tag is the tokenizer's to choose, so another word's entry is given the token's."""
    if entry.tag == token.tag:
        return entry
    norm = entry.lemma if token.pos == "PROPN" else entry.norm  # names keep their spelling
    return entry.replace(tag=token.tag, pos_code=token.pos_code, pos=token.pos, norm=norm)


def inflected(listings: list[Listing], surface: str, entry: Entry) -> list[Listing]:
    """Turns readings that end in a word's base form into ones that end in `surface`."""
    base = entry.lemma or surface
    n_shared = len(os.path.commonprefix([base, surface]))
    old, new = to_katakana(base[n_shared:]), to_katakana(surface[n_shared:])
    if entry.inflection_type == "カ行変格":
        old, new = "クル", entry.reading or ""
    return [
        Listing(reading.removesuffix(old) + new, source)
        for reading, source in listings
        if reading.endswith(old)
    ]


def base_reading(surface: str, reading: str, entry: Entry) -> str:
    """Works out the reading of a word's base form from that of `surface`."""
    if not entry.inflection_form:
        return entry.lemma_reading or reading
    base = entry.lemma or surface
    if (entry.inflection_type or "").startswith(("カ変", "カ行変格")) and "来" in surface:
        return reading[: len(reading) - len(surface.partition("来")[2]) - 1] + "クル"
    n_shared = len(os.path.commonprefix([surface, base]))
    return reading[: len(reading) - len(surface[n_shared:])] + to_katakana(base[n_shared:])


def sound_changes(reading: str) -> Iterator[str]:
    """Yields the forms that a reading may take in a compound, its own first."""
    for onset in dict.fromkeys([reading, voiced(reading), half_voiced(reading)]):
        yield from dict.fromkeys([onset, geminated(onset)])


def guess_reading(surface: str, phrases: Phrases) -> Guess | None:
    """Reads a word character by character."""
    if is_kana(surface):
        reading = to_katakana(surface)
        return Guess(reading, reading, "外" if reading == surface else "和")
    if _is_initialism(surface):
        reading = "".join(_letter_names()[letter] for letter in surface)
        return Guess(reading, reading, "記号")
    if not has_kanji(surface) or len(surface) > _MAX_GUESSED_CHARS:
        return None
    sounds: list[str] = []
    for char in surface:
        listings = phrases.get(char)
        known = [reading for wanted in (ON, KUN) for reading, s in listings if s == wanted]
        if char == "々" and sounds:
            sounds.append(sounds[-1])
        elif known or is_kana(char) or char == "ー":
            sounds.append(known[0] if known else to_katakana(char))
        else:
            return None
    reading = "".join(sounds)
    return Guess(reading, "".join(map(pronounce, sounds)), guess_goshu(surface, reading, phrases))


def joined(pieces: Sequence[Entry]) -> Guess:
    origins = {piece.goshu for piece in pieces if piece.goshu in ("和", "漢", "外", "混")}
    return Guess(
        "".join(piece.reading or "" for piece in pieces),
        "".join(piece.pronunciation or piece.reading or "" for piece in pieces),
        "混" if len(origins) > 1 else origins.pop() if origins else pieces[0].goshu or "和",
    )


def guess_goshu(surface: str, reading: str, phrases: Phrases) -> str:
    """漢 if every character has a Chinese reading, 混 if one at an end has, and else 和."""
    chinese = [
        [form for r, source in phrases.get(char) if source == ON for form in sound_changes(r)]
        for char in surface[:_MAX_GUESSED_CHARS]
    ]
    reached = {0}
    for forms in chinese:
        reached = {at + len(f) for at in reached for f in forms if reading.startswith(f, at)}
    if len(reading) in reached:
        return "漢"
    if re.search("[ァ-ヴ]", surface):
        return "混" if has_kanji(surface) else "外"
    # One kana matches by chance too often to count.
    is_mixed = any(len(f) > 1 and reading.startswith(f) for f in chinese[0]) or any(
        len(f) > 1 and reading.endswith(f) for f in chinese[-1]
    )
    return "混" if is_mixed and len(surface) > 1 else "和"


def pronunciation_of(surface: str, reading: str) -> str:
    """Kana that end a word are not run into the vowel before: 思う is オモウ."""
    if has_kanji(surface) and surface.endswith("う"):
        return pronounce(reading[:-1]) + reading[-1:]
    return reading if is_kana(surface) else pronounce(reading)


@functools.cache
def _letter_names() -> dict[str, str]:
    return {row[0]: row[1] for row in data_rows("letters.tsv")}
