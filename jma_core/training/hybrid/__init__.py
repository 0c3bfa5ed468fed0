"""Trains accurate mode's model."""
