"""Runs several analyzers over the same sentences, and measures how far they agree."""

from collections.abc import Sequence
from typing import NamedTuple

from jma_core import JmaError
from jma_core.base.errors import check_choice
from jma_core.base.kana import has_kanji
from jma_core.engine.settings import MODES
from jma_core.training.scoring import PRF

from . import peers, sentences
from .analysis import pieces_of
from .analyzer_pool import AnalyzerPool
from .answers import Agreement, AnalyzerInfo, ComparedPiece, Comparison, Difference, Piece
from .bodies import CompareRequest, Contender

_BySpan = dict[tuple[int, int], Piece]


class _Result(NamedTuple):
    label: str
    tag_set: str
    rows: list[_BySpan]  # one a sentence


def contenders(pool: AnalyzerPool) -> list[AnalyzerInfo]:
    offers: list[tuple[str, str | None, str | None, str]] = []
    offers += [
        ("jma", name, mode, "short") for name in pool.dictionaries for mode in pool.modes(name)
    ]
    offers += [
        ("jma", name, MODES[0], "long") for name in pool.dictionaries if "long" in pool.units(name)
    ]
    if peers.has_mecab():
        offers += [("mecab", name, None, "short") for name in pool.dictionaries]
    if peers.sudachi_edition():
        offers += [("sudachi", None, mode, "short") for mode in peers.SUDACHI_MODES]
    return [
        {
            "engine": engine,
            "dictionary": name,
            "mode": mode,
            "units": units,
            "label": _label(pool, engine, name, mode, units),
        }
        for engine, name, mode, units in offers
    ]


def _label(pool: AnalyzerPool, engine: str, name: str | None, mode: str | None, units: str) -> str:
    if name is None:
        return f"Sudachi {mode}"
    if engine == "mecab":
        return f"MeCab with {pool.label(name)}"
    notes = [f"{mode} mode"] * (mode != MODES[0]) + ["long units"] * (units == "long")
    return f"{pool.label(name)} ({', '.join(notes)})" if notes else pool.label(name)


def compare(pool: AnalyzerPool, request: CompareRequest) -> Comparison:
    first = next((each for each in request.analyzers if each.engine == "jma"), Contender())
    cutter = pool.open(first.dictionary, first.mode or MODES[0], first.words).analyzer
    located = list(sentences.cut(request.text, cutter, request.split_sentences))
    texts = [text for _, text in located]
    reference, *others = results = [_run(pool, each, texts) for each in request.analyzers]
    return {
        "agreement": [_agreement(result, reference) for result in results],
        "sentences": [
            {
                "start": start,
                "text": text,
                "rows": [
                    _marked(reference, others, index),
                    *(_marked(other, [reference], index) for other in others),
                ],
            }
            for index, (start, text) in enumerate(located)
        ],
    }


def _run(pool: AnalyzerPool, contender: Contender, texts: list[str]) -> _Result:
    engine, mode, name = contender.engine, contender.mode, None
    if contender.words and engine != "jma":
        raise JmaError(f"The engine {engine} takes no user words. Leave them out.")
    if contender.units != "short" and engine != "jma":
        raise JmaError(f"The engine {engine} has no long units. Leave units out.")
    if engine == "sudachi":
        if not peers.sudachi_edition():
            raise JmaError("Sudachi is not installed. Run: pip install sudachipy sudachidict-core")
        mode = mode or peers.SUDACHI_MODES[0]
        check_choice("mode of Sudachi", mode, peers.SUDACHI_MODES)
        rows = peers.sudachi_rows(texts, mode)
    elif engine == "mecab":
        if not peers.has_mecab():
            raise JmaError("MeCab is not installed. Run: pip install fugashi")
        name = pool.checked_name(contender.dictionary)
        rows = peers.mecab_rows(texts, pool.dictionaries[name])
    else:
        name, mode = pool.checked_name(contender.dictionary), mode or MODES[0]
        analyzer = pool.open(name, mode, contender.words, contender.units).analyzer
        rows = [pieces_of(analyzer.analyze(text)) for text in texts]
    return _Result(
        _label(pool, engine, name, mode, contender.units),
        pool.dictionaries[name].profile.name if name else "unidic",  # Sudachi has UniDic's tags.
        [{(p["start"], p["end"]): p for p in row if p["surface"].strip()} for row in rows],
    )


def _agreement(result: _Result, reference: _Result) -> Agreement:
    score = PRF()
    for row, reference_row in zip(result.rows, reference.rows, strict=True):
        score.add(row.keys(), reference_row.keys())
    return {
        "label": result.label,
        "n_tokens": score.n_predicted,
        "n_same": score.n_correct,
        "precision": score.precision,
        "recall": score.recall,
        "f": score.f,
    }


def _marked(result: _Result, others: Sequence[_Result], index: int) -> list[ComparedPiece]:
    return [
        {**piece, "differs": _difference(piece, result.tag_set, others, index)}
        for piece in result.rows[index].values()
    ]


def _difference(
    piece: Piece, tag_set: str, others: Sequence[_Result], index: int
) -> Difference | None:
    found: Difference | None = None
    for other in others:
        twin = other.rows[index].get((piece["start"], piece["end"]))
        if twin is None:
            return "span"
        readings = {piece["reading"], twin["reading"]} - {None}
        if other.tag_set == tag_set and twin["tag"] != piece["tag"]:
            found = "tag"
        elif len(readings) > 1 and has_kanji(piece["surface"]):
            found = found or "reading"
    return found
