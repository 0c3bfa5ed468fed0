"""The search: look-up, unknown words, best path, N-best and marginals. Private."""
