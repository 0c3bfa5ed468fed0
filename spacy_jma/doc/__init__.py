"""Fills Docs from Tokens, and reads them back."""
