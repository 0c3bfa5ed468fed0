"""The output folder: its manifest, its error file and the mark of a finished job."""

import json
import operator
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from jma_core import JmaError, JmaWarning, __version__

from .inputs import InputFile
from .locations import TEMPORARY_NAME, Location
from .records import Fault

FORMAT = "jma-corpus"
FORMAT_VERSION = 2
# Readers of Parquet folders pass over names that start with an underscore.
MANIFEST = "_manifest.json"
ERRORS = "_errors.jsonl"
SUCCESS = "_SUCCESS"
_SHARD_ERRORS = "_errors"
_REMEDY = "Run it as before to finish it, or choose another --out."


def claim(out: Location, settings: dict[str, Any], files: Sequence[InputFile]) -> None:
    """Starts a job in an empty folder, or checks that the job in the folder is this one."""
    inputs = {file.name: {"bytes": file.n_bytes, "stamp": file.stamp} for file in files}
    if not (out / MANIFEST).exists():
        if (out.details() or {}).get("type") == "file":
            raise JmaError(f"{out} is a file. --out takes a folder.")
        if any(not name.startswith(".") for name in out.entries()):
            raise JmaError(f"{out} holds other files. Choose a new or empty folder for --out.")
        header = {"format": FORMAT, "version": FORMAT_VERSION, "release": __version__}
        manifest = {**header, "settings": settings, "inputs": inputs}
        with (out / MANIFEST).writing() as file:
            file.write(_json_line(manifest, indent=1))
    saved = _read_manifest(out / MANIFEST)
    for name, value in saved["settings"].items():
        if settings.get(name) != value:
            raise JmaError(
                f"{out} holds a job with other settings: {name} was {_show(value)}, "
                f"and is now {_show(settings.get(name))}. {_REMEDY}"
            )
    for name in sorted({*inputs, *saved["inputs"]}):
        before, now = saved["inputs"].get(name), inputs.get(name)
        if before != now:
            change = "is new" if before is None else "is missing" if now is None else "has changed"
            raise JmaError(f"{out} holds a job with other inputs: {name} {change}. {_REMEDY}")
    if saved["release"] != __version__:
        warnings.warn(
            f"spacy-jma {saved['release']} began this job, so new shards may differ.",
            JmaWarning,
            stacklevel=2,
        )


def saved_settings(out: Location) -> dict[str, Any]:
    """Those that the folder's job began with. Empty, if it holds no job."""
    return _read_manifest(out / MANIFEST)["settings"] if (out / MANIFEST).exists() else {}


def _read_manifest(location: Location) -> dict[str, Any]:
    try:
        saved = json.loads(location.read())
        if saved["format"] == FORMAT and saved["version"] > FORMAT_VERSION:
            raise JmaError(
                f"{location} has format version {saved['version']}, and this release reads up "
                f"to {FORMAT_VERSION}. Upgrade spacy-jma."
            )
        settings = {"detects_tables": False, **saved["settings"]}  # as in version 1
        if settings.get("output") == "parquet":
            settings.setdefault("units", "short")
        if operator.index(settings["shard_bytes"]) < 1:
            raise ValueError
        return {"settings": settings, "inputs": {**saved["inputs"]}, "release": saved["release"]}
    except (ValueError, KeyError, TypeError) as error:
        raise JmaError(f"{location} is damaged, or is not ours. Choose another --out.") from error


def _show(value: Any) -> str:
    is_digest = isinstance(value, str) and len(value) == 64
    return f"{value[:8]}…" if is_digest else json.dumps(value, ensure_ascii=False)


def _json_line(value: Any, indent: int | None = None) -> bytes:
    text = json.dumps(value, ensure_ascii=False, indent=indent)
    return text.encode(errors="backslashreplace") + b"\n"


def write_faults(out: Location, shard_name: str, faults: Iterable[Fault]) -> None:
    with (out / _SHARD_ERRORS / f"{shard_name}.jsonl").writing() as file:
        for fault in faults:
            file.write(_json_line(fault._asdict()))


def finish(out: Location) -> int:
    """Joins the shards' errors, and clears what killed workers left. Returns how many errors."""
    for folder in (out, out / _SHARD_ERRORS):
        for name in filter(TEMPORARY_NAME.fullmatch, folder.entries()):
            (folder / name).remove()
    n_faults = 0
    if names := [name for name in (out / _SHARD_ERRORS).entries() if name.startswith("part-")]:
        with (out / ERRORS).writing() as file:
            for name in names:
                lines = (out / _SHARD_ERRORS / name).read()
                file.write(lines)
                n_faults += lines.count(b"\n")
    with (out / SUCCESS).writing():
        pass
    return n_faults
