from collections.abc import Callable
from typing import BinaryIO, NoReturn

class WordTable:
    def __init__(
        self,
        n_left_ids: int,
        n_right_ids: int,
        n_pos_columns: int,
        pos_id_of: Callable[[bytes], int],
    ) -> None: ...
    def __len__(self) -> int: ...
    def add_lines(
        self, block: bytes, on_unusual: Callable[[int, bytes], None], takes_plain_rows: bool = True
    ) -> int: ...
    def add(
        self,
        surface: bytes,
        left_id: int,
        right_id: int,
        cost: int,
        feature: bytes,
        stored_feature: bytes | None = None,
    ) -> None: ...
    def sort(
        self, on_crowded: Callable[[bytes, int], NoReturn]
    ) -> tuple[memoryview, memoryview, memoryview, bytes]: ...
    @property
    def n_feature_bytes(self) -> int: ...
    def write_features(self, file: BinaryIO) -> None: ...

def fill_matrix(
    block: bytes, costs: memoryview, n_right_ids: int, n_left_ids: int
) -> tuple[int, bool]: ...
