"""Settings, the Engine that owns the lexicon and the stages, and the Analyzer over it."""
