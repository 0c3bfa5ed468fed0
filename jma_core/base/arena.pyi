class Arena:
    n_bytes: int
