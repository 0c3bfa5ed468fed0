"""Long units, bunsetsu and search terms. See docs/units.md."""

import functools
import os
from typing import Any

from ...base.errors import SettingError
from ...base.model_file import read_model_bytes
from ...dictionary.binary import checksum
from ...dictionary.cache import cached
from ...dictionary.profile import Profile
from ...lattice.tokens import Tokens
from .bunsetsu import group_surfaces
from .chunker import Chunker, place_rows
from .long_units import LongUnitStage

MODEL_FILE = "units.model"


def read_setting(setting: object, profile: Profile) -> bytes | None:
    """Checks a value of `units` other than "short". Returns the model that it names, if any."""
    if setting == "long":
        model = None
    elif isinstance(setting, str | os.PathLike) and os.path.isfile(setting):
        model = read_model_bytes(setting)
    else:
        raise SettingError(
            f"Unknown units {setting!r}. Choose one of: short, long. Or give the path of a model "
            "from `jma train units`."
        )
    if not has_long_units(profile, model):
        raise SettingError(
            "Long units are defined over UniDic's words and tags, and this dictionary's are "
            f"{profile.name}'s. Use the dictionary unidic, or merge words with `compounds`."
        )
    return model


def make_stage(profile: Profile, model: bytes | None = None) -> LongUnitStage:
    return LongUnitStage(load_chunker(profile, model), profile)


def bunsetsu_line(chunker: Chunker, tokens: Tokens) -> str:
    """Takes short units, and puts a space between each two bunsetsu."""
    return " ".join(group_surfaces(chunker.label_tokens(tokens), tokens))


def has_long_units(profile: Profile, model: bytes | None = None) -> bool:
    return bool(model or profile.file(MODEL_FILE)) and _load(profile, model)[1]


def load_chunker(profile: Profile, model: bytes | None = None) -> Chunker:
    """`model` is the content of a file, in place of the dictionary's own."""
    return _load(profile, model)[0]


@functools.lru_cache(maxsize=8)
def _load(profile: Profile, model: bytes | None) -> tuple[Chunker, bool]:
    path = profile.file(MODEL_FILE)
    if model is None and path is None:
        raise SettingError(
            "Bunsetsu need a Japanese dictionary with the tags of unidic, ipadic or juman, and "
            f"this one's are {profile.name}."
        )
    data = path.read_bytes() if model is None and path else model or b""

    def convert() -> tuple[dict[str, Any], dict[str, Any]]:
        from .model import UnitsModel

        values = vars(
            UnitsModel.from_bytes(data, str(path) if model is None else "The units model")
        )
        return {"rows": place_rows(values.pop("keys"), values.pop("rows"))}, values

    arrays, values = cached("units", [checksum(data)], [], convert)
    if values["profile"] != profile.name:
        raise SettingError(
            f"The units model was trained for {values['profile']}, not for {profile.name}."
        )
    chunker = Chunker(values["tags"], profile.pos_codes, arrays["rows"], values["transitions"])
    return chunker, values["has_long_units"]
