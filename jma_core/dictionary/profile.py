"""What a dictionary's features mean. A folder of dicts/ is one profile: see docs/pos-codes.md."""

import functools
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from ..base.errors import check_choice
from ..lattice.entry import Entry, split_csv

RAW = "raw"
_RAW_SETTINGS = {"tag_columns": 1, "n_columns": 1, "columns": {}, "space_tag": "SPACE"}
_VALUES = (
    "lemma", "norm", "reading", "pronunciation", "lemma_reading", "goshu",
    "inflection_type", "inflection_form",
)  # fmt: skip
_TO_KATAKANA = {code: code + 0x60 for code in (*range(0x3041, 0x3097), 0x309D, 0x309E)}
_is_katakana = re.compile("[ァ-ヺ][ァ-ヾ]*").fullmatch
_is_kana_with_marks = re.compile(r"(?=.*[ァ-ヺー])(?:[ァ-ヾ]|\W)+").fullmatch
# Letters, digits and signs that a text may write narrow or wide, whichever the dictionary has.
_has_latin = re.compile("[!-~！-～]").search
_is_latin = re.compile("[ -~！-～　・’−‐À-ɏ]+").fullmatch


class Profile:
    """Turns feature strings into entries, and finds the other files of a dictionary's folder."""

    def __init__(self, name: str, n_columns: int | None = None) -> None:
        self.name = name
        settings_file = self.file("profile.json")
        settings: dict[str, Any] = (
            json.loads(settings_file.read_bytes()) if settings_file else _RAW_SETTINGS
        )
        self.package: str | None = settings.get("package")
        self.extra: str | None = settings.get("extra")
        self.language: str = settings.get("language", "ja")
        self.tag_columns: int = settings["tag_columns"]
        self.space_tag: str = settings["space_tag"]
        self._tag_joiner: str | None = settings.get("tag_joiner")

        layouts = {settings["n_columns"]: settings["columns"]}
        for count, changes in settings.get("other_layouts", {}).items():
            changed = {**settings["columns"], **changes}
            layouts[int(count)] = {value: at for value, at in changed.items() if at is not None}
        self.n_columns: int = (
            n_columns if n_columns and n_columns in layouts else settings["n_columns"]
        )
        self.columns: dict[str, int] = layouts[self.n_columns]
        self._layouts = {
            count: [columns.get(value, -1) for value in _VALUES]
            for count, columns in layouts.items()
        }
        self._patterns = [
            (_VALUES.index(value), re.compile(pattern).search)
            for value, pattern in settings.get("patterns", {}).items()
        ]
        self._conditions = [
            (_VALUES.index(value), column, wanted)
            for value, (column, wanted) in settings.get("only_if", {}).items()
        ]

        rows = self.table("tags.tsv")
        self.pos_codes: dict[str, str] = {tag: code for tag, code, _ in rows}
        self.universal_pos: dict[str, str] = {tag: pos for tag, _, pos in rows}
        self._tags: dict[tuple[str, ...], tuple[str, str | None, str]] = {}

    def __repr__(self) -> str:
        return f"Profile({self.name!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Profile, (self.name, self.n_columns)

    def file(self, name: str) -> Path | None:
        path = _profiles_folder() / self.name / name
        return path if path.is_file() else None

    def table(self, name: str) -> list[list[str]]:
        """Returns the rows of one of the folder's TSV files, or none if it lacks the file."""
        path = self.file(name)
        lines = path.read_text(encoding="utf-8").splitlines() if path else []
        return [line.split("\t") for line in lines if line and not line.startswith("#")]

    def entry(self, feature: str, is_unknown: bool = False, is_user: bool = False) -> Entry:
        fields = split_csv(feature)
        tag, code, pos = self._tag_of(fields)
        lemma, norm, reading, pronunciation, lemma_reading, goshu, *inflection = self._read(fields)
        if self.language == "ja":
            reading = _as_katakana(reading)
            pronunciation = _as_katakana(pronunciation)
            lemma_reading = _as_katakana(lemma_reading)
        # A norm or lemma of None stands for the token's own spelling.
        if lemma is not None and not inflection[1] and _has_latin(lemma):
            if pos == "PROPN" or _is_latin(lemma):
                norm = None
            if not is_user:
                lemma = None
            elif norm is None:
                norm = lemma
        elif pos == "PROPN" or norm is None:
            norm = lemma
        return Entry(
            feature, tag, code, pos, lemma, norm, reading, pronunciation, lemma_reading, goshu,
            inflection[0], inflection[1], is_unknown, is_user,
        )  # fmt: skip

    def _read(self, fields: list[str]) -> list[str | None]:
        """Returns each of _VALUES, or None where it is lacking."""
        count = len(fields)
        layout = self._layouts.get(count) or self._layouts[self.n_columns]
        values = [
            fields[at] or None if 0 <= at < count and fields[at] != "*" else None for at in layout
        ]
        for index, column, wanted in self._conditions:
            if column >= count or fields[column] != wanted:
                values[index] = None
        for index, search in self._patterns:
            if text := values[index]:
                match = search(text)
                values[index] = match[1] if match else None
        return values

    def _tag_of(self, fields: list[str]) -> tuple[str, str | None, str]:
        """Returns the tag, its code and its Universal POS."""
        key = tuple(fields[: self.tag_columns])
        described = self._tags.get(key)
        if described is None:
            tag = "-".join(level for level in key if level and level != "*") or "*"
            described = self._tags[key] = (tag, *self.describe_tag(tag))
        return described

    def describe_tag(self, tag: str) -> tuple[str | None, str]:
        """Returns a tag's code and Universal POS. A tag that we lack follows its nearest kin."""
        if self._tag_joiner and self._tag_joiner in tag:
            parts = tag.split(self._tag_joiner)
            code = self._tag_joiner.join(self.pos_codes.get(part, part) for part in parts)
            return code, self.universal_pos.get(parts[0], "X")
        levels = tag.split("-")
        prefixes = ["-".join(levels[:depth]) for depth in range(len(levels), 0, -1)]
        for prefix in prefixes:
            if prefix in self.pos_codes:
                return self.pos_codes[prefix], self.universal_pos[prefix]
        for prefix in prefixes:
            kin = [
                pos for other, pos in self.universal_pos.items() if other.startswith(f"{prefix}-")
            ]
            if kin:
                # Proper nouns have many tags, but a bare 名詞 is a common one.
                return None, "NOUN" if "NOUN" in kin else Counter(kin).most_common(1)[0][0]
        return None, "SPACE" if tag == self.space_tag else "X"

    def _fit(self, samples: list[list[str]]) -> tuple[float, bool]:
        """Returns the share of samples with one of our tags, and whether the columns agree."""
        tags = [self._tag_of(fields)[0] for fields in samples]
        if self._tag_joiner:
            tags = [tag.split(self._tag_joiner)[0] for tag in tags]
        share = sum(tag in self.pos_codes for tag in tags) / len(tags)
        return share, _commonest_length(samples) in self._layouts


