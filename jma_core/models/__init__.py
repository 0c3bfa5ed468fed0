"""The statistical models, their training, corpus readers and scoring. Private."""
