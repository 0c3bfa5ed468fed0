"""The file of a trained chunker."""

from __future__ import annotations

import os
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from ...base.errors import JmaError
from ...base.model_file import model_from_bytes, write_model
from .chunker import Chunker, place_rows

if TYPE_CHECKING:
    import numpy as np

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
    def from_bytes(cls, data: bytes, source: str) -> UnitsModel:
        content = model_from_bytes(data, MODEL_KIND, MODEL_VERSION, source)
        try:
            model = cls(**{field.name: content[field.name] for field in fields(cls)})
            model.chunker()
        except (
            KeyError,
            ValueError,
            TypeError,
            IndexError,
            AttributeError,
            OverflowError,
        ) as error:
            raise JmaError(f"{source} is damaged ({error}). Copy or train it again.") from error
        return model

    def write(self, path: str | os.PathLike[str]) -> None:
        write_model(path, MODEL_KIND, MODEL_VERSION, vars(self))

    def chunker(self) -> Chunker:
        return Chunker(self.tags, {}, place_rows(self.keys, self.rows), self.transitions)
