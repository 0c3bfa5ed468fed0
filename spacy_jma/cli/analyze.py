"""`jma analyze`."""

import contextlib
import functools
import itertools
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from jma_core import Analyzer, JmaError
from jma_core.base.progress import progress
from jma_core.base.sentences import SentenceSplitter
from jma_core.base.stop_words import read_stop_words
from jma_core.base.text_files import read_blocks
from jma_core.dictionary.profile import Profile, load_profile
from jma_core.dictionary.system import open_dictionary
from jma_core.output.formats import Analysis, Formatter, make_formatter

from . import options as opt
from .streams import bursts_of, open_output, write_through

_SHOW_READINGS = ("table", "chasen", "yomi", "furigana", "furigana-html", "json", "conllu")
# Below this, the work is over before a progress bar has loaded.
_MIN_PROGRESS_BYTES = 4 << 20
_MAX_PENDING_CHARS = 1 << 16


def _template(*flags: str, of: str) -> object:
    return typer.Option(*flags, metavar="TEMPLATE", help=f"MeCab's output template for {of}.")


def command(
    context: typer.Context,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE", help="Text files. By default, standard input."),
    ] = None,
    text: Annotated[
        str | None, typer.Option("--text", "-t", metavar="TEXT", help="Analyse this text.")
    ] = None,
    output_format: Annotated[
        str | None,
        typer.Option(
            "--output-format",
            "-O",
            metavar="FORMAT",
            help="table (the default), mecab, features, wakati, chasen, yomi, furigana, "
            "furigana-html, svg, json, conllu, or a format of the dictionary's dicrc.",
        ),
    ] = None,
    nbest: Annotated[
        int | None,
        typer.Option("--nbest", "-N", min=1, max=1000, metavar="N", help="Give the N best paths."),
    ] = None,
    distinct: Annotated[
        bool, typer.Option("--distinct", help="With -N, only paths that differ in their words.")
    ] = False,
    confidence: Annotated[
        bool, typer.Option("--confidence", help="Add each word's probability.")
    ] = False,
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    mode: opt.Mode = "accurate",
    tag_format: opt.TagFormat = "japanese",
    model: opt.Model = None,
    split_katakana: opt.SplitKatakana = False,
    compounds: opt.Compounds = False,
    compound_rules: opt.CompoundRules = None,
    lemmatize: Annotated[
        bool | None,
        typer.Option(
            "--lemmatize/--no-lemmatize",
            help="Choose lemmas and readings in context. By default, on in accurate mode for "
            "the formats that show them.",
            show_default=False,
        ),
    ] = None,
    lemma_model: opt.LemmaModel = None,
    stop_words: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Drop the words in this file. May be repeated."),
    ] = None,
    sentences: Annotated[
        bool, typer.Option("--sentences", help="Split each line into sentences first.")
    ] = False,
    separators: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Split sentences at the marks in this file.")
    ] = None,
    node_format: Annotated[str | None, _template("--node-format", "-F", of="a word")] = None,
    unk_format: Annotated[str | None, _template("--unk-format", "-U", of="an unknown word")] = None,
    bos_format: Annotated[str | None, _template("--bos-format", "-B", of="a line's start")] = None,
    eos_format: Annotated[str | None, _template("--eos-format", "-E", of="a line's end")] = None,
    encoding: opt.Encoding = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write to this file.")
    ] = None,
    threads: opt.Threads = None,
) -> None:
    """Split each line of text into words, with tags, lemmas and readings."""
    written = {"node": node_format, "unk": unk_format, "bos": bos_format, "eos": eos_format}
    templates = {kind: template for kind, template in written.items() if template is not None}
    output_format = output_format or ("features" if templates else "table")
    if text is not None and files:
        context.fail("Give files or --text, not both.")
    if distinct and nbest is None:
        context.fail("--distinct needs -N.")
    if confidence and (nbest or output_format not in ("table", "json", "conllu")):
        context.fail("--confidence needs -O table, json or conllu, and no -N.")
    if output_format == "svg" and (nbest or stop_words or templates):
        context.fail("-O svg draws the whole lattice. Drop -N, --stop-words and templates.")
    if lemmatize is None and mode == "accurate" and output_format in _SHOW_READINGS:
        lemmatize = has_lemma_model(open_dictionary(dictionary).profile)

    analyzer = Analyzer(
        dictionary,
        mode,
        user_dicts or [],
        tag_format=tag_format,
        model=model,
        split_katakana=split_katakana,
        compounds=compound_rules or compounds,
        lemmatize=lemma_model or bool(lemmatize),
    )
    paths = [] if text is not None else files or [Path("-")]
    blocks = _read_input(paths, text, encoding, is_output_shown=out is None and sys.stdout.isatty())
    if sentences or separators:
        blocks = _one_sentence_a_line(blocks, SentenceSplitter(separators))

    results: Iterable[bytes]
    if output_format == "svg":
        results = [_draw(analyzer, blocks)]
    elif output_format == "wakati" and not (nbest or stop_words or templates):
        results = itertools.chain.from_iterable(
            analyzer.engine.wakati_lines(burst, threads) for burst in bursts_of(blocks, paths)
        )
    else:
        dropped = read_stop_words(*stop_words or [])
        formatter = make_formatter(output_format, analyzer.engine, dropped, templates)
        confidence = confidence or formatter.needs_confidence
        search = functools.partial(_search, analyzer, nbest, distinct, confidence, threads)
        results = _format_blocks(blocks, search, formatter)
    with open_output(out, paths) as file:
        for result in results:
            write_through(file, result)


