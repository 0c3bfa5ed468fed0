"""Aligns Japanese or Korean text with its English by word and phrase. See docs/alignment.md."""

from .glossary import Rule, Translation
from .model import Alignment, Model, load, train
from .pairs import read_pairs

__all__ = ["Alignment", "Model", "Rule", "Translation", "load", "read_pairs", "train"]
