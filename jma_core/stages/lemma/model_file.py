"""A lemma model as a file, which is converted once and after that only mapped."""

from __future__ import annotations

import functools
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ...base.errors import JmaError, SettingError
from ...base.model_file import read_model_bytes
from ...dictionary.binary import checksum
from ...dictionary.cache import cached
from ...dictionary.profile import load_profile
from .weights import ModelTables

if TYPE_CHECKING:
    from .model import LemmaModel

# Raise it whenever a model's tables change their layout.
CONVERSION = 2
_SHIPPED_FILE = "lemma.model"
_MIN_CACHED_BYTES = 1 << 18


class ModelFile:
    """`content` is the file's bytes, or None for the shipped model, which stays on disk."""

    def __init__(self, content: bytes | None, source: str) -> None:
        self._content, self._source = content, source
        data = self.to_bytes() if content is None else content
        self.checksum = checksum(data)
        self.is_cached = len(data) >= _MIN_CACHED_BYTES
        del data
        if self.is_cached:
            origin = [CONVERSION, self.checksum]
            self.tables = ModelTables(
                *cached("lemma", origin, [], lambda: self.parse().converted())
            )
        else:
            self.tables = self.parse().tables

    def parse(self) -> LemmaModel:
        from .model import LemmaModel

        return LemmaModel.from_bytes(self.to_bytes(), self._source)

    def to_bytes(self) -> bytes:
        return read_model_bytes(self._source) if self._content is None else self._content

    def __reduce__(self) -> tuple[Any, ...]:
        return load_model, (self.to_bytes(),)


Model: TypeAlias = "ModelFile | LemmaModel"
ModelSetting: TypeAlias = "Model | str | os.PathLike[str] | bytes | bool | None"


def _shipped_path() -> Path:
    path = load_profile("unidic").file(_SHIPPED_FILE)
    if path is None:
        raise JmaError(f"The shipped {_SHIPPED_FILE} is missing. Install spacy-jma again.")
    return path


@functools.cache
def _shipped_model() -> ModelFile:
    return ModelFile(None, str(_shipped_path()))


def load_model(model: ModelSetting = None) -> Model:
    """Takes a path, a file's bytes, or True or None for the shipped model."""
    source = "The lemma model"
    if model is None or model is True:
        return _shipped_model()
    if isinstance(model, str | os.PathLike):
        model, source = read_model_bytes(model), str(model)
    if isinstance(model, bytes):
        # Most saved pipelines hold the shipped model.
        if (
            len(model) == _shipped_path().stat().st_size
            and checksum(model) == _shipped_model().checksum
        ):
            return _shipped_model()
        return ModelFile(model, source)
    if isinstance(model, bool) or not hasattr(model, "tables"):
        raise SettingError(f"A lemma model is a path from `jma train lemma`, not {model!r}.")
    return model


def parsed(model: Model) -> LemmaModel:
    """Returns the model as training needs it."""
    return model.parse() if isinstance(model, ModelFile) else model
