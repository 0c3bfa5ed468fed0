"""The one format of trained models. See docs/formats.md.

A file is MAGIC and then zlib-compressed MessagePack of {"kind", "version", "content"}.
Content is plain data and NumPy arrays of numbers, so loading runs no code.
"""

import os
import zlib
from typing import Any

from .atomic import write_atomically
from .errors import JmaError

MAGIC = b"JMAMODEL"
_MAX_UNPACKED_BYTES = 1 << 31
_ARRAY = "__array__"


def model_to_bytes(kind: str, version: int, content: dict[str, Any]) -> bytes:
    import srsly

    envelope = {"kind": kind, "version": version, "content": _without_arrays(content)}
    return MAGIC + zlib.compress(srsly.msgpack_dumps(envelope), 9)


def model_from_bytes(data: bytes, kind: str, version: int, source: str) -> dict[str, Any]:
    """Returns the content of a `kind` model of at most `version`. Errors name `source`.

    The version that was read is added under "format_version", for migrations.
    """
    from srsly import msgpack

    if not data.startswith(MAGIC):
        raise JmaError(f"{source} is not a spacy-jma model. `jma train` makes one.")
    try:
        unpacker = zlib.decompressobj()
        packed = unpacker.decompress(memoryview(data)[len(MAGIC) :], _MAX_UNPACKED_BYTES)
        if not unpacker.eof:
            raise ValueError("it is cut short, or unpacks to over 2 GB")
        # Unpacker, unlike unpackb, adds none of srsly's hooks, one of which reads pickles.
        reader = msgpack._Unpacker(
            raw=False, strict_map_key=False, object_hook=_as_array, max_buffer_size=len(packed)
        )
        reader.feed(packed)
        envelope = reader.unpack()
        found_kind, found_version = envelope["kind"], int(envelope["version"])
        content = {**envelope["content"], "format_version": found_version}
    except Exception as error:
        raise JmaError(f"{source} is damaged ({error}). Copy or train it again.") from error
    if found_kind != kind:
        raise JmaError(f"{source} is a {found_kind} model, but a {kind} model is needed here.")
    if found_version > version:
        raise JmaError(
            f"{source} has format version {found_version}, and this release reads up to "
            f"{version}. Upgrade spacy-jma."
        )
    return content


def write_model(
    path: str | os.PathLike[str], kind: str, version: int, content: dict[str, Any]
) -> None:
    write_atomically(path, model_to_bytes(kind, version, content))


def read_model_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise JmaError(f"Cannot read the model {path}: {error.strerror}.") from error


def read_model(path: str | os.PathLike[str], kind: str, version: int) -> dict[str, Any]:
    return model_from_bytes(read_model_bytes(path), kind, version, str(path))


def _without_arrays(value: Any) -> Any:
    import numpy as np

    if isinstance(value, np.ndarray):
        if value.dtype.kind not in "biuf":
            raise TypeError(f"A model holds arrays of numbers only, not of {value.dtype}.")
        little = value.astype(value.dtype.newbyteorder("<"), copy=False)
        return {_ARRAY: little.dtype.str, "shape": list(value.shape), "data": little.tobytes()}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, dict):
        return {key: _without_arrays(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_arrays(item) for item in value]
    return value


def _as_array(value: dict[Any, Any]) -> Any:
    if _ARRAY not in value:
        return value
    import numpy as np

    dtype = np.dtype(value[_ARRAY])
    if dtype.kind not in "biuf":
        raise ValueError(f"it holds an array of {dtype}")
    return np.frombuffer(value["data"], dtype).reshape(value["shape"])
