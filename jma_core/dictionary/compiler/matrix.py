"""Compiles matrix.def into matrix.bin."""

import re
import struct
from collections.abc import Callable, Iterable
from pathlib import Path

from ...base.errors import JmaError
from .tables import fill_matrix

_MAX_IDS = 65535


def read_matrix_size(blocks: Iterable[bytes], path: Path) -> tuple[int, int]:
    """Returns the numbers of right ids and of left ids."""
    line = next((block.lstrip() for block in blocks if block.strip()), b"").partition(b"\n")[0]
    match = re.fullmatch(rb"([0-9]{1,5})\s+([0-9]{1,5})\s*", line)
    if not match or not all(1 <= int(size) <= _MAX_IDS for size in match.groups()):
        raise JmaError(f"{path}, line 1: write the matrix's two sizes, each from 1 to {_MAX_IDS}.")
    return int(match[1]), int(match[2])


def compile_matrix(
    blocks: Iterable[bytes], size: tuple[int, int], path: Path, advance: Callable[[int], None]
) -> bytearray:
    n_right_ids, n_left_ids = size
    content = bytearray(4 + 2 * n_right_ids * n_left_ids)
    struct.pack_into("<HH", content, 0, *size)
    costs = memoryview(content)[4:].cast("h")
    n_lines = 0
    is_past_sizes = False
    for block in blocks:
        advance(len(block))
        if not is_past_sizes and block.strip():
            block = re.sub(rb"\S[^\n]*", b"", block, count=1)
            is_past_sizes = True
        n_good_lines, is_all_good = fill_matrix(block, costs, n_right_ids, n_left_ids)
        n_lines += n_good_lines
        if not is_all_good:
            line = block.split(b"\n")[n_good_lines].decode(errors="replace")
            raise JmaError(
                f"{path}, line {n_lines + 1}: {line[:40]!r} is not a right id below {n_right_ids}, "
                f"a left id below {n_left_ids} and a cost from -32768 to 32767."
            )
    return content
