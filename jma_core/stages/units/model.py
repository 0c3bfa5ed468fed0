"""The file of a trained chunker."""

from __future__ import annotations

import functools
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...base.errors import JmaError, SettingError
from ...base.model_file import read_model, write_model
from ...dictionary.profile import Profile
from .chunker import Chunker

if TYPE_CHECKING:
    import numpy as np

MODEL_FILE = "units.model"
MODEL_KIND = "units"
MODEL_VERSION = 1


@dataclass
class UnitsModel:
    profile: str
    tags: list[str]
    has_long_units: bool  # whether it learnt their tags, which are UniDic's
    keys: np.ndarray  # uint32, the most important first
    # Six bytes for each key. A feature's are int8 weights, a context's first is 1 + the label
    # that it settles, and a unit kind's are 1 + the index of each tag that it may have.
    rows: np.ndarray
    transitions: list[list[int | None]]  # by label before and label after. None forbids

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> UnitsModel:
        content = read_model(path, MODEL_KIND, MODEL_VERSION)
        try:
            model = cls(**{name: content[name] for name in cls.__annotations__})
            model.chunker()
        except (KeyError, ValueError, TypeError, IndexError, AttributeError) as error:
            raise JmaError(f"{path} is damaged ({error}). Copy or train it again.") from error
        return model

    def write(self, path: str | os.PathLike[str]) -> None:
        write_model(path, MODEL_KIND, MODEL_VERSION, vars(self))

    def chunker(self, aliases: dict[str, str] | None = None) -> Chunker:
        """`aliases` gives tags another name that the chunker takes too."""
        return Chunker(self.tags, aliases or {}, self.keys, self.rows, self.transitions)


@functools.cache
def load_chunker(profile: Profile) -> Chunker:
    path = profile.file(MODEL_FILE)
    if path is None:
        raise SettingError(
            f"Bunsetsu need a Japanese dictionary whose tags we know, and this one's profile is "
            f"{profile.name!r}. Use unidic, ipadic or juman."
        )
    return UnitsModel.read(path).chunker(profile.pos_codes)
