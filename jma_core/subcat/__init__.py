"""Which cases and nouns a verb takes, and which of several parses that makes the likeliest.

The method is that of Utsuro, Miyata and Matsumoto, "Maximum Entropy Model Learning of
Subcategorization Preference and its Evaluation in Syntactic Disambiguation".
"""

from typing import TYPE_CHECKING, Any

from .model import Feature, Model, load
from .thesaurus import Thesaurus

if TYPE_CHECKING:
    from ..training.subcat.training import train

__all__ = ["Feature", "Model", "Thesaurus", "load", "train"]


def __getattr__(name: str) -> Any:
    if name != "train":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ..training.subcat.training import train

    return train
