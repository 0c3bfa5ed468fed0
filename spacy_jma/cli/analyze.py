"""`jma analyze`."""

import contextlib
import functools
import itertools
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from types import SimpleNamespace

from jma_core import Analyzer, JmaError
from jma_core.base.progress import progress
from jma_core.base.sentences import SentenceSplitter
from jma_core.base.stop_words import read_stop_words
from jma_core.base.text_files import read_blocks
from jma_core.dictionary.profile import Profile, load_profile
from jma_core.dictionary.system import open_dictionary
from jma_core.output.formats import Analysis, Formatter, make_formatter

from . import flags
from .flags import Flag, UsageError
from .streams import bursts_of, open_output, write_through

_SHOW_READINGS = ("table", "chasen", "yomi", "furigana", "furigana-html", "json", "conllu")
# Below this, the work is over before a progress bar has loaded.
_MIN_PROGRESS_BYTES = 4 << 20
_MAX_PENDING_CHARS = 1 << 16
_SUMMARY = (
    "Split each line of text into words, with tags, lemmas and readings. It reads the files, or "
    "else standard input."
)
_FLAGS = {
    "text": Flag("--text -t", "TEXT", "Analyse this text."),
    "output_format": Flag(
        "--output-format -O",
        "FORMAT",
        "table (the default), mecab, features, wakati, chasen, yomi, furigana, furigana-html, "
        "svg, json, conllu, or a format of the dictionary's dicrc.",
    ),
    "nbest": Flag("--nbest -N", "N", "Give the N best paths.", flags.whole_number(1000)),
    "distinct": Flag("--distinct", None, "With -N, only paths that differ in their words."),
    "confidence": Flag("--confidence", None, "Add each word's probability."),
    "dictionary": flags.DICTIONARY,
    "user_dicts": flags.USER_DICTS,
    "mode": flags.MODE,
    "tag_format": flags.TAG_FORMAT,
    "model": flags.MODEL,
    "split_katakana": flags.SPLIT_KATAKANA,
    "compounds": flags.COMPOUNDS,
    "compound_rules": flags.COMPOUND_RULES,
    "lemmatize": Flag(
        "--lemmatize --no-lemmatize",
        None,
        "Choose lemmas and readings in context. By default, on in accurate mode for the formats "
        "that show them.",
    ),
    "lemma_model": flags.LEMMA_MODEL,
    "stop_words": Flag(
        "--stop-words", "FILE", "Drop the words in this file. May be repeated.", is_repeated=True
    ),
    "sentences": Flag("--sentences", None, "Split each line into sentences first."),
    "separators": Flag("--separators", "FILE", "Split sentences at the marks in this file.", Path),
    "node": Flag("--node-format -F", "TEMPLATE", "MeCab's output template for a word."),
    "unk": Flag("--unk-format -U", "TEMPLATE", "The same for an unknown word."),
    "bos": Flag("--bos-format -B", "TEMPLATE", "The same for a line's start."),
    "eos": Flag("--eos-format -E", "TEMPLATE", "The same for a line's end."),
    "encoding": flags.ENCODING,
    "out": Flag("--out -o", "FILE", "Write to this file.", Path),
    "threads": flags.THREADS,
}


def main(arguments: Sequence[str]) -> None:
    options = flags.parse("jma analyze", _SUMMARY, _FLAGS, arguments)
    written = {kind: getattr(options, kind) for kind in ("node", "unk", "bos", "eos")}
    templates = {kind: template for kind, template in written.items() if template is not None}
    output_format = options.output_format or ("features" if templates else "table")
    nbest, threads, stop_words = options.nbest, options.threads, options.stop_words
    if options.text is not None and options.files:
        raise UsageError("Give files or --text, not both.")
    if options.distinct and nbest is None:
        raise UsageError("--distinct needs -N.")
    if options.confidence and (nbest or output_format not in ("table", "json", "conllu")):
        raise UsageError("--confidence needs -O table, json or conllu, and no -N.")
    if output_format == "svg" and (nbest or stop_words or templates):
        raise UsageError("-O svg draws the whole lattice. Drop -N, --stop-words and templates.")
    _refuse_text_as_file(options.files)

    analyzer = _open_analyzer(options, shows_readings=output_format in _SHOW_READINGS)
    paths = [] if options.text is not None else options.files or [Path("-")]
    is_output_shown = options.out is None and sys.stdout.isatty()
    blocks = _read_input(paths, options.text, options.encoding, is_output_shown)
    if options.sentences or options.separators:
        blocks = _one_sentence_a_line(blocks, SentenceSplitter(options.separators))

    results: Iterable[bytes]
    if output_format == "svg":
        results = [_draw(analyzer, blocks)]
    elif output_format == "wakati" and not (nbest or stop_words or templates):
        results = itertools.chain.from_iterable(
            analyzer.engine.wakati_lines(burst, threads) for burst in bursts_of(blocks, paths)
        )
    else:
        dropped = read_stop_words(*stop_words)
        formatter = make_formatter(output_format, analyzer.engine, dropped, templates)
        confidence = options.confidence or formatter.needs_confidence
        search = functools.partial(
            _search, analyzer, nbest, bool(options.distinct), confidence, threads
        )
        results = _format_blocks(blocks, search, formatter)
    with open_output(options.out, paths) as file:
        for result in results:
            write_through(file, result)


def _refuse_text_as_file(files: list[Path]) -> None:
    for path in files:
        name = str(path)
        has_extension = path.suffix[1:].isascii() and path.suffix[1:].isalnum()
        if not (name == "-" or has_extension or os.path.lexists(name)):
            import shlex

            raise JmaError(
                f"Cannot read {name}: there is no such file. "
                f"If that is the text itself, run: jma analyze --text {shlex.quote(name)}"
            )


def _open_analyzer(options: SimpleNamespace, shows_readings: bool) -> Analyzer:
    lemmatize = options.lemmatize
    if lemmatize is None and options.mode != "mecab" and shows_readings:
        lemmatize = has_lemma_model(open_dictionary(options.dictionary).profile)
    return Analyzer(
        options.dictionary,
        options.mode,
        options.user_dicts,
        tag_format=options.tag_format,
        model=options.model,
        split_katakana=bool(options.split_katakana),
        compounds=options.compound_rules or bool(options.compounds),
        lemmatize=options.lemma_model or bool(lemmatize),
    )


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
