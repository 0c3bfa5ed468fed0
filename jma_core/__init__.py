"""Japanese morphological analysis over MeCab dictionaries, without spaCy."""

import importlib
from typing import TYPE_CHECKING, Any

from ._errors import JmaError, JmaWarning
from ._version import __version__

if TYPE_CHECKING:
    from .analyzer import Analyzer
    from .constraints import Constraints
    from .lattice.morpheme import Morpheme
    from .models.katakana import KatakanaSplitter
    from .queries import Lattice, Path
    from .sentences import SentenceSplitter, split_sentences
    from .stop_words import read_stop_words

# Imported on first use: spaCy imports this package whenever it makes any pipeline.
_HOMES = {
    "Analyzer": "analyzer",
    "Constraints": "constraints",
    "KatakanaSplitter": "models.katakana",
    "Lattice": "queries",
    "Morpheme": "lattice.morpheme",
    "Path": "queries",
    "SentenceSplitter": "sentences",
    "read_stop_words": "stop_words",
    "split_sentences": "sentences",
}
_MODULES = ("align", "furigana", "ijma", "subcat")

__all__ = [
    "Analyzer", "Constraints", "JmaError", "JmaWarning", "KatakanaSplitter", "Lattice", "Morpheme",
    "Path", "SentenceSplitter", "__version__", "read_stop_words",
    "split_sentences",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, *_MODULES})
