"""The trained model and its file."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...base.errors import JmaError
from ...base.table import Table
from ...lattice.entry import Entry
from ...lattice.tokens import UNIVERSAL_POS
from .tagger import N_CHOICES
from .words import text_id

if TYPE_CHECKING:
    import numpy as np

_KIND = "universal-pos"
_VERSION = 1


@dataclass
class PosModel:
    """A linear choice among the few Universal POS that a tag can have."""

    choices: dict[str, list[str]]  # by tag
    settled: dict[str, str]  # by word_key: common words that only ever have one POS
    keys: "np.ndarray"  # uint32: hashed features
    weights: "np.ndarray"  # int8: a row for each key, a column for each choice

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "PosModel":
        from ...base.model_file import read_model

        content = read_model(path, _KIND, _VERSION)
        try:
            return cls(*(content[name] for name in ("choices", "settled", "keys", "weights")))
        except KeyError as error:
            raise JmaError(f"{path} lacks {error}. Train it again.") from error

    def tables(self) -> dict[str, bytes]:
        """Returns the hash tables that the tagger reads."""
        weights, choices, settled = Table(), Table(), Table()
        if self.weights.shape != (len(self.keys), N_CHOICES):
            raise JmaError("The Universal POS model's weights do not match their keys.")
        for key, row in zip(self.keys.tolist(), self.weights.astype("i1"), strict=True):
            weights[key] = int.from_bytes(row.tobytes(), "little")
        for tag, options in self.choices.items():
            choices[text_id(tag)] = _packed(options)
        for word, pos in self.settled.items():
            settled[text_id(*word.split(" ", 1))] = _packed([pos])
        tables = {"weights": weights, "choices": choices, "settled": settled}
        return {name: table.to_bytes() for name, table in tables.items()}

    def write(self, path: str | os.PathLike[str]) -> None:
        from ...base.model_file import write_model

        write_model(path, _KIND, _VERSION, vars(self))


def word_key(entry: Entry) -> str:
    return f"{entry.tag} {entry.norm or ''}"


def _packed(choices: list[str]) -> int:
    return int.from_bytes(bytes(map(UNIVERSAL_POS.index, choices[:N_CHOICES])), "little")
