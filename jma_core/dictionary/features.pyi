from collections.abc import Callable
from typing import Any

from ..lattice.entry import Entry

class FeatureReader:
    def __init__(
        self,
        settings: dict[str, Any],
        layouts: dict[int, dict[str, int]],
        n_columns: int,
        tag_of: Callable[[tuple[str, ...]], tuple[str, str | None, str]],
    ) -> None: ...
    def __call__(
        self,
        feature: str,
        is_unknown: bool = False,
        is_user: bool = False,
        spelling: str | None = None,
    ) -> Entry: ...
