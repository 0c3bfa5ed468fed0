"""`jma evaluate subcat`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from jma_core import Analyzer, JmaError
from jma_core.subcat import load
from jma_core.training.subcat.evaluation import (
    Share,
    examples_of,
    score_attachments,
    score_hidden_cases,
    score_moved_cases,
)
from jma_core.training.subcat.treebank import read_treebank

from . import options as opt
from .subcat import AsJson, ModelFile

_TITLES = {
    "moved_cases": "A case moved to another verb: does the true parse rank first?",
    "attachments": "Case phrases with two or more verbs after them: is the right one found?",
    "hidden_cases": "Topics, and nouns that a clause describes: which case do they fill?",
    "r_b": "r_b, by the product",
    "r_h": "r_h, by case covering",
    "r_c": "r_c, where covered",
    "coverage": "examples covered",
    "model": "the model",
    "without_frames": "without case frames",
    "nearest_verb": "the nearest verb",
    "topic_found": "topics found",
    "topic_case": "  their case",
    "topic_always_ga": "  always ga",
    "modified_found": "described nouns found",
    "modified_case": "  their case",
    "modified_always_ga": "  always ga",
    "modified_precision": "  precision of finding",
}


def command(
    gold: Annotated[
        list[Path], typer.Argument(metavar="GOLD...", help="KNP, CoNLL-U or DocBin files.")
    ],
    model: ModelFile = None,
    partners: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many other verbs each verb is tried with.")
    ] = 50,
    gold_words: Annotated[
        bool, typer.Option("--gold-words", help="Attach the treebank's words, not the analyzer's.")
    ] = False,
    dictionary: opt.Dictionary = "unidic",
    encoding: opt.Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Score a model of case frames on a treebank: moved cases, attachments and hidden cases."""
    frames = load(model)
    sentences = [sentence for path in gold for sentence in read_treebank(path, encoding)]
    examples = examples_of(sentences)
    if not examples:
        raise JmaError("The treebank has no verb with a case phrase. Check that it is Japanese.")
    analyzer = None if gold_words else Analyzer(dictionary)
    tests = {
        "moved_cases": score_moved_cases(frames, examples, partners),
        "attachments": score_attachments(frames, sentences, analyzer),
    }
    if any(sentence.case_roles for sentence in sentences):
        tests["hidden_cases"] = score_hidden_cases(frames, sentences, analyzer)
    if as_json:
        report = {
            test: {name: {"share": s.value, "total": s.total} for name, s in scores.items()}
            for test, scores in tests.items()
        }
        print(json.dumps({"sentences": len(sentences), **report}, indent=2))
        return
    print(f"{len(sentences):,} sentences, {len(examples):,} verbs with cases, {frames.kind} model")
    for test, scores in tests.items():
        print(f"\n{_TITLES[test]}")
        for name, share in scores.items():
            print(f"  {_TITLES[name]:24}{_percent(share):>6} of {share.total:,}")


def _percent(share: Share) -> str:
    return "-" if share.value is None else f"{share.value:.1%}"
