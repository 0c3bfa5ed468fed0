"""The words that a dictionary lacks, and how common its words are. See docs/supplement.md."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.errors import JmaError
from ...base.model_file import read_model, write_model
from ..profile import SUPPLEMENT
from ..system import SystemDictionary

KIND = "supplement"
VERSION = 1
# Where an added word comes from. The model learns how far to trust each source.
CORPUS, BORROWED = 0, 1
OWN_UNITS, OTHER_UNITS, GLOSSARY, IN_KANA = 3, 4, 5, 6


class AddedWord(NamedTuple):
    surface: str
    feature: str
    left_id: int
    right_id: int
    cost: int
    origin: int = CORPUS


@dataclass
class Supplement:
    matrix_fingerprint: str
    words: list[AddedWord]
    counted: np.ndarray  # the sorted `counted_keys` of the words that have a frequency
    bands: np.ndarray  # of those, from 1 for the rarest

    def bands_of(self, identities: np.ndarray) -> np.ndarray:
        keys = counted_keys(identities)
        places = np.searchsorted(self.counted[:-1], keys)
        return np.where(self.counted[places] == keys, self.bands[places], 0)

    def write(self, path: str | os.PathLike[str]) -> None:
        # Columns and differences pack into half the bytes that rows and keys would.
        content = {
            "matrix_fingerprint": self.matrix_fingerprint,
            "columns": list(zip(*self.words, strict=True)),
            "steps": np.diff(self.counted, prepend=np.uint32(0)),
            "bands": self.bands,
        }
        write_model(path, KIND, VERSION, content)


def counted_keys(identities: np.ndarray) -> np.ndarray:
    return (identities >> np.uint64(32)).astype(np.uint32)


def open_supplement(dictionary: SystemDictionary) -> Supplement | None:
    """Returns the one in the profile's folder, if that was made for this dictionary's ids."""
    path = dictionary.profile.file(SUPPLEMENT)
    if path is None:
        return None
    content = read_model(path, KIND, VERSION)
    try:
        supplement = Supplement(
            content["matrix_fingerprint"],
            list(map(AddedWord, *content["columns"])),
            np.cumsum(content["steps"], dtype=np.uint32),
            content["bands"],
        )
    except (KeyError, TypeError) as error:
        raise JmaError(f"{path} is damaged ({error}). Install spacy-jma again.") from error
    return supplement if supplement.matrix_fingerprint == dictionary.matrix_fingerprint else None
