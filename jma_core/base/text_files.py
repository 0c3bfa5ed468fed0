"""The one reader of users' text files.

A source is a path, "-" for standard input, or an open binary file. It may be compressed, and in
any encoding that `encodings` knows. Every line end comes out as LF.
"""

import contextlib
import importlib
import io
import itertools
import os
import re
import sys
import zlib
from collections.abc import Iterator
from typing import IO, Any

from . import encodings as _encodings
from .errors import JmaError

Source = str | os.PathLike[str] | IO[bytes]

_CHUNK_BYTES = 1 << 18
_SAMPLE_BYTES = 1 << 16
_NOT_TEXT = {
    b"PK\x03\x04": "a ZIP archive or an Office file",
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": "an Office file",
    b"%PDF-": "a PDF file",
    b"\x89PNG\r\n": "an image",
    b"\xff\xd8\xff": "an image",
}
# A frame of data, or a skippable one, which pzstd writes first.
_match_zstandard = re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18").match
_ZSTANDARD_MODULE = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"


def source_name(source: Source) -> str:
    """What messages call the source."""
    if isinstance(source, str | os.PathLike):
        return "standard input" if os.fspath(source) == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the input"


def read_text(path: Source, encoding: str | None = None) -> str:
    return "".join(decode_pieces(read_chunks(path), source_name(path), encoding))


def read_lines(path: Source, encoding: str | None = None) -> Iterator[str]:
    """Yields each line without its line end, as soon as it has arrived."""
    return decode_lines(read_chunks(path), source_name(path), encoding)


def read_blocks(path: Source, encoding: str | None = None) -> Iterator[str]:
    """Yields runs of whole lines, each line ended by LF."""
    return _whole_lines(decode_pieces(read_chunks(path), source_name(path), encoding))


def detect_codec(path: Source) -> str | None:
    """The encoding that the file is read in, or None if it is all ASCII."""
    labelled = _label_chunks(read_chunks(path), source_name(path), None)
    return next((codec for codec, _ in labelled if codec), None)


