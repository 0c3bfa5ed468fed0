"""Fast mode's model as it is stored, and its folding into the arrays that the search reads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.errors import JmaError
from ...base.model_file import model_from_bytes, model_to_bytes
from ..lexicon import Lexicon
from . import features
from .features import MAX_LENGTH, N_CHARACTERS, Strings

KIND = "fast"
VERSION = 1
# Twelve votes meet in 16 bits.
MAX_VOTE = 2000
_CERTAIN = 1 << 28
_STATE = np.dtype([("base", np.int32), ("check", np.int32), ("votes", np.int64)])


@dataclass
class FastModel:
    """It names no entry, so it outlasts a change to the lexicon's words or costs."""

    dictionary_name: str
    matrix_fingerprint: str
    commonest: np.ndarray  # the characters of the training text, by frequency
    patterns: Strings
    pattern_votes: np.ndarray
    classes: np.ndarray  # keys, in order
    class_votes: np.ndarray
    type_votes: np.ndarray

    def to_bytes(self) -> bytes:
        content = {
            "dictionary": self.dictionary_name,
            "matrix_fingerprint": self.matrix_fingerprint,
            "commonest": self.commonest.astype(np.uint16),
            "characters": self.patterns.characters.astype(np.uint16),
            "lengths": self.patterns.lengths.astype(np.uint8),
            "pattern_votes": self.pattern_votes.astype(np.int16),
            "classes": self.classes.astype(np.uint32),
            "class_votes": self.class_votes.astype(np.int16),
            "type_votes": self.type_votes.astype(np.int16),
        }
        return model_to_bytes(KIND, VERSION, content)

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> FastModel:
        content = model_from_bytes(data, KIND, VERSION, name)

        def array(part: str, dtype: type, *shape: int) -> np.ndarray:
            return np.asarray(content[part], dtype).reshape(shape or -1)

        try:
            lengths, classes = array("lengths", np.int64), array("classes", np.uint32)
            if not 1 <= lengths.min(initial=1) <= lengths.max(initial=1) <= MAX_LENGTH:
                raise ValueError("a pattern is empty or too long")
            patterns = Strings(array("characters", np.uint16, lengths.sum()), lengths)
            long_ones = patterns.select(lengths > 3).characters
            if np.isin(long_ones, (features.EDGE, features.UNUSED)).any():
                raise ValueError("a pattern runs past the edge of the text")
            return cls(
                str(content["dictionary"]),
                str(content["matrix_fingerprint"]),
                array("commonest", np.uint16),
                patterns,
                array("pattern_votes", np.int16, len(lengths), 4),
                classes,
                array("class_votes", np.int16, len(classes), 4),
                array("type_votes", np.int16, 0x10000),
            )
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise JmaError(f"{name} is damaged ({error}). Copy or train it again.") from error

    def fold(self, lexicon: Lexicon) -> dict[str, np.ndarray]:
        """Makes each of the lexicon's spellings a pattern, with the votes of its classes."""
        labels = features.number_characters(self.commonest)
        spellings, keys = features.describe_words(lexicon)
        rows, (of_words, of_patterns) = features.build_states(labels, spellings, self.patterns)
        votes = np.zeros((len(rows), 4), np.int32)
        classes = np.append(self.classes, 0xFFFFFFFF)
        places = np.searchsorted(classes, keys).clip(max=len(self.classes))
        places[classes[places] != keys] = len(self.classes)
        class_votes = np.concatenate([self.class_votes, np.zeros((1, 4), np.int32)])
        votes[of_words] = sum(class_votes[column] for column in places.T)
        votes[of_patterns] += self.pattern_votes

        states = np.zeros(len(rows), _STATE)
        states["base"], states["check"] = rows.T
        states["check"][1 + labels.astype(int)] = -2 - features.cell_types().astype(int)
        states["votes"] = votes.clip(-MAX_VOTE, MAX_VOTE) @ N_CHARACTERS ** np.arange(4)
        return {
            "pattern_states": states,
            "pattern_labels": labels[features.cell_characters(lexicon)],
            "pattern_types": self.type_votes + features.fixed_boundaries() * np.int32(_CERTAIN),
        }
