"""`jma analyze`."""

import functools
import itertools
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from types import SimpleNamespace

from jma_core import Analyzer, JmaError
from jma_core.base.batches import batches_of, count_threads, map_in_order
from jma_core.base.stop_words import read_stop_words
from jma_core.dictionary.profile import Profile, load_profile
from jma_core.dictionary.system import open_dictionary
from jma_core.engine.engine import Engine
from jma_core.lattice.tokens import Tokens
from jma_core.output.formats import make_formatter, needs_stages
from jma_core.output.formatter import Analysis, Formatter

from . import flags
from .analyze_input import (
    Batch,
    in_sentences,
    read_argument,
    read_files,
    refuse_text_as_file,
    texts_of,
)
from .flags import Flag, UsageError
from .streams import bursts_of, open_output, write_through

_Search = Callable[[list[str]], Iterable[Analysis | Tokens]]
_SHOW_ROWS = ("table", "json", "conllu")
_SHOW_READINGS = (*_SHOW_ROWS, "chasen", "yomi", "furigana", "furigana-html", "romaji")
_SUMMARY = (
    "Split each line of text into words, with tags, lemmas and readings. It reads the files, or "
    "else standard input."
)
_FLAGS = {
    "text": Flag("--text -t", "TEXT", "Analyse this text."),
    "column": Flag(
        "--column",
        "NAME",
        "The column of a table that holds the texts: a heading, a number, or SHEET!HEADING.",
    ),
    "output_format": Flag(
        "--output-format -O",
        "FORMAT",
        "table (the default), mecab, features, wakati, bunsetsu, chasen, yomi, furigana, "
        "furigana-html, romaji, svg, json, conllu, or a format of the dictionary's dicrc.",
    ),
    "nbest": Flag("--nbest -N", "N", "Give the N best paths.", flags.whole_number(1000)),
    "distinct": Flag("--distinct", None, "With -N, only paths that differ in their words."),
    "confidence": Flag("--confidence", None, "Add each word's probability."),
    "accent": Flag("--accent", None, "With -O json, add each word's pitch accent."),
    "dictionary": flags.DICTIONARY,
    "user_dicts": flags.USER_DICTS,
    "mode": flags.MODE,
    "tag_format": flags.TAG_FORMAT,
    "model": flags.MODEL,
    "split_katakana": flags.SPLIT_KATAKANA,
    "units": flags.UNITS,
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
    _check(options, output_format, bool(templates))
    if output_format == "bunsetsu":  # they are found among short units, and show no words
        options.units, options.compounds, options.compound_rules = "short", False, None
    analyzer = _open_analyzer(options, shows_readings=output_format in _SHOW_READINGS)
    engine = analyzer.engine

    if options.text is None:
        paths = options.files or [Path("-")]
        is_output_shown = options.out is None and sys.stdout.isatty()
        batches = read_files(paths, options.column, options.encoding, is_output_shown)
    else:
        paths, batches = [], read_argument(options.text)
    if splits := options.sentences or options.separators:
        from jma_core.base.sentences import SentenceSplitter

        batches = in_sentences(batches, SentenceSplitter(options.separators).split)

    if output_format == "svg":
        picture = _draw(analyzer, batches)
        with open_output(options.out, paths) as file:
            return write_through(file, picture)
    stop_words = read_stop_words(*options.stop_words)
    formatter = make_formatter(output_format, engine, stop_words, templates)
    formatter.shows_accent = bool(options.accent)
    # Elsewhere each row has exactly one result, which its place ties to it.
    names_rows = bool(output_format in _SHOW_ROWS or splits or options.nbest)
    search = _choose_search(engine, options, output_format, formatter)
    with open_output(options.out, paths) as file:
        deliver = functools.partial(write_through, file)
        for is_lines, run in itertools.groupby(batches, lambda batch: isinstance(batch, str)):
            if is_lines and output_format == "wakati" and not (options.nbest or stop_words):
                for burst in bursts_of(map(str, run), paths):
                    for chunk in engine.wakati_lines(burst, options.threads):
                        deliver(chunk)
            else:
                for batch in run:
                    formatter.format_all(_analyse(batch, search, formatter, names_rows), deliver)


def _check(options: SimpleNamespace, output_format: str, has_templates: bool) -> None:
    if options.text is not None and options.files:
        raise UsageError("Give files or --text, not both.")
    if options.text is not None and options.column is not None:
        raise UsageError("--column needs a table, not --text.")
    if options.distinct and options.nbest is None:
        raise UsageError("--distinct needs -N.")
    if options.confidence and (options.nbest or output_format not in ("table", "json", "conllu")):
        raise UsageError("--confidence needs -O table, json or conllu, and no -N.")
    if options.accent and output_format != "json":
        raise UsageError("--accent needs -O json.")
    if output_format == "svg" and (options.nbest or options.stop_words or has_templates):
        raise UsageError("-O svg draws the whole lattice. Drop -N, --stop-words and templates.")
    for path in options.files:
        refuse_text_as_file(path)


def _open_analyzer(options: SimpleNamespace, shows_readings: bool) -> Analyzer:
    lemmatize = options.lemmatize
    if lemmatize is None and options.mode == "accurate" and shows_readings:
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
        units=options.units,
    )


