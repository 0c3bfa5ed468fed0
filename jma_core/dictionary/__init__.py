"""Finds, reads, compiles and caches dictionaries. Private."""
