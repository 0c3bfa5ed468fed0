"""Trains fast mode's model on raw text, from accurate mode's boundaries."""
