"""Trains and scores the model of case frames."""
