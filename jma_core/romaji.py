"""Words in Latin letters: Hepburn or Kunrei."""

from .output.romaji import to_text

__all__ = ["to_text"]