def _as_katakana(reading: str | None) -> str | None:
    """Some dictionaries write hiragana, and some repeat the spelling where they know no reading."""
    if reading is None or _is_katakana(reading):
        return reading
    reading = reading.translate(_TO_KATAKANA)
    return reading if _is_kana_with_marks(reading) else None


def _commonest_length(samples: list[list[str]]) -> int | None:
    return Counter(map(len, samples)).most_common(1)[0][0] if samples else None


@functools.cache
def _profiles_folder() -> Path:
    package = Path(__file__).parent.parent
    installed = package / "dicts"
    return installed if installed.is_dir() else package.parent / "dicts"


def profile_names() -> list[str]:
    return sorted(path.parent.name for path in _profiles_folder().glob("*/profile.json"))


@functools.cache
def load_profile(name: str, n_columns: int | None = None) -> Profile:
    """`n_columns` picks among a dictionary's layouts, such as full UniDic's."""
    if name != RAW:
        check_choice("dictionary profile", name, profile_names())
    return Profile(name, n_columns)


def recognise_profile(dicrc: dict[str, str], sample_features: list[str]) -> Profile:
    """Returns the profile that dicrc names, or that the features fit, or else the raw one."""
    samples = [split_csv(feature) for feature in sample_features]
    name = dicrc.get("jma-profile", "").strip()
    if not name and samples:
        fits = {name: load_profile(name)._fit(samples) for name in profile_names()}
        best = max(fits, key=fits.__getitem__)
        name = best if fits[best][0] > 0.5 else RAW
    profile = load_profile(name or RAW)
    n_columns = _commonest_length(samples)
    if n_columns != profile.n_columns and n_columns in profile._layouts:
        return load_profile(profile.name, n_columns)
    return profile
