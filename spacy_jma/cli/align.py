"""`jma align`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from jma_core import JmaError

from . import options as opt


def command(
    pairs: Annotated[
        str,
        typer.Argument(
            metavar="[PAIRS]",
            show_default=False,
            help="Lines of source, tab, English; or CSV or TMX. By default, standard input.",
        ),
    ] = "-",
    english_file: Annotated[
        str | None,
        typer.Argument(
            metavar="[ENGLISH]", help="The English, line by line, if PAIRS has only the source."
        ),
    ] = None,
    *,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="Where to write.")],
    lang: Annotated[
        str | None, typer.Option(metavar="ja|ko", help="The source's language.")
    ] = None,
    pretokenized: Annotated[
        bool, typer.Option("--pretokenized", help="Keep the tokens, split on the ASCII space.")
    ] = False,
    method: Annotated[
        str | None,
        typer.Option(metavar="phrase|word", help="phrase by default; word is the baseline."),
    ] = None,
    seed_dict: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Known translations: word, tab, English.")
    ] = None,
    english_pipeline: Annotated[
        str | None, typer.Option(metavar="NAME", help="A spaCy pipeline to tag the English.")
    ] = None,
    user_dicts: opt.UserDicts = None,
    save_model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save what was learned.")
    ] = None,
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Apply a saved model, and do not train.")
    ] = None,
    min_count: Annotated[
        int, typer.Option(min=1, metavar="N", help="List words that occur at least this often.")
    ] = 6,
    mass: Annotated[
        float, typer.Option(metavar="P", help="List translations up to this total probability.")
    ] = 0.8,
    grids: Annotated[int, typer.Option(min=0, metavar="N", help="Draw this many pairs.")] = 200,
    threads: opt.Threads = None,
    encoding: opt.Encoding = None,
) -> None:
    """Align the words and phrases of a parallel text, and list its terms."""
    from jma_core import align
    from jma_core.align.files import FILES
    from jma_core.align.pairs import read_seed_dictionary

    saved = None
    if model is not None:
        if method or seed_dict or save_model:
            raise JmaError("--model does not train: drop --method, --seed-dict and --save-model.")
        saved = align.load(model)
        if lang not in (None, saved.lang):
            raise JmaError(f"{model} was trained on {saved.lang}, but --lang is {lang}.")
        lang = saved.lang
    if lang is None:
        raise JmaError("Name the source's language: --lang ja or --lang ko.")
    outputs = [*(out / name for name in FILES), save_model]
    _check_outputs(out, outputs, [pairs, english_file, seed_dict, model, *(user_dicts or [])])

    text = align.read_pairs(pairs, english_file, lang=lang, encoding=encoding)
    settings: dict[str, Any] = {
        "pretokenized": pretokenized,
        "english": _load_pipeline(english_pipeline) if english_pipeline else None,
        "user_dicts": user_dicts or [],
        "min_count": min_count,
        "mass": mass,
        "threads": threads,
    }
    if saved is not None:
        result = saved.align(text, **settings)
    else:
        seeds = read_seed_dictionary(seed_dict, lang, encoding) if seed_dict else []
        result = align.train(text, lang, method=method or "phrase", seeds=seeds, **settings)
    result.write(out, grids=grids)
    if save_model is not None:
        result.model.save(save_model)
    hint = "" if result.words or min_count == 1 else " For a short text, lower --min-count."
    print(
        f"Aligned {len(text):,} pairs: {len(result.words):,} translations of words and "
        f"{len(result.phrases):,} of phrases are in {out}.{hint}",
        file=sys.stderr,
    )


def _check_outputs(out: Path, outputs: list[Path | None], inputs: list[str | Path | None]) -> None:
    """Fails before the training, not after it."""
    existing = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise JmaError(f"{existing} is a file. --out takes a folder.")
    written = {path.resolve() for path in outputs if path}
    for path in inputs:
        if path and Path(path).resolve() in written:
            raise JmaError(f"{path} is an input, and would be overwritten. Write somewhere else.")


def _load_pipeline(name: str) -> Any:
    import spacy

    try:
        return spacy.load(name, exclude=["parser", "ner"])
    except (OSError, ValueError) as error:
        raise JmaError(
            f"Cannot load the spaCy pipeline {name}: {error} "
            "Install it, or leave out --english-pipeline."
        ) from error
