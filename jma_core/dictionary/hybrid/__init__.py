"""The hybrid CRF of words and characters behind accurate mode. See docs/accuracy.md."""