def has_lemma_model(profile: Profile) -> bool:
    """UniDic's model serves every Japanese dictionary that has readings."""
    is_shipped = load_profile("unidic").file("lemma.model") is not None
    return is_shipped and profile.language == "ja" and "reading" in profile.columns


def _read_input(
    paths: list[Path], text: str | None, encoding: str | None, is_output_shown: bool
) -> Iterator[str]:
    if text is not None:
        # In an ASCII locale, Python hands over the bytes of a UTF-8 argument as surrogates.
        with contextlib.suppress(UnicodeError):
            text = text.encode("utf-8", "surrogateescape").decode()
        yield text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n") + "\n"
    elif paths == [Path("-")] and sys.stdin and sys.stdin.isatty():
        print("Type a line of text. Ctrl-D ends.", file=sys.stderr)
    blocks = (block for path in paths for block in read_blocks(path, encoding))
    n_bytes = sum(path.stat().st_size for path in paths if path.is_file())
    if is_output_shown or n_bytes < _MIN_PROGRESS_BYTES or not sys.stderr.isatty():
        yield from blocks
        return
    n_lines = 0
    with progress("Analysing") as advance:
        for block in blocks:
            yield block
            n_lines += block.count("\n")
            advance(note=f"{n_lines:,} lines")


def _one_sentence_a_line(blocks: Iterable[str], splitter: SentenceSplitter) -> Iterator[str]:
    for block in blocks:
        # Line by line, so that the result does not depend on where a block ends.
        lines = block.split("\n")[:-1]
        if sentences := [sentence for line in lines for sentence in splitter.split(line)]:
            yield "\n".join(sentences) + "\n"


def _draw(analyzer: Analyzer, blocks: Iterable[str]) -> bytes:
    lines = (line for block in blocks for line in block.split("\n") if line.strip())
    first = next(lines, "")
    if next(lines, None) is not None:
        raise JmaError("-O svg draws one line of text, and the input has more. Give it one.")
    return analyzer.lattice(first).to_svg().rstrip("\n").encode() + b"\n"


def _search(
    analyzer: Analyzer,
    nbest: int | None,
    distinct: bool,
    confidence: bool,
    threads: int | None,
    lines: list[str],
) -> Iterator[list[Analysis]]:
    if nbest:
        for line in lines:
            paths = enumerate(analyzer.nbest(line, nbest, distinct=distinct), 1)
            yield [Analysis(p.morphemes, rank, p.cost, p.probability) for rank, p in paths]
    elif confidence:
        yield from ([Analysis(analyzer.analyze(line, confidence=True))] for line in lines)
    else:
        yield from ([Analysis(words)] for words in analyzer.analyze_batch(lines, threads))


def _format_blocks(
    blocks: Iterable[str],
    search: Callable[[list[str]], Iterator[list[Analysis]]],
    formatter: Formatter,
) -> Iterator[bytes]:
    for block in blocks:
        lines = block.split("\n")[:-1]
        pending: list[str] = []
        n_pending_chars = 0
        for result in map(formatter.format, lines, search(lines)):
            pending.append(result)
            n_pending_chars += len(result)
            if n_pending_chars > _MAX_PENDING_CHARS:
                yield "".join(pending).encode()
                pending, n_pending_chars = [], 0
        yield "".join(pending).encode()
