"""Japanese for spaCy. Importing this package is cheap: spaCy loads with the first name used."""

import importlib
import sys
from typing import TYPE_CHECKING, Any

from jma_core._version import __version__

if TYPE_CHECKING:
    from .language import blank, replace_tokenizer
    from .tokenizer import Tokenizer

__all__ = ["Tokenizer", "__version__", "blank", "replace_tokenizer"]

_MODULES = {"Tokenizer": ".tokenizer", "blank": ".language", "replace_tokenizer": ".language"}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# A program that only reads stored Docs makes no tokenizer, and still needs the Token attributes.
if "spacy.tokens.token" in sys.modules:
    importlib.import_module(".doc.attributes", __name__)
