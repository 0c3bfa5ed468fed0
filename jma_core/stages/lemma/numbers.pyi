def read_aloud(
    number: str,
    counter: str = "",
    previous: str = "",
    following: str = "",
    is_fraction: bool = False,
) -> tuple[list[str | None], str | None]: ...
