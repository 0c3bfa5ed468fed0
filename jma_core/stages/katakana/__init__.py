"""Splits katakana compounds. See docs/katakana.md."""

from .splitter import KatakanaSplitter, make_stage

__all__ = ["KatakanaSplitter", "make_stage"]
