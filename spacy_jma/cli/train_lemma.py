"""`jma train lemma`."""

import gc
from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    corpora: Annotated[
        list[Path],
        typer.Argument(
            metavar="CORPUS...",
            help="Corpora with readings or lemmas, text with rubies, or sentences and their kana.",
        ),
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    contexts: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Rubies that favour rare readings: they teach contexts only. May be repeated.",
        ),
    ] = None,
    respell: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="A corpus whose words in kanji teach the lexemes of their kana. May be repeated.",
        ),
    ] = None,
    weights: Annotated[
        str | None,
        typer.Option(
            metavar="W,W,...",
            help="How much each file counts: the corpora, then the --contexts. By default, 1.",
        ),
    ] = None,
    base: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The model to start from. By default, the shipped one."),
    ] = None,
    from_scratch: Annotated[
        bool,
        typer.Option("--from-scratch", help="Start from JMdict and Juman, with no weights."),
    ] = False,
    no_goshu: Annotated[
        bool, typer.Option("--no-goshu", help="With --from-scratch, leave out goshu features.")
    ] = False,
    passes: Annotated[int, typer.Option(min=1, metavar="N", help="The most passes.")] = 40,
    encoding: opt.Encoding = None,
) -> None:
    """Train the model that chooses lemmas and readings. One model serves every dictionary."""
    from jma_core import Analyzer, JmaError
    from jma_core.base.atomic import write_atomically
    from jma_core.stages.lemma.model import LemmaModel
    from jma_core.stages.lemma.model_file import load_model, parsed
    from jma_core.training.lemma.knowledge import build_tables
    from jma_core.training.lemma.sources import read_labelled
    from jma_core.training.lemma.training import Corpus, Trainer, gather

    if from_scratch and base:
        raise JmaError("--from-scratch and --base both say where to start. Give one of them.")
    if no_goshu and not from_scratch:
        raise JmaError("--no-goshu needs --from-scratch, since other models know goshu already.")
    if out.is_dir():
        raise JmaError(f"{out} is a folder. Give --out the name of the model's file.")
    paths = [*corpora, *(contexts or [])]
    if any(out.resolve() == path.resolve() for path in [*paths, *(respell or [])]):
        raise JmaError(f"{out} is one of the corpora. Give --out another name.")
    files = [
        Corpus(list(read_labelled(path, encoding)), weight)
        for path, weight in zip(paths, _parse_weights(weights, len(paths)), strict=True)
    ]
    analyzer = Analyzer()
    if from_scratch:
        phrases, meanings = build_tables(analyzer.engine.dictionary)
        start = LemmaModel(phrases=phrases, meanings=meanings, uses_goshu=not no_goshu)
    else:
        start = parsed(load_model(base))
    trainer = Trainer(analyzer, start)
    # Millions of objects live until the end, and the collector would keep walking them.
    gc.disable()
    try:
        gather(trainer, files[: len(corpora)], files[len(corpora) :], from_scratch)
    finally:
        gc.enable()
    if respell and not from_scratch:
        trainer.add_kana_as_read(sentence.text for file in files for sentence in file.sentences)
    for path in respell or []:
        trainer.add_respelled(sentence.text for sentence in read_labelled(path, encoding))
    model = trainer.fit(passes)
    write_atomically(out, model.to_bytes())
    print(f"Wrote {out}: {len(model.keys):,} weights, from {len(trainer.examples):,} examples.")
    if trainer.n_missed:
        print(
            f"{trainer.n_missed:,} labelled words have a reading that is no candidate. "
            "A user dictionary can teach those."
        )


def _parse_weights(written: str | None, n_files: int) -> list[float]:
    try:
        weights = [1.0] * n_files if written is None else list(map(float, written.split(",")))
    except ValueError:
        weights = []
    if len(weights) != n_files or not all(0 < weight <= 1000 for weight in weights):
        raise typer.BadParameter(
            f"Give a number over 0 and up to 1000 for each of the {n_files} files.",
            param_hint="--weights",
        )
    return weights
