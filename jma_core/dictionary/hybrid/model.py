"""A hybrid model as it is stored: what it adds to a dictionary, and its weights."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...base.atomic import write_atomically
from ...base.errors import JmaError
from ...base.model_file import model_from_bytes, model_to_bytes
from ..system import SystemDictionary
from .supplement import AddedWord

KIND = "hybrid"
VERSION = 2
MAX_TAGS = 16  # as in lattice/tables.pxd
MAX_OWN_IDS = 4000
# The cost of a factor of e in probability. Weights are stored as costs.
TEMPERATURE = 1000.0


class CharacterTag(NamedTuple):
    feature: str
    left_id: int
    right_id: int
    types: int  # a bit for each character type that may have it


@dataclass
class Inventory:
    """What the lattice has beyond the dictionary."""

    tags: list[CharacterTag] = field(default_factory=list)
    words: list[AddedWord] = field(default_factory=list)
    # The spellings and tags, hashed, of the common words that get connection ids of their own.
    own_ids: np.ndarray = field(default_factory=lambda: np.zeros(0, np.uint64))
    has_supplement: bool = False  # whether the profile's supplement comes too

    def entries(self) -> list[CharacterTag | AddedWord]:
        return [*self.tags, *self.words]


@dataclass
class HybridModel:
    dictionary_name: str
    matrix_fingerprint: str
    inventory: Inventory
    keys: np.ndarray  # of features, in order; see features.py
    costs: np.ndarray
    ngrams: np.ndarray  # the 2-grams and 3-grams that have a feature

    def costs_of(self, keys: np.ndarray) -> np.ndarray:
        if not len(self.keys):
            return np.zeros(keys.shape, np.int32)
        places = np.searchsorted(self.keys, keys).clip(max=len(self.keys) - 1)
        return np.where(self.keys[places] == keys, self.costs[places], 0).astype(np.int32)

    def fits(self, dictionary: SystemDictionary) -> bool:
        """More or fewer words do no harm, as long as the connection ids mean the same."""
        return self.matrix_fingerprint == dictionary.matrix_fingerprint

    def check_fit(self, dictionary: SystemDictionary, name: str) -> None:
        if not self.fits(dictionary):
            raise JmaError(
                f"{name} was made for the dictionary {self.dictionary_name}, and does not fit "
                f"{dictionary.name}. Use that dictionary, or run `jma train hybrid` for this one."
            )
        for item in self.inventory.entries():
            if not (
                0 <= item.left_id < dictionary.n_left_ids
                and 0 <= item.right_id < dictionary.n_right_ids
            ):
                raise JmaError(f"{name} is damaged (an id is out of range). Train it again.")

    def write(self, path: str | os.PathLike[str]) -> None:
        content = {
            "dictionary": self.dictionary_name,
            "matrix_fingerprint": self.matrix_fingerprint,
            "tags": self.inventory.tags,
            "words": self.inventory.words,
            "own_ids": self.inventory.own_ids,
            "has_supplement": self.inventory.has_supplement,
            "keys": self.keys,
            "costs": self.costs,
            "ngrams": self.ngrams,
        }
        write_atomically(path, model_to_bytes(KIND, VERSION, content))

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> HybridModel:
        content = model_from_bytes(data, KIND, VERSION, name)
        try:
            tags = [CharacterTag(_text(text), *map(int, rest)) for text, *rest in content["tags"]]
            words = [
                AddedWord(_text(surface), _text(feature), *map(int, rest))
                for surface, feature, *rest in content["words"]
            ]
            own_ids, keys, ngrams = (
                np.asarray(content[part], np.uint64).ravel()
                for part in ("own_ids", "keys", "ngrams")
            )
            costs = np.asarray(content["costs"], np.int16).reshape(keys.shape)
            if len(tags) > MAX_TAGS or len(own_ids) > MAX_OWN_IDS:
                raise ValueError("it has too many tags or ids")
            dictionary = str(content["dictionary"]), str(content["matrix_fingerprint"])
        except (KeyError, TypeError, ValueError) as error:
            raise JmaError(f"{name} is damaged ({error}). Copy or train it again.") from error
        inventory = Inventory(tags, words, own_ids, bool(content.get("has_supplement")))
        return cls(*dictionary, inventory, keys, costs, np.unique(ngrams))


def _text(value: object) -> str:
    if not isinstance(value, str) or "\0" in value:
        raise ValueError(f"{value!r} is not a word")
    return value
