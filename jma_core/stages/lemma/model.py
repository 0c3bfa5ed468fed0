"""A trained lemma model and its file."""

import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...base.errors import JmaError
from ...base.model_file import model_from_bytes, model_to_bytes
from .lists import shipped_lists
from .tables import Meanings, Phrases
from .weights import UNIT, ModelTables, key_filter, weight_slots

KIND = "lemma"
VERSION = 2


@dataclass(frozen=True, eq=False)
class LemmaModel:
    """Immutable: training makes a new one."""

    keys: np.ndarray = field(default_factory=lambda: np.zeros(0, np.uint64))  # rising
    weights: np.ndarray = field(default_factory=lambda: np.zeros(0))
    phrases: Phrases = field(default_factory=lambda: Phrases.of({}))
    meanings: Meanings = field(default_factory=lambda: Meanings.of({}))
    uses_goshu: bool = True
    uses_lists: bool = True  # and the candidates and features that came with them, in version 2

    def converted(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Returns the arrays and the settings of ModelTables."""
        slots, shift = weight_slots(self.keys, self._rounded_weights())
        arrays = {"weights": slots, **self.phrases.arrays, **self.meanings.arrays}
        listed = shipped_lists().arrays["keys"] if self.uses_lists else b""
        keys = np.concatenate([self.phrases.keys, np.frombuffer(listed, np.uint64)])
        settings = {"shift": shift, "uses_goshu": self.uses_goshu, "uses_lists": self.uses_lists}
        return {**arrays, "phrase_filter": key_filter(keys)}, settings

    @functools.cached_property
    def tables(self) -> ModelTables:
        return ModelTables(*self.converted())

    def weights_of(self, keys: np.ndarray) -> np.ndarray:
        if not len(self.keys):
            return np.zeros(len(keys))
        at = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[at] == keys, self.weights[at], 0.0)

    def to_bytes(self) -> bytes:
        return self._bytes

    @functools.cached_property
    def _bytes(self) -> bytes:
        content = {
            "keys": self.keys,
            "weights": self._rounded_weights(),
            "phrases": self.phrases.content(),
            "meanings": self.meanings.content(),
            "uses_goshu": self.uses_goshu,
            "uses_lists": self.uses_lists,
        }
        return model_to_bytes(KIND, VERSION, content)

    @classmethod
    def from_bytes(cls, data: bytes, source: str) -> "LemmaModel":
        content = model_from_bytes(data, KIND, VERSION, source)
        try:
            keys = np.ascontiguousarray(content["keys"], np.uint64)
            weights = np.asarray(content["weights"], np.int16) / UNIT
            if keys.ndim != 1 or keys.shape != weights.shape or (keys[1:] <= keys[:-1]).any():
                raise ValueError("its weights do not match their keys")
            phrases, meanings = Phrases(**content["phrases"]), Meanings(**content["meanings"])
            uses_lists = content["format_version"] > 1 and bool(content["uses_lists"])
            model = cls(keys, weights, phrases, meanings, bool(content["uses_goshu"]), uses_lists)
        except (KeyError, TypeError, ValueError) as error:
            raise JmaError(f"{source} is damaged ({error}). Copy or train it again.") from error
        # Compressing takes seconds, and every saved or forked pipeline would pay for it.
        model.__dict__["_bytes"] = data
        return model

    def __reduce__(self) -> tuple[Any, ...]:
        return LemmaModel.from_bytes, (self.to_bytes(), "The lemma model")

    def _rounded_weights(self) -> np.ndarray:
        return np.clip(np.rint(self.weights * UNIT), -32767, 32767).astype(np.int16)
