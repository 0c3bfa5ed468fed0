"""What a dictionary's features mean. A folder of dicts/ is one profile: see docs/profiles.md."""

import functools
import json
from collections import Counter
from pathlib import Path
from typing import Any

from ..base.errors import check_choice
from ..lattice.entry import split_csv
from .binary import checksum
from .features import FeatureReader

RAW = "raw"
SUPPLEMENT = "supplement.model"
_RAW_SETTINGS = {"tag_columns": 1, "n_columns": 1, "columns": {}, "space_tag": "SPACE"}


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
        rows = self.table("tags.tsv")
        self.pos_codes: dict[str, str] = {tag: code for tag, code, _ in rows}
        self.universal_pos: dict[str, str] = {tag: pos for tag, _, pos in rows}
        self._layouts = layouts
        tag_of = functools.lru_cache(maxsize=1 << 12)(self._tag_of)
        self.entry = FeatureReader(settings, layouts, self.n_columns, tag_of)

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

    def _tag_of(self, columns: tuple[str, ...]) -> tuple[str, str | None, str]:
        """Returns the tag, its code and its Universal POS."""
        tag = "-".join(level for level in columns if level and level != "*") or "*"
        return tag, *self.describe_tag(tag)

    @property
    def checksum(self) -> int:
        """Of the files that entries' values depend on."""
        paths = filter(None, map(self.file, ("profile.json", "tags.tsv")))
        return checksum(b"".join(path.read_bytes() for path in paths), self.n_columns)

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
        tags = [self._tag_of(tuple(fields[: self.tag_columns]))[0] for fields in samples]
        if self._tag_joiner:
            tags = [tag.split(self._tag_joiner)[0] for tag in tags]
        share = sum(tag in self.pos_codes for tag in tags) / len(tags)
        return share, _commonest_length(samples) in self._layouts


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
