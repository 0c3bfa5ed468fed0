"""`jma train katakana`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from . import options as opt


def _files(flag: str, summary: str) -> Any:
    return typer.Option(flag, metavar="FILE", help=f"{summary} May be repeated.")


def command(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="One expression a line, with its words spaced."),
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    extras: Annotated[
        list[Path] | None, _files("--extra", "Less trusted splits, as from jma katakana-pairs.")
    ] = None,
    words: Annotated[
        list[Path] | None, _files("--words", "Katakana words, each maybe with a tab and a count.")
    ] = None,
    english: Annotated[
        list[Path] | None, _files("--english", "English words, each maybe with a tab and a count.")
    ] = None,
    dictionary_feature: Annotated[
        str, typer.Option(metavar="KIND", help="fewest, greedy or none.")
    ] = "fewest",
    whole_pieces: Annotated[
        bool, typer.Option(help="Whether to add features of whole pieces to those of characters.")
    ] = True,
    l1: Annotated[
        float, typer.Option("--l1", min=0, max=1000, help="More gives a smaller model.")
    ] = 0.2,
    hold_out: opt.HoldOut = False,
    encoding: opt.Encoding = None,
) -> None:
    """Train the splitter of katakana compounds."""
    from jma_core.base.model_file import write_model
    from jma_core.stages.katakana.spelling import is_held_out
    from jma_core.stages.katakana.splitter import MODEL_KIND, MODEL_VERSION
    from jma_core.training.katakana import lists
    from jma_core.training.katakana.training import train_splitter

    def is_kept(text: str) -> bool:
        return not (hold_out and is_held_out(text))

    def read_splits(path: Path) -> list[lists.Expression]:
        return [item for item in lists.read_expressions(path, encoding) if is_kept(item.text)]

    def read_words(path: Path) -> dict[str, float]:
        counts = lists.read_katakana_words(path, encoding)
        return {word: count for word, count in counts.items() if is_kept(word)}

    training = train_splitter(
        [item for path in files for item in read_splits(path)],
        [read_splits(path) for path in extras or ()],
        [read_words(path) for path in words or ()],
        [lists.read_english_words(path, encoding) for path in english or ()],
        dictionary_feature=dictionary_feature,
        whole_pieces=whole_pieces,
        l1=l1,
    )
    write_model(out, MODEL_KIND, MODEL_VERSION, training.content)
    print(
        f"Wrote {out}: {training.n_examples:,} expressions, "
        f"{training.n_features_kept:,} of {training.n_features:,} features kept."
    )
