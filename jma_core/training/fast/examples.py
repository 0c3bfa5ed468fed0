"""Raw text as cells, with the boundaries that accurate mode puts in it."""

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...base.batches import batches_of
from ...base.errors import JmaError, JmaWarning
from ...dictionary.fast import features
from ...dictionary.lexicon import Lexicon
from ...lattice.patterns import N_EDGES, Cutter

# Training needs about 40 bytes of memory a character.
MAX_CHARACTERS = 100_000_000
_FEW_CHARACTERS = 100_000
# A text is one step of the descent, so a long line is cut, at a full stop or a space if possible.
_find_pieces = re.compile(r".{1,300}(?:。|\Z)|.{1,300}\s|.{300}", re.DOTALL).findall


class Examples(NamedTuple):
    """Each text has its edge cells before it, and more of them end the whole."""

    characters: np.ndarray
    is_cut: np.ndarray  # before the cell
    starts: np.ndarray  # of the texts, and then of the last edge cells
    n_characters: int


def label_texts(lexicon: Lexicon, texts: Iterable[str]) -> Examples:
    labels = features.number_characters(np.zeros(0, int))
    of_label = np.argsort(labels).astype(np.uint16)
    labels, cutter = labels[features.cell_characters(lexicon)], Cutter()
    cells, cuts, sizes = [], [], [0]
    n_characters = 0
    for batch in batches_of(_pieces_of(texts)):
        if n_characters >= MAX_CHARACTERS:
            _warn(f"Training uses only the first {MAX_CHARACTERS:,} characters.")
            break
        n_characters += sum(map(len, batch))
        for tokens in lexicon.searcher.tokens_of_all(batch):
            text_labels, text_cuts = cutter.describe(labels, tokens)
            cells.append(text_labels)
            cuts.append(text_cuts)
            sizes.append(len(text_cuts))
    if not n_characters:
        raise JmaError("There is no text to train on. Give files of raw text.")
    if n_characters < _FEW_CHARACTERS:
        _warn(f"{n_characters:,} characters are too few for a good model. Give a million or more.")
    characters = of_label[np.frombuffer(b"".join(cells), np.uint16)]
    return Examples(
        np.pad(characters, (0, N_EDGES), constant_values=features.EDGE),
        np.frombuffer(b"".join([*cuts, bytes(N_EDGES)]), bool),
        np.cumsum(sizes, dtype=np.int64),
        n_characters,
    )


def _pieces_of(texts: Iterable[str]) -> Iterator[str]:
    return (piece for text in texts for piece in _find_pieces(text) if not piece.isspace())


def _warn(message: str) -> None:
    warnings.warn(message, JmaWarning, stacklevel=3)
