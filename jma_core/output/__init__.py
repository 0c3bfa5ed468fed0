"""Formats, furigana, romaji and the lattice's picture."""
