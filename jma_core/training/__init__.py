"""The CRF toolkit, corpus readers, the scorer, and each model's training."""
