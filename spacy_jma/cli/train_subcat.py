"""`jma train subcat`."""

from pathlib import Path
from typing import Annotated

import typer

from jma_core import Analyzer, JmaError
from jma_core.subcat import Thesaurus
from jma_core.subcat.parameters import KINDS
from jma_core.training.subcat.juman_thesaurus import juman_thesaurus
from jma_core.training.subcat.training import DEFAULT_KIND, train

from . import options as opt


def command(
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="Where to write the model.")
    ],
    treebanks: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[TREEBANK]...", help="KNP, CoNLL-U or DocBin files."),
    ] = None,
    raw: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Plain text to mine for examples. May be repeated."),
    ] = None,
    kind: Annotated[
        str, typer.Option(metavar="NAME", help=f"The model: {', '.join(KINDS)}.")
    ] = DEFAULT_KIND,
    alpha: Annotated[
        float, typer.Option(help="The independent-frame model's threshold. Nearer 1 is stricter.")
    ] = 0.9,
    thesaurus: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Words and class paths, or Bunrui Goi Hyo. `juman` builds one from that "
            "dictionary. By default, the shipped one.",
        ),
    ] = None,
    cluster: Annotated[
        bool, typer.Option("--cluster", help="Split the thesaurus's large classes by clustering.")
    ] = False,
    smoothing: Annotated[
        bool, typer.Option(help="Share what is learnt between similar verbs and nouns.")
    ] = True,
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    encoding: opt.Encoding = None,
) -> None:
    """Train the model of verbs' case frames on treebanks and raw text."""
    if not treebanks and not raw:
        raise JmaError("There is nothing to train on. Give a treebank, or text with --raw.")
    inputs = [*(treebanks or []), *(raw or []), *([Path(thesaurus)] if thesaurus else [])]
    if out.is_dir() or out.resolve() in [path.resolve() for path in inputs]:
        raise JmaError(f"{out} is a folder or one of the inputs. Give --out another file name.")
    if thesaurus == "juman":
        classes: Thesaurus | None = juman_thesaurus()
    else:
        classes = Thesaurus.read(thesaurus) if thesaurus else None
    model = train(
        treebanks or [],
        raw=raw or [],
        kind=kind,
        alpha=alpha,
        thesaurus=classes,
        cluster=cluster,
        smoothing=smoothing,
        analyzer=Analyzer(dictionary, user_dicts=user_dicts or []) if raw else None,
        encoding=encoding,
    )
    model.save(out)
    counts, features = model._parameters.verb_counts, model._parameters.feature_slots
    print(
        f"Wrote {out}: {len(features):,} features from {counts.sum():,} examples of "
        f"{len(counts):,} verbs."
    )
