"""Reads MeCab's compiled files. Every size and offset is checked before it is used."""

from __future__ import annotations

import mmap
import os
import struct
import sys
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..base.errors import JmaError
from .binary import checksum, darts_items, darts_value

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAGIC = 0xEF718F77
VERSION = 102
HEADER = struct.Struct("<10I32s")
KINDS = ("system", "user", "unknown")
TOKEN_FIELDS = [
    ("left_id", "<u2"),
    ("right_id", "<u2"),
    ("pos_id", "<u2"),
    ("cost", "<i2"),
    ("feature_offset", "<u4"),
    ("unused", "<u4"),
]
N_CHAR_INFOS = 0xFFFF
_TOKEN = struct.Struct("<HHHhII")
_MAX_CATEGORIES = 18
_CODECS = {
    **dict.fromkeys(["euc", "euc-jp", "euc_jp", "eucjp"], "euc_jp"),
    **dict.fromkeys(["sjis", "shift-jis", "shift_jis", "cp932"], "cp932"),
}


def codec_of(charset: str) -> str:
    """Returns Python's name for a charset. As in MeCab, an unknown one means UTF-8."""
    name = charset.strip().lower()
    if name.replace("-", "").replace("_", "").startswith("utf16"):
        raise JmaError("Dictionaries in UTF-16 are not supported. Compile it as UTF-8.")
    return _CODECS.get(name, "utf-8")


def damaged(path: Path, cause: str) -> JmaError:
    return JmaError(f"{path} is damaged: {cause}. Install or compile the dictionary again.")


def _open_movable(path: str, flags: int) -> int:
    """By default, Windows would not let a new dictionary take the place of one that is open."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        create = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
        create.restype = ctypes.c_ssize_t
        generic_read, share_all, open_existing = ctypes.c_uint32(1 << 31), 7, 3
        handle = create(os.fspath(path), generic_read, share_all, None, open_existing, 0, None)
        if handle == -1:
            raise ctypes.WinError(ctypes.get_last_error())
        return msvcrt.open_osfhandle(handle, flags)
    return os.open(path, flags)


def map_file(path: Path) -> mmap.mmap:
    try:
        with open(path, "rb", opener=_open_movable) as file:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise JmaError(f"Cannot read {path}: {error.strerror}.") from error
    except ValueError:
        raise damaged(path, "it is empty") from None


def parse_dicrc(path: str | os.PathLike[str], encoding: str = "utf-8") -> dict[str, str]:
    """Returns the settings, of which the first wins. `encoding` is tried after UTF-8."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise JmaError(f"Cannot read {path}: {error.strerror}.") from error
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("euc_jp" if encoding == "utf-8" else encoding, "replace")
    settings: dict[str, str] = {}
    for number, line in enumerate(text.replace("\r\n", "\n").split("\n"), 1):
        if not line.strip() or line[0] in ";#":
            continue
        key, equals, value = line.partition("=")
        if not equals:
            raise JmaError(f"{path}, line {number}: expected `key = value`, but found no `=`.")
        settings.setdefault(key.strip(), value.lstrip(" \t"))
    return settings


