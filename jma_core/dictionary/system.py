"""Finds a system dictionary, and checks that its files belong together."""

from __future__ import annotations

import importlib.util
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..base.errors import JmaError, SettingError
from .mecab_files import (
    DicFile,
    damaged,
    parse_dicrc,
    read_characters,
    read_matrix,
    sampled_checksum,
)
from .profile import Profile, load_profile, profile_names, recognise_profile

if TYPE_CHECKING:
    from numpy.typing import NDArray

FILES = ("dicrc", "sys.dic", "unk.dic", "char.bin", "matrix.bin")
_N_SAMPLE_FEATURES = 24
# A smaller dictionary converts in less time than it takes to say so, and is not cached.
_MIN_CACHED_WORDS = 5000


class SystemDictionary:
    """A folder of compiled MeCab files, and the profile that explains its features."""

    def __init__(self, name: str, folder: Path, profile: Profile | None = None) -> None:
        self.name = name
        self.folder = folder
        # Taken before the files are read, so that a later change to them is never missed.
        self.file_stamps = [
            [status.st_size, status.st_mtime_ns] for status in map(os.stat, _files_in(folder))
        ]
        self.words = DicFile(folder / "sys.dic")
        self.unknown = DicFile(folder / "unk.dic")
        self.encoding = self.words.encoding
        self.is_small = len(self.words) < _MIN_CACHED_WORDS
        self.dicrc = parse_dicrc(folder / "dicrc", self.encoding)
        self.n_right_ids, self.n_left_ids, self.matrix_bytes = read_matrix(folder / "matrix.bin")
        self.categories, self._char_info = read_characters(folder / "char.bin")
        for file in self.words, self.unknown:
            if (file.n_right_ids, file.n_left_ids) != (self.n_right_ids, self.n_left_ids):
                raise damaged(file.path, "it was compiled for another matrix.bin")
        step = max(len(self.words) // _N_SAMPLE_FEATURES, 1)
        self.profile = profile or recognise_profile(
            self.dicrc, [self.words.feature(index) for index in range(0, len(self.words), step)]
        )

    @cached_property
    def matrix(self) -> NDArray[Any]:
        """Connection costs, by [the next word's left id, the previous word's right id]."""
        import numpy as np

        return np.frombuffer(self.matrix_bytes, "<i2").reshape(self.n_left_ids, self.n_right_ids)

    @cached_property
    def char_info(self) -> NDArray[Any]:
        import numpy as np

        infos = np.frombuffer(self._char_info, "<u4")
        if (infos >> 18 & 255).max() >= len(self.categories):
            raise damaged(self.folder / "char.bin", "a character has no category")
        return infos

    @cached_property
    def matrix_fingerprint(self) -> str:
        """Shared by dictionaries whose ids mean the same, such as one with more words."""
        return f"{sampled_checksum(self.matrix_bytes):016x}"

    @cached_property
    def fingerprint(self) -> str:
        """Tells dictionaries apart by content, wherever they are installed."""
        return f"{self.words.token_checksum():016x}{self.matrix_fingerprint}"


def _files_in(folder: Path) -> list[Path]:
    missing = [name for name in FILES if not os.path.isfile(folder / name)]
    if missing:
        remedy = (
            "It holds sources: compile them with `jma dict compile`."
            if os.path.isfile(folder / "matrix.def")
            else "Name the folder that holds a compiled MeCab dictionary."
        )
        raise JmaError(f"The dictionary {folder} lacks {', '.join(missing)}. {remedy}")
    return [folder / name for name in FILES]


def installed_folder(profile: Profile) -> Path | None:
    """Returns where the profile's PyPI package keeps its files, without importing it."""
    spec = importlib.util.find_spec(profile.package) if profile.package else None
    return Path(spec.origin).parent / "dicdir" if spec and spec.origin else None


def open_dictionary(name_or_folder: str | os.PathLike[str]) -> SystemDictionary:
    names = [name for name in profile_names() if load_profile(name).package]
    if isinstance(name_or_folder, str) and name_or_folder in names:
        profile = load_profile(name_or_folder)
        folder = installed_folder(profile)
        if folder is None:
            package = str(profile.package).replace("_", "-")
            wanted = f'"spacy-jma[{profile.extra}]" (or {package})' if profile.extra else package
            raise JmaError(
                f"The dictionary {name_or_folder} is not installed. Run: pip install {wanted}"
            )
        return SystemDictionary(name_or_folder, folder, profile)
    if isinstance(name_or_folder, str | os.PathLike) and name_or_folder:
        path = os.path.expanduser(name_or_folder)
        if os.path.isdir(path):
            folder = Path(path).resolve()
            if not os.path.exists(folder / "sys.dic") and os.path.isdir(folder / "dicdir"):
                folder /= "dicdir"
            return SystemDictionary(str(folder), folder)
    raise SettingError(
        f"Unknown dictionary {str(name_or_folder)!r}. Choose one of: {', '.join(names)}; "
        "or name the folder of a compiled MeCab dictionary."
    )
