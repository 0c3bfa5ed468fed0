"""Compiles MeCab's source files into the binary dictionary that MeCab and we both open."""

import os
import re
import warnings
from collections.abc import Callable
from pathlib import Path

from ...base import encodings as _encodings
from ...base.errors import JmaError, JmaWarning, SettingError
from ...base.progress import progress
from ...lattice.entry import split_csv
from ..id_rules import ID_FILES, definition_lines
from .characters import compile_characters
from .matrix import compile_matrix, read_matrix_size
from .sources import SourceFolder
from .staging import staged_folder
from .words import CHARSETS, WordCompiler

__all__ = ["compile_dictionary"]

# User dictionaries need these, both MeCab's and ours.
_ID_RULE_FILES = (*ID_FILES, "pos-id.def")
_COPIED_FILES = (*_ID_RULE_FILES, "pos-feature.def")
_MAX_NOTES_IN_WARNING = 20


def compile_dictionary(
    source: str | os.PathLike[str],
    destination: str | os.PathLike[str],
    encoding: str = "utf8",
    *,
    report: Callable[[str], None] | None = None,
) -> int:
    """Compiles the folder `source` into the folder `destination`, and returns the word count.

    `encoding` is utf8, eucjp or sjis. `report` is told of each row that is left out or doubtful.
    Without it, they come in one JmaWarning. After an error, `destination` is as it was.
    """
    codec = _target_codec(encoding)
    folder, target = SourceFolder(Path(source)), Path(destination)
    is_in_place = target.is_dir() and target.samefile(folder.path)
    if not is_in_place and (target / "char.def").exists():
        raise JmaError(
            f"{target} holds the sources of a dictionary, whose dicrc would be overwritten. "
            "Name another folder."
        )
    notes: list[str] = []
    with staged_folder(target, outdated=() if is_in_place else _ID_RULE_FILES) as staging:
        dicrc = _compile_dicrc(folder, codec)
        if not is_in_place:
            (staging / "dicrc").write_bytes(dicrc)
            errors = "surrogateescape" if codec == "utf-8" else "replace"
            for name in _COPIED_FILES:
                if (folder.path / name).is_file():
                    text = folder.read(folder.path / name)
                    (staging / name).write_bytes(text.encode(codec, errors))
        n_words = _compile_binaries(folder, staging, codec, report or notes.append)
    if notes:
        shown = notes[:_MAX_NOTES_IN_WARNING]
        if len(notes) > len(shown):
            shown.append(f"`jma dict compile` lists the other {len(notes) - len(shown):,} rows.")
        warnings.warn("\n".join(shown), JmaWarning, stacklevel=2)
    return n_words


def _target_codec(encoding: str) -> str:
    try:
        codec = _encodings.codec_named(encoding)
    except SettingError:
        codec = ""
    if codec not in CHARSETS:
        raise SettingError(f"Unknown encoding {encoding!r}. Choose one of: utf8, eucjp, sjis.")
    return codec


def _compile_dicrc(source: SourceFolder, codec: str) -> bytes:
    """MeCab prints dicrc's formats as they are, so they need the dictionary's encoding."""
    path = source.path / "dicrc"
    lines = []
    for number, line in enumerate(source.read(path).rstrip("\n").split("\n"), 1):
        key, equals, _ = (part.strip() for part in line.partition("="))
        if not line.strip() or key.startswith((";", "#")):
            lines.append(line.strip().encode(codec, "replace"))
        elif not equals:
            raise JmaError(f"{path}, line {number}: write a setting as key = value.")
        elif key not in ("dictionary-charset", "config-charset"):
            try:
                lines.append(line.lstrip().encode(codec))
            except UnicodeEncodeError:
                raise JmaError(
                    f"{path}, line {number}: {CHARSETS[codec]} cannot hold {key}. Compile to utf8."
                ) from None
    if not any(re.match(rb"bos-feature\s*=\s*\S", line) for line in lines):
        raise JmaError(f"{path} lacks bos-feature. Add the line: bos-feature = BOS/EOS")
    lines += [f"{kind}-charset = {CHARSETS[codec]}".encode() for kind in ("dictionary", "config")]
    return b"\n".join(lines) + b"\n"


def _compile_binaries(
    source: SourceFolder, staging: Path, codec: str, report: Callable[[str], None]
) -> int:
    char_def, unk_def, matrix_def = (
        source.path / name for name in ("char.def", "unk.def", "matrix.def")
    )
    categories, char_bin = compile_characters(source.read(char_def), char_def)
    (staging / "char.bin").write_bytes(char_bin)
    size = read_matrix_size((block for block, _ in source.blocks(matrix_def)), matrix_def)

    def refuse(note: str) -> None:
        raise JmaError(f"{note} Unknown words need every row of unk.def.")

    _check_categories(source.read(unk_def), categories, unk_def)
    unknown = WordCompiler(source, size, codec, refuse)
    unknown.add_file(unk_def)
    unknown.write(staging / "unk.dic", "unknown")

    n_bytes = sum(path.stat().st_size for path in (*source.lexicons, matrix_def) if path.exists())
    with progress("Compiling", n_bytes) as advance:
        words = WordCompiler(source, size, codec, report)
        for path in source.lexicons:
            advance(0, path.name)
            words.add_file(path, advance)
        if not len(words.table):
            raise JmaError(f"{source.path} has no word to compile. Add rows to a .csv file.")
        advance(0, "sys.dic")
        words.write(staging / "sys.dic", "system")
        advance(0, matrix_def.name)
        blocks = (block for block, _ in source.blocks(matrix_def))
        (staging / "matrix.bin").write_bytes(compile_matrix(blocks, size, matrix_def, advance))
    return len(words.table)


def _check_categories(unk_text: str, categories: list[str], path: Path) -> None:
    covered = set()
    for number, line in definition_lines(unk_text):
        category = split_csv(line)[0]
        if category and category not in categories:
            raise JmaError(f"{path}, line {number}: char.def has no category {category}.")
        covered.add(category)
    for category in categories:
        if category not in covered:
            raise JmaError(f"{path} has no row for the category {category} of char.def. Add one.")
