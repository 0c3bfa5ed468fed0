"""Tokens in, Tokens out: one folder a stage."""
