"""The trained model's file, and what the tagger needs to know of each word."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING
from zlib import crc32

from ...base.errors import JmaError
from ...lattice.entry import Entry
from ...lattice.tokens import UNIVERSAL_POS
from .rules import EDGE, Rules
from .tagger import N_CHOICES

if TYPE_CHECKING:
    import numpy as np

MODEL_FILE = "pos.model"
_KIND = "universal-pos"
_VERSION = 1

# The rules that it fits at each place; hashes of its tag, lexeme and form; its choices of POS;
# whether it is unknown.
Description = tuple[tuple[int, ...], int, int, int, bytes, bool]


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

    def write(self, path: str | os.PathLike[str]) -> None:
        from ...base.model_file import write_model

        write_model(path, _KIND, _VERSION, vars(self))


def word_key(entry: Entry) -> str:
    return f"{entry.tag} {entry.norm or ''}"


class WordDescriber:
    def __init__(self, rules: Rules, model: PosModel | None) -> None:
        self._rules = rules
        self._choices = {tag: _pack(pos) for tag, pos in model.choices.items()} if model else {}
        self._settled = {key: _pack([pos]) for key, pos in model.settled.items()} if model else {}

    def describe(self, entry: Entry) -> Description:
        form = entry.inflection_form or ""
        bits = self._rules.bits(entry.tag, entry.lemma, entry.norm, form)
        if not self._choices:
            return bits, 0, 0, 0, b"", entry.is_unknown
        key = word_key(entry)
        choices = self._settled.get(key) or self._choices.get(entry.tag, b"")
        if choices:
            bits = (bits[0], bits[1], bits[2] & self._rules.overruling, bits[3])
        hashes = _hash(entry.tag), _hash(key), _hash(form.partition("-")[0])
        return bits, *hashes, choices, entry.is_unknown

    def describe_edge(self) -> Description:
        return self._rules.bits(EDGE, None, None, ""), _hash(EDGE), _hash(EDGE), 0, b"", False


def _pack(choices: list[str]) -> bytes:
    return bytes(UNIVERSAL_POS.index(pos) for pos in choices[:N_CHOICES])


def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace"))
