"""Readings over kanji, as text or HTML."""

from .output.furigana import fit, to_html, to_text

__all__ = ["fit", "to_html", "to_text"]
