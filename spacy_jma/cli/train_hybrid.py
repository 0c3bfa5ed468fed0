"""`jma train hybrid`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt


def command(
    corpora: Annotated[
        list[Path],
        typer.Argument(
            metavar="CORPUS...", help="CoNLL-U, DocBin, KNP, MeCab or partly annotated files."
        ),
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    dictionary: opt.Dictionary = "unidic",
    base: Annotated[
        str,
        typer.Option(
            metavar="MODEL",
            help="The model to adapt: shipped (if the dictionary has one), none, or a file.",
        ),
    ] = "shipped",
    raw_text: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Unlabelled text of other kinds, on which the dictionary's sure words are kept.",
        ),
    ] = None,
    borrow_from: Annotated[
        str | None,
        typer.Option(metavar="DICT", help="Another dictionary, whose nouns the model is to add."),
    ] = None,
    l2: Annotated[
        float, typer.Option("--l2", min=0.001, help="How hard weights are pulled toward the base.")
    ] = 1.0,
    passes: Annotated[int, typer.Option(min=1, help="The most passes over the corpus.")] = 45,
    without: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PART", help="Leave out characters (their nodes), goshu or supplement."
        ),
    ] = None,
    threads: opt.Threads = None,
    encoding: opt.Encoding = None,
) -> None:
    """Train accurate mode's model, or adapt one to your domain."""
    from jma_core.base.batches import count_threads
    from jma_core.base.text_files import read_lines
    from jma_core.dictionary.system import open_dictionary
    from jma_core.training.corpora import read_corpus
    from jma_core.training.hybrid.training import open_base, train_hybrid

    system = open_dictionary(dictionary)
    lines = (line for path in raw_text or () for line in read_lines(path, encoding))
    trained = train_hybrid(
        system,
        (sentence for path in corpora for sentence in read_corpus(path, encoding)),
        open_base(base, system),
        raw_text=lines if raw_text else None,
        lender=None if borrow_from is None else open_dictionary(borrow_from),
        l2=l2,
        passes=passes,
        without=without or (),
        threads=count_threads(threads),
    )
    trained.model.write(out)
    left_out = f" ({trained.n_unfit:,} left out: no path fits their labels)" * bool(trained.n_unfit)
    kept = f" and {trained.n_anchors:,} places in the raw text" * bool(raw_text)
    print(
        f"Wrote {out}: {len(trained.model.keys):,} features and "
        f"{len(trained.model.inventory.words):,} added words, "
        f"from {trained.n_sentences:,} sentences{left_out}{kept}."
    )
