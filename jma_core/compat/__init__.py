"""Stand-ins for the modules fugashi and MeCab."""
