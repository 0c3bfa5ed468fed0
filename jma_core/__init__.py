"""Japanese morphological analysis over MeCab dictionaries, without spaCy."""

import importlib
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .base.errors import JmaError, JmaWarning, SettingError, TextError

if TYPE_CHECKING:
    from .base.sentences import SentenceSplitter, split_sentences
    from .base.stop_words import read_stop_words
    from .engine.analyzer import Analyzer
    from .engine.constraints import Constraints
    from .engine.queries import Lattice, Path
    from .engine.units import Bunsetsu, Term
    from .lattice.morpheme import Morpheme
    from .stages.katakana import KatakanaSplitter

# Imported on first use: spaCy imports this package whenever it makes any pipeline.
_HOMES = {
    "Analyzer": "engine.analyzer",
    "Bunsetsu": "engine.units",
    "Constraints": "engine.constraints",
    "KatakanaSplitter": "stages.katakana",
    "Lattice": "engine.queries",
    "Morpheme": "lattice.morpheme",
    "Path": "engine.queries",
    "SentenceSplitter": "base.sentences",
    "Term": "engine.units",
    "read_stop_words": "base.stop_words",
    "split_sentences": "base.sentences",
}
_MODULES = ("align", "furigana", "ijma", "romaji", "subcat")

__all__ = [
    "Analyzer", "Bunsetsu", "Constraints", "JmaError", "JmaWarning", "KatakanaSplitter", "Lattice",
    "Morpheme", "Path", "SentenceSplitter", "SettingError", "Term", "TextError", "__version__",
    "read_stop_words", "split_sentences",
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