class DicFile:
    """A sys.dic, an unk.dic or a compiled user dictionary."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._data = map_file(self.path)
        if len(self._data) < HEADER.size:
            raise damaged(self.path, "it is too short for a MeCab dictionary")
        magic, version, kind, self._n_tokens, self.n_right_ids, self.n_left_ids, *rest = (
            HEADER.unpack_from(self._data)
        )
        n_trie_bytes, n_token_bytes, n_feature_bytes, _, charset = rest
        if magic ^ MAGIC != len(self._data):
            raise damaged(self.path, "it is cut short, or is no MeCab dictionary")
        if version != VERSION:
            raise damaged(self.path, f"its format version is {version}, not {VERSION}")
        self._tokens_at = HEADER.size + n_trie_bytes
        self._features_at = self._tokens_at + n_token_bytes
        if (
            kind >= len(KINDS)
            or n_trie_bytes % 8
            or n_token_bytes != self._n_tokens * _TOKEN.size
            or self._features_at + n_feature_bytes != len(self._data)
        ):
            raise damaged(self.path, "its header does not match its content")
        self.kind = KINDS[kind]
        self.charset = charset.split(b"\0")[0].decode("ascii", "replace")
        self.encoding = codec_of(self.charset)
        self._trie = memoryview(self._data)[HEADER.size : self._tokens_at].cast("i")
        self.features = memoryview(self._data)[self._features_at :]

    def __len__(self) -> int:
        return self._n_tokens

    @cached_property
    def tokens(self) -> NDArray[Any]:
        import numpy as np

        tokens = np.frombuffer(self._data, TOKEN_FIELDS, self._n_tokens, self._tokens_at)
        if (
            (tokens["left_id"] >= self.n_left_ids).any()
            or (tokens["right_id"] >= self.n_right_ids).any()
            or (tokens["feature_offset"] >= len(self._data) - self._features_at).any()
        ):
            raise damaged(self.path, "a word has an id or a feature out of range")
        return tokens

    def _token(self, index: int) -> tuple[int, ...]:
        if not 0 <= index < self._n_tokens:
            raise IndexError(index)
        return _TOKEN.unpack_from(self._data, self._tokens_at + _TOKEN.size * index)

    def word(self, index: int) -> tuple[int, int, int, int]:
        """Returns the left id, right id, cost and POS id of a token."""
        left_id, right_id, pos_id, cost, _, _ = self._token(index)
        return left_id, right_id, cost, pos_id

    def feature(self, index: int) -> str:
        return self.feature_at(self._token(index)[4])

    def feature_at(self, offset: int) -> str:
        start = self._features_at + offset
        stop = self._data.find(b"\0", start)
        if stop < 0:
            raise damaged(self.path, "a word's feature has no end")
        return self._data[start:stop].decode(self.encoding, "replace")

    def lookup(self, surface: str) -> range:
        """Returns the indices of the tokens with this spelling."""
        try:
            value = darts_value(self._trie, surface.encode(self.encoding))
        except UnicodeEncodeError:
            return range(0)
        if value < 0:
            return range(0)
        if (value >> 8) + (value & 255) > self._n_tokens:
            raise damaged(self.path, "a key points past the last word")
        return range(value >> 8, (value >> 8) + (value & 255))

    def keys(self) -> tuple[list[str], NDArray[Any], NDArray[Any]]:
        """Returns each spelling, its first token and its number of tokens, in token order.

        Keys that end inside a character are left out, so some tokens may have no key.
        """
        try:
            keys, values, all_values = darts_items(self._trie, self.encoding)
        except ValueError as error:
            raise damaged(self.path, str(error)) from None
        stops = (all_values >> 8) + (all_values & 255)
        starts = all_values >> 8
        if [0, *stops.tolist()] != [*starts.tolist(), self._n_tokens]:
            raise damaged(self.path, "its keys do not match its words")
        return keys, values >> 8, values & 255

    @property
    def token_bytes(self) -> memoryview:
        return memoryview(self._data)[self._tokens_at : self._features_at]

    def token_checksum(self) -> int:
        """Sums the size and a spread of the tokens: enough to tell dictionaries apart."""
        return sampled_checksum(self.token_bytes)


def sampled_checksum(data: memoryview) -> int:
    total = len(data)
    for start in range(0, len(data), max(len(data) // 16, 1 << 14)):
        total = checksum(data[start : start + (1 << 14)], total)
    return total


def read_matrix(path: Path) -> tuple[int, int, memoryview]:
    """Returns the numbers of right ids and of left ids, and the bytes of the costs."""
    data = map_file(path)
    n_right_ids, n_left_ids = struct.unpack("<HH", data[:4].ljust(4, b"\0"))
    if not n_right_ids * n_left_ids or len(data) != 4 + 2 * n_right_ids * n_left_ids:
        raise damaged(path, "its size does not match its header")
    return n_right_ids, n_left_ids, memoryview(data)[4:]


def read_characters(path: Path) -> tuple[list[str], memoryview]:
    """Returns the names of the categories, and the bytes of each character's record."""
    data = map_file(path)
    n_categories = int.from_bytes(data[:4], "little")
    infos_at = 4 + 32 * n_categories
    if not 0 < n_categories <= _MAX_CATEGORIES or len(data) != infos_at + 4 * N_CHAR_INFOS:
        raise damaged(path, "its size does not match its header")
    names = [data[at : at + 32].split(b"\0")[0] for at in range(4, infos_at, 32)]
    return [name.decode("utf-8", "replace") for name in names], memoryview(data)[infos_at:]
