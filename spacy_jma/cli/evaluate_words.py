"""`jma evaluate words`: scores words, tags and Universal POS against a corpus."""

import itertools
import json
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from jma_core import Analyzer, JmaError, JmaWarning
from jma_core.base.progress import progress
from jma_core.dictionary.system import SystemDictionary, open_dictionary
from jma_core.training.corpora import FORMATS, Sentence, read_corpus
from jma_core.training.scoring import PRF, Labelled, Mistake, WordScorer

from . import options as opt

_TITLES = {"words": "words", "tags": "tags", "pos": "Universal POS", "unknown": "unknown words"}
_Pairs = Iterator[tuple[Sequence[Labelled], Sentence]]


def command(
    gold: Annotated[
        list[Path],
        typer.Argument(metavar="GOLD", help="A labelled corpus, or another analyzer's output."),
    ],
    dictionary: opt.Dictionary = "unidic",
    user_dicts: opt.UserDicts = None,
    mode: opt.Mode = "accurate",
    model: opt.Model = None,
    split_katakana: opt.SplitKatakana = False,
    units: opt.Units = "short",
    predicted: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Score this analysis of the same text instead of ours."),
    ] = None,
    corpus_format: Annotated[
        str | None,
        typer.Option("--format", metavar="NAME", help=f"GOLD's format: {', '.join(FORMATS)}."),
    ] = None,
    encoding: opt.Encoding = None,
    errors: Annotated[
        int, typer.Option(min=0, metavar="N", help="How many of the commonest errors to list.")
    ] = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Score words, tags, Universal POS and unknown words, and list the commonest errors."""
    sentences = (s for path in gold for s in read_corpus(path, encoding, corpus_format))
    if predicted is None:
        analyzer = Analyzer(
            dictionary,
            mode,
            user_dicts or [],
            model=model,
            split_katakana=split_katakana,
            units=units,
        )
        system = analyzer.engine.dictionary
        pairs: _Pairs = ((analyzer.analyze(sentence.text), sentence) for sentence in sentences)
    else:
        system = open_dictionary(dictionary)
        pairs = _pair_up(read_corpus(predicted, encoding), sentences, predicted)

    scorer = _score(pairs, system)
    scores = {name: getattr(scorer, name) for name in _TITLES if getattr(scorer, name).n_gold}
    mistakes = {
        "words": scorer.word_mistakes,
        "tags": scorer.tag_mistakes,
        "pos": scorer.pos_mistakes,
    }
    report = _report_json if as_json else _report_text
    print(report(scorer.n_sentences, scores, mistakes, errors))


def _pair_up(predicted: Iterable[Sentence], gold: Iterable[Sentence], path: Path) -> _Pairs:
    for number, (found, wanted) in enumerate(itertools.zip_longest(predicted, gold), 1):
        if found is None or wanted is None:
            raise JmaError(
                f"{path} has {'fewer' if found is None else 'more'} sentences than the gold "
                f"corpus: one of them ends after {number - 1}. Analyse the same text, one "
                "sentence a line."
            )
        if found.is_partial or "".join(found.text.split()) != "".join(wanted.text.split()):
            raise JmaError(
                f"{path}, sentence {number}: its words do not spell the gold sentence "
                f"{wanted.text[:30]!r}. Analyse the same text, one sentence a line."
            )
        yield found.words, wanted


def _score(pairs: _Pairs, dictionary: SystemDictionary) -> WordScorer:
    scorer = WordScorer(is_known=lambda surface: bool(dictionary.words.lookup(surface)))
    n_partial = 0
    with progress("Scoring") as advance:
        for words, sentence in pairs:
            if sentence.is_partial:
                n_partial += 1
            else:
                scorer.add(words, sentence.words)
            advance()
    if not scorer.n_sentences:
        raise JmaError("The corpus is only partly labelled. Scoring needs every word marked.")
    if n_partial:
        warnings.warn(f"Left out {n_partial} partly labelled sentences.", JmaWarning, stacklevel=1)
    if scorer.tags.n_gold and scorer.tags.f < scorer.words.f / 2:
        warnings.warn(
            "Few tags agree, so the corpus probably follows another dictionary. Name it with -d.",
            JmaWarning,
            stacklevel=1,
        )
    return scorer


def _report_text(
    n_sentences: int, scores: dict[str, PRF], mistakes: dict[str, Counter[Mistake]], n_listed: int
) -> str:
    lines = [
        f"{n_sentences:,} sentence{'s' * (n_sentences != 1)}\n",
        f"{'':14}{'precision':>10}{'recall':>8}{'F':>8}{'gold':>10}",
    ]
    for name, score in scores.items():
        lines.append(
            f"{_TITLES[name]:14}{score.precision * 100:10.2f}{score.recall * 100:8.2f}"
            f"{score.f * 100:8.2f}{score.n_gold:10,}"
        )
    for name, counts in mistakes.items():
        if commonest := counts.most_common(n_listed):
            lines.append(f"\nCommonest errors in {_TITLES[name]} (gold → predicted)")
            lines += [f"{count:6}  {gold} → {found}" for (gold, found), count in commonest]
    return "\n".join(lines)


def _report_json(
    n_sentences: int, scores: dict[str, PRF], mistakes: dict[str, Counter[Mistake]], n_listed: int
) -> str:
    report: dict[str, object] = {"sentences": n_sentences}
    for name, score in scores.items():
        report[name] = {
            "precision": score.precision,
            "recall": score.recall,
            "f": score.f,
            "gold": score.n_gold,
        }
    report["errors"] = {
        name: [{**mistake._asdict(), "count": n} for mistake, n in counts.most_common(n_listed)]
        for name, counts in mistakes.items()
    }
    return json.dumps(report, ensure_ascii=False, indent=2)
