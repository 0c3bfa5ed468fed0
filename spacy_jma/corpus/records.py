"""Reads a file as records: lines, paragraphs or rows that are not yet decoded or parsed.

One process may do this for many workers, so it does as little for each record as it can.
"""

from __future__ import annotations

import codecs
import itertools
import re
import tempfile
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import IO, Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from jma_core import JmaError
from jma_core.base.text_columns import TABLE_FORMATS, ColumnError, ColumnReader, table_format
from jma_core.base.text_files import _label_chunks, read_chunks

from .inputs import InputFile, open_input
from .locations import StorageFailure

FORMATS = ("text", "jsonl", "parquet", *TABLE_FORMATS)
UNITS = ("line", "paragraph", "file")
MAX_RECORD_BYTES = 16_000_000

_SUFFIX = re.compile(r"\.(\w+?)(?:\.(?:gz|bz2|xz|zst|zstd))?$")
_FORMAT_OF_SUFFIX = {
    "txt": "text", "jsonl": "jsonl", "ndjson": "jsonl", "json": "jsonl", "parquet": "parquet",
}  # fmt: skip
_PARQUET_MAGIC = b"PAR1"
_BLANK = re.compile(rb"(?:\s|\xe3\x80\x80|\xef\xbb\xbf)*")
_JSON_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"')
# An array, or an object spread over lines, in UTF-8 or UTF-16.
_WHOLE_JSON_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*(?:\[|\{[\0 ]*[\r\n])")
_TABLE_SUFFIXES = ("csv", "tsv", "tab", "xlsx", "xlsm", "xls")
_BATCH_ROWS = 128


class Reading(NamedTuple):
    """How the user wants the inputs read."""

    format: str | None = None
    encoding: str | None = None
    document: str = "line"
    text_field: str = "text"
    id_field: str | None = None  # None: "id", where there is one
    column: str | None = None  # unlike `text_field`, it makes a table of any plain text
    detects_tables: bool = True  # A job of format version 1 took them for plain text.


class Fault(NamedTuple):
    file: str
    line: int | None  # or row, from 1; None for the file as a whole
    cause: str


@dataclass
class Records:
    file: str
    format: str
    codec: str  # the file's; the contents are UTF-8, with invalid bytes where the file had some
    lines: Sequence[int]
    contents: Sequence[bytes | None]  # cut short one byte past the limit
    ids: Sequence[bytes | None] | None = None

    def __getitem__(self, part: slice) -> Records:
        ids = None if self.ids is None else self.ids[part]
        return replace(self, lines=self.lines[part], contents=self.contents[part], ids=ids)


def read_records(
    file: InputFile, reading: Reading, on_read: Callable[[int], None] = lambda n_bytes: None
) -> Generator[Records | Fault, None, None]:
    """A file that is damaged gives the records before the damage, and then a Fault."""
    last_line = 0
    try:
        with open_input(file, on_read) as stream:
            for records in _read(stream, file.name, reading):
                if isinstance(records, Records):
                    last_line = records.lines[-1]
                yield records
    except (JmaError, pa.ArrowException, OSError) as error:
        if isinstance(error, StorageFailure | MemoryError):
            raise
        cause = str(error).strip()
        if not isinstance(error, JmaError):
            cause = f"Cannot read {file.name}: it is damaged or cut short ({cause})."
        yield Fault(file.name, last_line + 1 if last_line else None, cause)


def check_column(file: InputFile, reading: Reading) -> None:
    """Refuses a file that is named as a table, if the column of its texts is not clear."""
    if _suffix_of(file.name) in _TABLE_SUFFIXES:
        with open_input(file, lambda n_bytes: None) as stream:
            try:
                next(_read(stream, file.name, reading), None)
            except (ColumnError, StorageFailure):
                raise
            except (JmaError, pa.ArrowException, OSError):
                pass  # The job lists damage among its errors.


def _read(stream: Any, name: str, reading: Reading) -> Iterator[Records | Fault]:
    signature = stream.peek(4)[:4]
    chunks = read_chunks(stream)
    head = next(chunks, b"")
    chunks = itertools.chain([head], chunks)
    if head[257:263] in (b"ustar\0", b"ustar "):
        raise JmaError(f"{name} is a tar archive. Unpack it first.")
    format = reading.format or _guess_format(name, head, reading)
    if format in TABLE_FORMATS:
        yield from _read_table(chunks, name, format, reading)
    elif format != "parquet":
        label = _label_json if format == "jsonl" and _JSON_START.match(head) else _label_chunks
        lines = _read_lines(_as_utf8(label(chunks, name, reading.encoding)), name, format)
        is_joined = format == "text" and reading.document != "line"
        yield from _join_lines(lines, reading.document == "paragraph") if is_joined else lines
    elif signature == _PARQUET_MAGIC:
        yield from _read_rows(stream, name, reading)
    else:
        with tempfile.TemporaryFile() as unpacked:  # Parquet is read from its end.
            unpacked.writelines(chunks)
            yield from _read_rows(unpacked, name, reading)


def _suffix_of(name: str) -> str:
    return found[1] if (found := _SUFFIX.search(name.lower())) else ""


def _guess_format(name: str, head: bytes, reading: Reading) -> str:
    if head.startswith(_PARQUET_MAGIC + b"\x15"):
        return "parquet"
    suffix = _suffix_of(name)
    if reading.detects_tables and suffix not in ("jsonl", "ndjson", "parquet"):
        format = table_format(name, head, reading.column, reading.encoding)
        if format:
            return "jsonl" if format == "json" and not _WHOLE_JSON_START.match(head) else format
    return _FORMAT_OF_SUFFIX.get(suffix, "jsonl" if _JSON_START.match(head) else "text")


def _read_table(
    chunks: Iterator[bytes], name: str, format: str, reading: Reading
) -> Iterator[Records | Fault]:
    faults: list[Fault] = []
    column = reading.column or (None if reading.text_field == "text" else reading.text_field)
    reader = ColumnReader(
        name, column, reading.id_field, lambda row, cause: faults.append(Fault(name, row, cause))
    )
    rows = reader.read(chunks, format, reading.encoding)
    while True:
        batch, damage = [], None
        try:
            for row in itertools.islice(rows, _BATCH_ROWS):
                batch.append(row)
        except JmaError as error:
            damage = error  # The rows before it are good.
        yield from faults
        faults.clear()
        if batch:
            texts = [row.text.encode()[: MAX_RECORD_BYTES + 1] for row in batch]
            ids = [None if row.id is None else row.id.encode() for row in batch]
            yield Records(name, format, "utf-8", [row.row for row in batch], texts, ids)
        if damage:
            raise damage
        if not batch:
            return


def _label_json(
    chunks: Iterator[bytes], name: str, encoding: str | None
) -> Iterator[tuple[str | None, bytes]]:
    """JSON is UTF-8 when in doubt: a stray byte among \\u escapes must not cost the file."""
    unlabelled: list[bytes] = []
    is_readable = True

    def watched() -> Iterator[bytes]:
        nonlocal is_readable
        try:
            for chunk in chunks:
                unlabelled.append(chunk)
                yield chunk
        except JmaError:
            is_readable = False
            raise

    try:
        for labelled in _label_chunks(watched(), name, encoding):
            unlabelled.clear()
            yield labelled
    except JmaError:
        if not is_readable:
            raise
        yield from (("utf-8", chunk) for chunk in itertools.chain(unlabelled, chunks))


def _mark_damage(error: Any) -> tuple[str | bytes, int]:
    """Leaves a lone surrogate, which spoils the record that it is in and no other."""
    if error.encoding == "euc_jp":
        try:
            return codecs.lookup_error("jma-vendor-row")(error)
        except UnicodeDecodeError:
            pass
    return "\udfff", error.end


codecs.register_error("jma-mark-damage", _mark_damage)


def _as_utf8(chunks: Iterator[tuple[str | None, bytes]]) -> Iterator[tuple[str, bytes]]:
    decoder = None
    for codec, chunk in chunks:
        if codec in (None, "utf-8"):
            yield "utf-8", chunk
        elif codec:
            decoder = decoder or codecs.getincrementaldecoder(codec)("jma-mark-damage")
            yield codec, decoder.decode(chunk).encode(errors="surrogatepass")
    if decoder and codec:
        yield codec, decoder.decode(b"", True).encode(errors="surrogatepass")


def _read_lines(chunks: Iterator[tuple[str, bytes]], name: str, format: str) -> Iterator[Records]:
    unfinished = bytearray()
    next_line = 1
    after_cr = False
    for codec, chunk in chunks:
        if not chunk:
            continue
        if after_cr:
            chunk = chunk.removeprefix(b"\n")
        after_cr = chunk.endswith(b"\r")
        *lines, rest = (chunk + b".").splitlines()  # The dot keeps an empty rest in the list.
        if lines:
            lines[0] = bytes(unfinished + lines[0])[: MAX_RECORD_BYTES + 1]
            unfinished.clear()
            yield Records(name, format, codec, range(next_line, next_line + len(lines)), lines)
            next_line += len(lines)
        unfinished += rest[:-1]
        del unfinished[MAX_RECORD_BYTES + 1 :]
    if unfinished:
        yield Records(name, format, codec, [next_line], [bytes(unfinished)])


def _join_lines(runs: Iterator[Records], ends_at_blank_line: bool) -> Iterator[Records]:
    joined = bytearray()
    first_line = 0
    for run in runs:
        lines, contents = [], []
        for line, content in zip(run.lines, run.contents, strict=True):
            if ends_at_blank_line and _BLANK.fullmatch(content or b""):
                if first_line:
                    lines.append(first_line)
                    contents.append(bytes(joined))
                joined.clear()
                first_line = 0
            else:
                joined += (b"\n" if first_line else b"") + (content or b"")
                del joined[MAX_RECORD_BYTES + 1 :]
                first_line = first_line or line
        if lines:
            yield replace(run, lines=lines, contents=contents)
    if first_line:
        yield replace(run, lines=[first_line], contents=[bytes(joined)])


def _read_rows(stream: IO[bytes], name: str, reading: Reading) -> Iterator[Records]:
    # With a buffer, a row group is read page by page, however large it is.
    file = pq.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False)
    schema = file.schema_arrow
    fields = [reading.text_field]
    if reading.id_field or "id" in schema.names:
        fields.append(reading.id_field or "id")
    for field, flag in zip(fields, ("--text-field", "--id-field"), strict=False):
        if schema.names.count(field) != 1:
            raise JmaError(
                f"{name} needs one column {field!r}, and has {', '.join(schema.names)}. "
                f"Name the right one with {flag}."
            )
        kind = schema.field(field).type
        kind = kind.value_type if pa.types.is_dictionary(kind) else kind
        is_text = kind == pa.null() or re.fullmatch("(large_)?(string|binary)(_view)?", str(kind))
        if not is_text and (flag == "--text-field" or pa.types.is_nested(kind)):
            raise JmaError(f"Column {field!r} of {name} holds {kind}. Name another with {flag}.")
    next_row = 1
    for batch in file.iter_batches(_BATCH_ROWS, columns=fields, use_threads=False):
        rows = range(next_row, next_row + len(batch))
        yield Records(name, "parquet", "utf-8", rows, *(_as_bytes(batch[f]) for f in fields))
        next_row = rows.stop


def _as_bytes(column: Any) -> list[bytes | None]:
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if not re.search("string|binary", str(column.type)):
        return [None if value is None else str(value).encode() for value in column.to_pylist()]
    return column.cast(pa.large_binary()).to_pylist()
