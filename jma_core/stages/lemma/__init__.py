"""Lemmas and readings in context. See docs/lemmas-and-readings.md."""
