"""`jma evaluate lemma`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from . import options as opt

_TITLES = {
    "lemmas": "Lemmas (lexeme and its reading)",
    "heteronyms": "Heteronyms",
    "base_forms": "Base forms",
    "sentence_readings": "Sentence readings",
    "word_readings": "Word readings",
}


def command(
    gold: Annotated[
        list[Path],
        typer.Argument(metavar="GOLD...", help="Files of the kinds that `jma train lemma` reads."),
    ],
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A model from `jma train lemma`.")
    ] = None,
    baseline: Annotated[
        bool, typer.Option("--baseline", help="Score the tokenizer's own choices, with no model.")
    ] = False,
    errors: Annotated[
        int, typer.Option(min=0, metavar="N", help="List the N commonest mistakes of each kind.")
    ] = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Write the figures as JSON.")] = False,
    dictionary: opt.Dictionary = "unidic",
    mode: opt.Mode = "accurate",
    user_dicts: opt.UserDicts = None,
    encoding: opt.Encoding = None,
) -> None:
    """Score lemmas and readings, on whichever labels the files have."""
    from jma_core import Analyzer, JmaError
    from jma_core.base.progress import progress
    from jma_core.dictionary.system import open_dictionary
    from jma_core.training.lemma.evaluation import LemmaScorer
    from jma_core.training.lemma.sources import read_labelled

    if baseline and model:
        raise JmaError("--baseline uses no model. Leave out --baseline or --model.")
    analyzer = Analyzer(dictionary, mode, user_dicts or [], lemmatize=model or not baseline)
    scorer = LemmaScorer(open_dictionary("unidic"))
    with progress("Scoring") as advance:
        for path in gold:
            for sentence in read_labelled(path, encoding):
                scorer.add(analyzer.analyze(sentence.text), sentence)
                advance()
    found = {name: getattr(scorer, name) for name in _TITLES if getattr(scorer, name).n_all}
    if not found:
        raise JmaError(f"There are no lemmas or readings to score in {', '.join(map(str, gold))}.")
    mean = scorer.mean_over_readings
    if as_json:
        figures = {name: {"accuracy": a.share, "count": a.n_all} for name, a in found.items()}
        if mean is not None:
            figures["word_readings"]["mean_over_readings"] = mean
        print(json.dumps(figures, indent=2))
        return
    for name, accuracy in found.items():
        print(f"{_TITLES[name]:<32}{100 * accuracy.share:6.2f}  of {accuracy.n_all:,}")
        for (text, wanted, given), count in accuracy.mistakes.most_common(errors):
            print(f"  {count:4}  {text}: {given}, not {wanted}")
    if mean is not None:
        print(f"{'  averaged over readings':<32}{100 * mean:6.2f}")
