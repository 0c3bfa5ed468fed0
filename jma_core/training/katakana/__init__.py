"""Trains the katakana splitter."""
