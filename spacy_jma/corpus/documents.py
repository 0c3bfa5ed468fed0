"""Turns records into documents, and says what is wrong with the bad ones."""

import itertools
import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .records import MAX_RECORD_BYTES, Fault, Reading, Records


class Document(NamedTuple):
    id: str
    text: str
    file: str
    line: int


class _BadRecord(Exception):
    pass


def parse(runs: Iterable[Records | Fault], reading: Reading) -> Iterator[Document | Fault]:
    for run in runs:
        if isinstance(run, Fault):
            yield run
            continue
        ids = run.ids or itertools.repeat(None)
        for line, content, stored_id in zip(run.lines, run.contents, ids, strict=False):
            try:
                text = _decode(content, run.codec)
                own_id = None if stored_id is None else _decode_id(stored_id)
                if run.format in ("text", "jsonl"):
                    text = text.lstrip("\ufeff")
                    if not text or text.isspace():
                        continue
                    if run.format == "jsonl":
                        own_id, text = _parse_json(text, reading)
                if own_id is None:
                    if reading.id_field and run.format != "text":
                        raise _BadRecord(f"It has no {reading.id_field!r}. Check --id-field.")
                    own_id = f"{run.file}:{line}"
                yield Document(own_id, text, run.file, line)
            except _BadRecord as error:
                yield Fault(run.file, line, str(error))


def _decode(content: bytes | None, codec: str) -> str:
    if content is None:
        raise _BadRecord("Its text is null.")
    if len(content) > MAX_RECORD_BYTES:
        raise _BadRecord(f"It is over the limit of {MAX_RECORD_BYTES // 10**6} MB. Split it.")
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        n_good_chars = len(content[: error.start].decode())
        raise _BadRecord(
            f"Character {n_good_chars + 1} is not valid {codec.upper().replace('_', '-')}. "
            "Mend it, or name the file's encoding with --encoding."
        ) from None


def _decode_id(stored: bytes) -> str:
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return stored.hex()  # a hash, most likely


class _Number(str):
    """A JSON number as it was written, so that no id is rounded."""


_JSON = json.JSONDecoder(parse_int=_Number, parse_float=_Number, strict=False)


def _parse_json(line: str, reading: Reading) -> tuple[str | None, str]:
    try:
        record = _JSON.decode(line)
    except json.JSONDecodeError as error:
        raise _BadRecord(
            f"It is not JSON ({error.msg.removesuffix(' at')} at character {error.pos + 1}). "
            "JSON Lines has one object a line."
        ) from None
    except RecursionError:
        raise _BadRecord("Its JSON is nested too deeply.") from None
    if not isinstance(record, dict):
        raise _BadRecord("It is not a JSON object. JSON Lines has one object a line.")
    if reading.text_field not in record:
        raise _BadRecord(
            f"It has no field {reading.text_field!r} among {str(list(record))[:200]}. "
            "Name the right one with --text-field."
        )
    text, own_id = record[reading.text_field], record.get(reading.id_field or "id")
    if type(text) is not str:
        raise _BadRecord(f"Its {reading.text_field!r} is {_kind(text)}, not a string.")
    if not isinstance(own_id, str | None):
        raise _BadRecord(f"Its id is {_kind(own_id)}. Name another field with --id-field.")
    try:
        (text + (own_id or "")).encode()
    except UnicodeEncodeError as error:
        half = ord(error.object[error.start])
        raise _BadRecord(f"It holds half of a surrogate pair (\\u{half:x}).") from None
    return None if own_id is None else str(own_id), text


def _kind(value: Any) -> str:
    kinds: dict[type, str] = {dict: "an object", list: "a list", _Number: "a number"}
    return kinds.get(type(value)) or json.dumps(value)
