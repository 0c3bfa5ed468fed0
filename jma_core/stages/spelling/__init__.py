"""Gives tokens the values that follow from their spelling alone. See docs/spelling.md."""

from .stage import SpellingStage

__all__ = ["SpellingStage"]
