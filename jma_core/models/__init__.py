"""Released names whose code has moved."""
