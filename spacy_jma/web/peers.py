"""MeCab and Sudachi, where they are installed. Each turns sentences into rows of pieces."""

import functools
import importlib.util
import shlex
import shutil
import subprocess
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from jma_core import JmaError
from jma_core.dictionary.system import SystemDictionary

from .answers import Piece

SUDACHI_MODES = ("A", "B", "C")
_MECAB_SECONDS = 60
_mecab_lock, _sudachi_lock = threading.Lock(), threading.Lock()


def _is_installed(module: str) -> bool:
    return importlib.util.find_spec(module) is not None


def has_mecab() -> bool:
    return _is_installed("fugashi") or shutil.which("mecab") is not None


def sudachi_edition() -> str | None:
    editions = ("core", "full", "small") if _is_installed("sudachipy") else ()
    return next((name for name in editions if _is_installed(f"sudachidict_{name}")), None)


def mecab_rows(sentences: Sequence[str], dictionary: SystemDictionary) -> list[list[Piece]]:
    # MeCab stops at a NUL, and its program starts anew at a line end.
    lines = [sentence.replace("\0", " ").replace("\n", " ") for sentence in sentences]
    is_usable = _is_installed("fugashi") and dictionary.encoding.replace("-", "") == "utf8"
    run = _run_fugashi if is_usable else _run_program
    return [
        _located(line, words, dictionary)
        for line, words in zip(lines, run(lines, dictionary), strict=True)
    ]


def _arguments(folder: Path) -> list[str]:
    return ["-d", str(folder), "-r", str(folder / "dicrc")]


@functools.cache
def _fugashi_tagger(folder: Path) -> Any:
    import fugashi

    try:
        return fugashi.GenericTagger(shlex.join(_arguments(folder)))
    except RuntimeError as error:
        raise JmaError("MeCab could not open this dictionary.") from error


def _run_fugashi(lines: list[str], dictionary: SystemDictionary) -> list[list[tuple[str, str]]]:
    with _mecab_lock:
        tagger = _fugashi_tagger(dictionary.folder)
        return [[(node.surface, node.feature_raw) for node in tagger(line)] for line in lines]


def _run_program(lines: list[str], dictionary: SystemDictionary) -> list[list[tuple[str, str]]]:
    formats = ["-O", "", "-F", r"%m\t%H\n", "-U", r"%m\t%H\n", "-B", "", "-E", r"\n"]
    try:
        output = subprocess.run(
            ["mecab", *_arguments(dictionary.folder), *formats, "-b", "65536"],
            input="".join(f"{line}\n" for line in lines).encode(dictionary.encoding, "replace"),
            capture_output=True,
            check=True,
            timeout=_MECAB_SECONDS,
        ).stdout.decode(dictionary.encoding, "replace")
    except (OSError, subprocess.SubprocessError) as error:
        raise JmaError("The program mecab could not be run with this dictionary.") from error
    rows: list[list[tuple[str, str]]] = [[]]
    for line in output.split("\n")[:-1]:
        surface, _, feature = line.rpartition("\t")
        if line:
            rows[-1].append((surface, feature))
        else:
            rows.append([])
    if len(rows) != len(lines) + 1:
        raise JmaError("The program mecab could not read this dictionary.")
    return rows[:-1]


def _located(
    line: str, words: Iterable[tuple[str, str]], dictionary: SystemDictionary
) -> list[Piece]:
    # What MeCab saw: a character that its encoding lacks is a question mark.
    seen = line.encode(dictionary.encoding, "replace").decode(dictionary.encoding)
    pieces, end = [], 0
    for surface, feature in words:
        if (start := seen.find(surface, end)) >= 0:
            end, entry = start + len(surface), dictionary.profile.entry(feature)
            pieces.append(_piece(line, start, end, entry.tag, entry.reading))
    return pieces


@functools.cache
def _sudachi_tokenizer(mode: str) -> Any:
    import sudachipy

    dictionary = _sudachi_dictionary()
    make = getattr(dictionary, "tokenizer", None) or dictionary.create  # renamed in 0.7
    return make(getattr(sudachipy.SplitMode, mode))


@functools.cache
def _sudachi_dictionary() -> Any:
    import sudachipy

    return sudachipy.Dictionary(dict=sudachi_edition())


def sudachi_rows(sentences: Sequence[str], mode: str) -> list[list[Piece]]:
    from sudachipy.errors import SudachiError

    with _sudachi_lock:
        try:
            tokenize = _sudachi_tokenizer(mode).tokenize
            return [[_sudachi_piece(text, word) for word in tokenize(text)] for text in sentences]
        except SudachiError as error:
            raise JmaError(f"Sudachi failed: {error}") from error


def _sudachi_piece(text: str, word: Any) -> Piece:
    tag = "-".join(level for level in word.part_of_speech()[:4] if level != "*")
    reading = word.reading_form()
    is_kana = bool(reading) and all("ァ" <= character <= "ヾ" for character in reading)
    return _piece(text, word.begin(), word.end(), tag, reading if is_kana else None)


def _piece(text: str, start: int, end: int, tag: str, reading: str | None) -> Piece:
    return {"start": start, "end": end, "surface": text[start:end], "tag": tag, "reading": reading}
