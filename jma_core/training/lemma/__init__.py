"""Trains and scores the lemma model."""