def has_lemma_model(profile: Profile) -> bool:
    """UniDic's model serves every Japanese dictionary that has readings."""
    is_shipped = load_profile("unidic").file("lemma.model") is not None
    return is_shipped and profile.language == "ja" and "reading" in profile.columns


def _draw(analyzer: Analyzer, batches: Iterable[Batch]) -> bytes:
    lines = (line for batch in batches for line in texts_of(batch) if line.strip())
    first = next(lines, "")
    if next(lines, None) is not None:
        raise JmaError("-O svg draws one line of text, and the input has more. Give it one.")
    return analyzer.lattice(first).to_svg().rstrip("\n").encode() + b"\n"


def _choose_search(
    engine: Engine, options: SimpleNamespace, output_format: str, formatter: Formatter
) -> _Search:
    if options.nbest:
        return functools.partial(_nbest, engine, options.nbest, bool(options.distinct))
    if options.confidence or formatter.needs_confidence:
        return functools.partial(_with_confidences, engine)
    if output_format not in ("mecab", "features") or needs_stages(engine):
        return functools.partial(engine.tokens_batch, threads=options.threads)
    search, threads = engine.lexicon.searcher.tokens_of_all, count_threads(options.threads)
    return lambda texts: itertools.chain.from_iterable(
        map_in_order(search, batches_of(texts), threads)
    )


def _nbest(engine: Engine, n: int, distinct: bool, texts: list[str]) -> Iterator[Analysis]:
    from jma_core.engine.queries import Query, ranked_paths

    for text in texts:
        paths = ranked_paths(Query(engine, text, None), n, distinct)
        for rank, (tokens, cost, probability) in enumerate(paths, 1):
            analysis = Analysis(tokens)
            analysis.rank, analysis.cost, analysis.probability = rank, cost, probability
            analysis.best_path, analysis.ends_list = paths[0][0], rank == len(paths)
            yield analysis


def _with_confidences(engine: Engine, texts: list[str]) -> Iterator[Analysis]:
    from jma_core.engine.queries import best_tokens

    for text in texts:
        tokens, confidences = best_tokens(engine, text, None, confidence=True)
        analysis = Analysis(tokens)
        analysis.confidences = confidences
        yield analysis


def _analyse(
    batch: Batch, search: _Search, formatter: Formatter, names_rows: bool
) -> Iterable[Analysis | Tokens]:
    if isinstance(batch, str):
        return search(texts_of(batch))
    texts, origins = batch
    if formatter.is_one_line:
        texts = [text.replace("\n", " ") for text in texts]
    if not names_rows:
        return search(texts)
    return _with_origins(search(list(itertools.compress(texts, origins))), filter(None, origins))


def _with_origins(
    paths: Iterable[Analysis | Tokens], origins: Iterator[dict[str, object]]
) -> Iterator[Analysis]:
    origin = None
    for path in paths:
        analysis = path if isinstance(path, Analysis) else Analysis(path)
        analysis.origin = origin = next(origins) if analysis.rank in (None, 1) else origin
        yield analysis
