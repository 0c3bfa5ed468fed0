"""Trains and scores the chunker of long units and bunsetsu."""
