"""`jma mecab`: MeCab's command line, and MeCab's output."""

import functools
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from jma_core import JmaError, __version__
from jma_core.base.text_files import read_chunks, source_name
from jma_core.compat.arguments import FLAGS, ArgumentError, parse_flags
from jma_core.compat.model import Model

from . import windows
from .flags import Flag, UsageError, describe
from .streams import open_output, write_through

_SUMMARY = "Takes MeCab's options, and prints what MeCab prints."
_INFO_HEADINGS = ("filename", "version", "charset", "type", "size", "left size", "right size")


def main(arguments: Sequence[str]) -> None:
    try:
        given, names = parse_flags(arguments)
    except ArgumentError as error:
        raise UsageError(str(error)) from None
    if "help" in given:
        flags = [
            Flag(f"--{name}" + f" -{letter}" * bool(letter), value, effect)
            for name, (letter, value, effect) in FLAGS.items()
        ]
        print(describe("jma mecab", _SUMMARY, flags))
        return
    if "version" in given:
        print(f"mecab of 0.996 (spacy-jma {__version__})")
        return
    model = Model(given)
    if "dictionary-info" in given:
        for info in model.dictionary_infos():
            print(*map("{}:\t{}\n".format, _INFO_HEADINGS, info), sep="")
        return

    paths = [Path(name) for name in windows.expand_wildcards(names) or ["-"]]
    encoding = model.engine.dictionary.encoding
    out = given.get("output") or "-"
    is_utf8 = encoding == "utf-8" or (out == "-" and windows.is_console(sys.stdout))
    with open_output(Path(out), paths) as file:

        def deliver(utf8: bytes) -> None:
            write_through(file, utf8 if is_utf8 else utf8.decode().encode(encoding))

        for path in paths:
            is_typed = str(path) == "-" and windows.is_console(sys.stdin)
            batches = _read_lines(path, "utf-8" if is_typed else encoding)
            for texts in _up_to_eos(batches) if model.is_partial else batches:
                if model.n_paths == 1:
                    model.formatter.format_all(map(model.best, texts), deliver)
                else:
                    lists = map(functools.partial(model.nbest, n=model.n_paths), texts)
                    model.formatter.format_all((each for paths in lists for each in paths), deliver)


def _read_lines(path: Path, encoding: str) -> Iterator[list[str]]:
    """Reads as MeCab does: in the dictionary's encoding, with a BOM as text, and on Unix a CR."""
    n_lines = 0
    for block in _whole_lines(read_chunks(path)):
        try:
            lines = block.decode(encoding).split("\n")
        except UnicodeDecodeError as error:
            number = n_lines + block.count(b"\n", 0, error.start) + 1
            raise JmaError(
                f"{source_name(path)}, line {number}: the text is not in the dictionary's "
                f"encoding, {encoding}. Convert it, or use `jma analyze`, which reads any."
            ) from None
        n_lines += len(lines)
        yield [line.removesuffix("\r") for line in lines] if windows.IS_WINDOWS else lines


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yields runs of lines, without the last one's end."""
    unfinished: list[bytes] = []
    for chunk in chunks:
        whole, line_end, rest = chunk.rpartition(b"\n")
        if line_end:
            yield b"".join([*unfinished, whole])
            unfinished.clear()
        unfinished.append(rest)
    if any(unfinished):
        yield b"".join(unfinished)


def _up_to_eos(batches: Iterable[list[str]]) -> Iterator[list[str]]:
    """Joins the lines of each partly analysed sentence. An empty line ends one too."""
    sentence: list[str] = []
    for lines in batches:
        sentences = []
        for line in lines:
            sentence.append(line)
            if line in ("EOS", ""):
                sentences.append("\n".join(sentence))
                sentence = []
        yield sentences
    if sentence:
        yield ["\n".join(sentence)]