def decode_lines(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Goes on from `read_chunks`, for a caller that has to look at the bytes first."""
    for block in _whole_lines(decode_pieces(chunks, name, encoding)):
        lines = block.split("\n")
        lines.pop()
        yield from lines


def _whole_lines(pieces: Iterator[str]) -> Iterator[str]:
    unfinished: list[str] = []
    for piece in pieces:
        cut = piece.rfind("\n") + 1
        if cut:
            block = "".join([*unfinished, piece[:cut]])
            unfinished.clear()
            yield block
        if cut < len(piece):
            unfinished.append(piece[cut:])
    if unfinished:
        yield "".join([*unfinished, "\n"])


def read_chunks(path: Source) -> Iterator[bytes]:
    """Yields the decompressed bytes. The first chunk is long enough to show a signature."""
    name = source_name(path)
    try:
        with _open(path) as file:
            head = _read_head(file)
            decompressed = _decompressing(head, file)
            stream = decompressed or file
            chunk = _read_head(stream) if decompressed else head
            while chunk:
                yield chunk
                chunk = _read_some(stream)
    except FileNotFoundError as error:
        raise JmaError(f"Cannot read {name}: there is no such file. Check the path.") from error
    except OSError as error:
        if os.path.isdir(name):  # for which Windows denies permission
            raise JmaError(f"Cannot read {name}: it is a folder. Name the files in it.") from error
        raise JmaError(f"Cannot read {name}: {error.strerror or error}.") from error
    except _decompression_errors() as error:
        raise JmaError(f"Cannot read {name}: it is damaged or cut short ({error}).") from error


def _decompression_errors() -> tuple[type[Exception], ...]:
    late = {"lzma": "LZMAError", _ZSTANDARD_MODULE: "ZstdError"}
    loaded = (getattr(sys.modules[name], late[name]) for name in late if name in sys.modules)
    return (EOFError, zlib.error, *loaded)


def _open(source: Source) -> contextlib.AbstractContextManager[IO[bytes]]:
    if not isinstance(source, str | os.PathLike):
        return contextlib.nullcontext(source)
    if os.fspath(source) != "-":
        return open(source, "rb")
    if sys.stdin is None:
        raise JmaError("Cannot read standard input: it is closed. Name a file.")
    # A thread that waits in the buffered reader would hold its lock while Python exits.
    return contextlib.nullcontext(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer))


def _read_some(file: Any) -> bytes:
    """Does not wait for a full chunk, so that a pipe is answered line by line."""
    return getattr(file, "read1", file.read)(_CHUNK_BYTES)


def _read_head(file: Any) -> bytes:
    head = _read_some(file)
    while head and len(head) < 10 and b"\n" not in head and (more := _read_some(file)):
        head += more
    return head


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._pending = memoryview(head)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        pending = self._pending or memoryview(_read_some(self._rest))
        size = min(len(buffer), len(pending))
        buffer[:size] = pending[:size]
        self._pending = pending[size:]
        return size


def _decompressing(head: bytes, rest: IO[bytes]) -> Any:
    rewound: Any = _Rewound(head, rest)
    if head.startswith(b"\x1f\x8b"):
        import gzip

        return gzip.open(rewound)
    if head.startswith(b"\xfd7zXZ\0"):
        import lzma

        return lzma.open(rewound)
    if head.startswith(b"BZh") and head[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        import bz2

        return bz2.open(rewound)
    if _match_zstandard(head):
        return importlib.import_module(_ZSTANDARD_MODULE).open(rewound)
    return None


def decode_pieces(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Yields the text in pieces of any length, with LF line ends and no byte-order marks."""
    n_lines = 0
    after_cr = False
    at_line_start = True
    try:
        for piece in _decode(chunks, name, encoding):
            if not piece:
                continue
            if after_cr:
                piece = piece.removeprefix("\n")
            after_cr = piece.endswith("\r")
            if "\r" in piece:
                piece = piece.replace("\r\n", "\n").replace("\r", "\n")
            if "\ufeff" in piece:
                # Files that were joined with `cat` have a mark at the start of each.
                piece = re.sub(
                    "\n\ufeff+", "\n", piece.lstrip("\ufeff") if at_line_start else piece
                )
            if piece:
                at_line_start = piece.endswith("\n")
                n_lines += piece.count("\n")
                yield piece
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(error.encoding, "replace")
        n_lines += len(re.findall("\r\n?|\n", before.removeprefix("\n") if after_cr else before))
        raise JmaError(
            f"{name}, line {n_lines + 1}: the bytes "
            f"{error.object[error.start : error.end].hex(' ').upper()} are not valid "
            f"{_label(error.encoding)}. Mend the line, or name the file's encoding with --encoding."
        ) from error
    except UnicodeError as error:
        raise JmaError(f"{name}: {error}. Check --encoding.") from error


def _decode(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    decoder = None
    for codec, chunk in _label_chunks(chunks, name, encoding):
        if codec is None:
            yield chunk.decode("ascii")
        else:
            decoder = decoder or _encodings.make_decoder(codec)
            yield decoder.decode(chunk)
    if decoder:
        yield decoder.decode(b"", True)


def _label_chunks(
    chunks: Iterator[bytes], name: str, encoding: str | None
) -> Iterator[tuple[str | None, bytes]]:
    """Pairs each chunk with its encoding, which is None while all has been ASCII."""
    codec = None if encoding is None else _encodings.codec_named(encoding)
    head = next(chunks, b"")
    for signature, kind in _NOT_TEXT.items():
        if head.startswith(signature):
            raise JmaError(f"{name} is {kind}, not text. Save or unpack it as plain text or CSV.")
    if codec in (None, "utf-16"):
        codec = _encodings.unmarked_utf16(head) or (codec and "utf-16-le")
    codec = _encodings.marked_codec(head) or codec
    for chunk in itertools.chain([head], chunks):
        if codec is None and (not chunk.isascii() or b"\x1b$B" in chunk):
            codec, chunk = _choose_codec(chunk, chunks, name)
        yield codec, chunk


def _choose_codec(chunk: bytes, chunks: Iterator[bytes], name: str) -> tuple[str, bytes]:
    """Reads on until the encoding is plain. Returns it, and all the bytes that were read."""
    first = re.search(b"[\x1b\x80-\xff]" if chunk.isascii() else b"[\x80-\xff]", chunk)
    start = max(0, first.start() - 1) if first else 0
    at_end = False
    while True:
        sample = chunk[start : start + _SAMPLE_BYTES]
        is_full = len(sample) == _SAMPLE_BYTES
        # A pipe's writer may be waiting for the answer to the line that it has just sent.
        if at_end or is_full or len(chunk) < _SAMPLE_BYTES and chunk.endswith((b"\n", b"\r")):
            codecs = _encodings.likely_codecs(sample, is_whole=at_end and not is_full)
            if len(codecs) == 1:
                return codecs[0], chunk
            if at_end or is_full:
                raise JmaError(_describe_doubt(name, sample, codecs))
        more = next(chunks, b"")
        at_end = not more
        chunk += more


def _describe_doubt(name: str, sample: bytes, codecs: list[str]) -> str:
    if not codecs:
        return (
            f"{name} is not text in UTF-8, UTF-16, CP932 or EUC-JP. "
            "Save it as UTF-8, or name its encoding with --encoding."
        )
    start = sample.strip().splitlines()[0][:24]
    readings = " or ".join(f"{_label(c)} ({start.decode(c, 'ignore')!r})" for c in codecs)
    return (
        f"The encoding of {name} is ambiguous: it could be {readings}. "
        "Save it as UTF-8, or say which with --encoding."
    )


def _label(codec: str) -> str:
    return codec.upper().replace("_", "-")
