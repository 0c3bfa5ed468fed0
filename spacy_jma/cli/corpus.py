"""`jma corpus`."""

import sys
import warnings
from typing import Annotated

import typer

from jma_core import Analyzer, JmaWarning
from jma_core.base.encodings import codec_named
from jma_core.base.errors import check_choice, import_extra
from jma_core.dictionary.system import open_dictionary

from . import options as opt
from .analyze import has_lemma_model

_PARQUET_SHARD_MEGABYTES = 16
_DOCBIN_SHARD_MEGABYTES = 1  # A DocBin is built, and later read, whole.
_LEMMA_COLUMNS = {"lemma", "norm", "reading", "pronunciation", "lemma_reading", "goshu", "accent"}
_NOT_FOR_PIPELINES = (
    "columns", "dictionary", "mode", "tag_format", "model", "split_katakana", "compounds",
    "compound_rules", "lemmatize", "lemma_model", "units",
)  # fmt: skip


def command(
    context: typer.Context,
    inputs: Annotated[
        list[str],
        typer.Argument(metavar="INPUT...", help="Files, folders, globs or fsspec URLs."),
    ],
    out: Annotated[
        str, typer.Option("--out", "-o", metavar="DIR", help="The folder or URL for the shards.")
    ],
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Use this Dask cluster, and start none."),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=1024,
            metavar="N",
            help="The local cluster's workers: by default, one a core. 0 works in this process.",
        ),
    ] = None,
    input_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help="text, jsonl, parquet, csv, tsv, excel or json. By default it is detected.",
        ),
    ] = None,
    encoding: opt.Encoding = None,
    document: Annotated[
        str,
        typer.Option(metavar="UNIT", help="A document of plain text: line, paragraph or file."),
    ] = "line",
    column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Read tables, and take the texts from this column."),
    ] = None,
    text_field: Annotated[
        str, typer.Option(metavar="NAME", help="The same, but plain text stays plain text.")
    ] = "text",
    id_field: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The one that holds the id. By default, id if present."),
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(metavar="NAMES", help="Write only these values, such as surface,lemma,pos."),
    ] = None,
    pipeline: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Run this spaCy pipeline, and write DocBin shards."),
    ] = None,
    shard_size: Annotated[
        float | None,
        typer.Option(
            min=0.001,
            max=256,
            metavar="MB",
            help="Megabytes of input a shard. By default few enough to keep the workers busy, and "
            f"at most {_PARQUET_SHARD_MEGABYTES}, or {_DOCBIN_SHARD_MEGABYTES} with --pipeline.",
        ),
    ] = None,
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    mode: opt.Mode = "accurate",
    tag_format: opt.TagFormat = "japanese",
    model: opt.Model = None,
    split_katakana: opt.SplitKatakana = False,
    compounds: opt.Compounds = False,
    compound_rules: opt.CompoundRules = None,
    units: opt.Units = "short",
    lemmatize: Annotated[
        bool | None,
        typer.Option(
            "--lemmatize/--no-lemmatize",
            help="Choose lemmas and readings in context. By default, on in accurate mode when "
            "the columns show them.",
            show_default=False,
        ),
    ] = None,
    lemma_model: opt.LemmaModel = None,
) -> None:
    """Analyse text, tables, JSON or Parquet on Dask. Run it again to finish a stopped job."""
    if scheduler is not None and workers is not None:
        context.fail("--workers sizes the local cluster. Give it or --scheduler, not both.")
    if not out or not all(inputs) or scheduler == "":
        context.fail("An input, --out or --scheduler is empty.")
    if column is not None and text_field not in ("text", column):
        context.fail("--column and --text-field name the same thing. Give one.")
    if shard_size is not None and not shard_size > 0:
        context.fail("--shard-size takes a number of megabytes.")
    for option in context.command.params if pipeline is not None else []:
        if option.name in _NOT_FOR_PIPELINES and context.params[option.name] != option.default:
            context.fail(f"A pipeline brings its own settings. Drop {option.opts[0]}.")
    for module in ("fsspec", "pyarrow", *([] if workers == 0 else ["distributed"])):
        import_extra(module, "cluster")
    from ..corpus import folder, records
    from ..corpus.job import Job
    from ..corpus.locations import Location
    from ..corpus.parquet_output import COLUMNS, ParquetRecipe
    from ..corpus.recipe import Recipe
    from ..corpus.run import run_job

    if input_format is not None:
        check_choice("format", input_format, records.FORMATS)
    check_choice("document unit", document, records.UNITS)
    codec = None if encoding is None else codec_named(encoding)
    reading = records.Reading(input_format, codec, document, column or text_field, id_field, column)

    recipe: Recipe
    if pipeline is not None:
        from ..corpus.docbin_output import DocBinRecipe

        recipe = DocBinRecipe(pipeline, user_dicts or [])
        megabytes = shard_size or _DOCBIN_SHARD_MEGABYTES
    else:
        given = COLUMNS if columns is None else [name.strip() for name in columns.split(",")]
        names = [name for name in given if name not in ("id", "text")]
        if lemmatize is None and mode == "accurate" and _LEMMA_COLUMNS.intersection(names):
            lemmatize = has_lemma_model(open_dictionary(dictionary).profile)
        analyzer = Analyzer(
            dictionary,
            mode,
            user_dicts or [],
            tag_format,
            model,
            split_katakana,
            compound_rules or compounds,
            lemma_model or bool(lemmatize),
            units,
        )
        recipe = ParquetRecipe(analyzer, names)
        megabytes = shard_size or _PARQUET_SHARD_MEGABYTES
        del analyzer

    job = Job(Location.parse(out), reading, recipe, round(megabytes * 1e6))
    tally, n_faults = run_job(job, inputs, scheduler, workers, fit_shards=shard_size is None)
    summary = (
        f"Wrote {_count(tally.n_documents, 'document')} and {_count(tally.n_tokens, 'token')} "
        f"in {_count(tally.n_new_shards, 'shard')} to {job.out}."
    )
    if tally.n_old_shards:
        summary += f" Kept {_count(tally.n_old_shards, 'finished shard')}."
    print(summary, file=sys.stderr)
    if n_faults:
        message = (
            f"Input was left out: {job.out / folder.ERRORS} lists {_count(n_faults, 'error')}."
        )
        warnings.warn(message, JmaWarning, stacklevel=1)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
