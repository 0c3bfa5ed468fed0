"""Describes a text's tokens, and a sentence's lattice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from jma_core import Analyzer, Constraints, Morpheme
from jma_core.base.kana import has_kanji, pronounce, to_katakana
from jma_core.engine.queries import best_tokens
from jma_core.output import furigana
from jma_core.output.svg import draw
from jma_core.stages.lemma.stage import Candidate

from . import answers, sentences
from .analyzer_pool import AnalyzerPool
from .bodies import AnalyzeRequest, LabelledWord, LatticeRequest, NbestRequest


def analyze(pool: AnalyzerPool, request: AnalyzeRequest) -> answers.Analysis:
    analyzer, warnings = pool.open(request.dictionary, request.mode, request.words, request.units)
    corrections = {sentence.text: sentence.words for sentence in request.corrections}
    describer = _Describer(analyzer)
    found: list[answers.Sentence] = [
        {"start": start, "text": text, "tokens": describer.tokens(text, corrections.get(text, []))}
        for start, text in sentences.cut(request.text, analyzer, request.split_sentences)
    ]
    return {"sentences": found, "warnings": warnings}


def best_paths(pool: AnalyzerPool, request: NbestRequest) -> answers.Paths:
    analyzer, _ = pool.open(request.dictionary, request.mode, request.words)
    paths: list[answers.Path] = [
        {"cost": path.cost, "probability": path.probability, "tokens": pieces_of(path.morphemes)}
        for path in analyzer.nbest(request.text, request.n, distinct=request.distinct)
    ]
    return {"paths": paths}


def picture(pool: AnalyzerPool, request: LatticeRequest) -> answers.Picture:
    analyzer, _ = pool.open(request.dictionary, request.mode, request.words)
    return {"svg": draw(analyzer.lattice(request.text), n_lanes=request.lanes, width=request.width)}


def pieces_of(words: Iterable[Morpheme]) -> list[answers.Piece]:
    return [
        {"start": w.start, "end": w.end, "surface": w.surface, "tag": w.tag, "reading": w.reading}
        for w in words
    ]


class _Describer:
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        settings = analyzer.engine.settings
        model = settings.units == "short" and settings.lemmatize  # it weighs short words
        self._lemma_stage = analyzer.engine.lemma_stage(model) if model else None

    def tokens(self, text: str, corrections: Sequence[LabelledWord]) -> list[answers.Token]:
        constraints = None
        if corrections:
            constraints = Constraints([(word.start, word.end, word.tag) for word in corrections])
        engine = self._analyzer.engine
        tokens, confidences = best_tokens(engine, text, constraints, confidence=True)
        words = tokens.morphemes(engine.alphabet_tags, confidences)
        candidates: list[list[Candidate]] = [[]] * len(words)
        if self._lemma_stage:
            candidates = self._lemma_stage.candidates(tokens)
        corrected = {word.start: word for word in corrections}
        return [
            _token(word, self._readings(word, weighed), corrected.get(word.start))
            for word, weighed in zip(words, candidates, strict=True)
        ]

    def _readings(self, word: Morpheme, candidates: Sequence[Candidate]) -> list[answers.Reading]:
        """Those that the lemma model weighed, then the dictionary's others for the word's class."""
        if not has_kanji(word.surface):
            return []
        norms: dict[str | None, str] = {}
        shares: defaultdict[str | None, float] = defaultdict(float)
        for candidate in candidates:
            norms.setdefault(candidate.reading, candidate.norm)
            shares[candidate.reading] += candidate.probability
        for reading, norm in self._homographs(word):
            norms.setdefault(reading, norm)
        norms = {word.reading: word.norm} | norms
        readings: list[answers.Reading] = [
            {"reading": reading, "norm": norm, "probability": shares.get(reading)}
            for reading, norm in norms.items()
            if reading
        ]
        return readings if len(readings) > 1 else []

    def _homographs(self, word: Morpheme) -> list[tuple[str | None, str]]:
        lexicon = self._analyzer.engine.lexicon
        entries = (lexicon.entries[entry_id] for entry_id in lexicon.lookup(word.surface))
        word_class = word.tag.split("-")[:2]
        return [
            (entry.reading, entry.norm or word.surface)
            for entry in entries
            if entry.tag.split("-")[:2] == word_class
        ]


def _token(
    word: Morpheme, readings: list[answers.Reading], correction: LabelledWord | None
) -> answers.Token:
    token: answers.Token = {
        "start": word.start,
        "end": word.end,
        "surface": word.surface,
        "tag": word.tag,
        "reading": word.reading,
        "furigana": furigana.fit(word.surface, word.reading),
        "pos": word.pos,
        "pos_code": word.pos_code,
        "lemma": word.lemma,
        "norm": word.norm,
        "pronunciation": word.pronunciation,
        "lemma_reading": word.lemma_reading,
        "goshu": word.goshu,
        "inflection_type": word.inflection_type,
        "inflection_form": word.inflection_form,
        "confidence": word.confidence or 0.0,
        "readings": readings,
        "is_unknown": word.is_unknown,
        "is_user": word._entry.is_user,
        "is_corrected": correction is not None,
    }
    reading = to_katakana(correction.reading or "") if correction else None
    if reading and reading != word.reading:
        # The other values belong to the reading that was overruled.
        norms = [each["norm"] for each in readings if each["reading"] == reading]
        token["reading"], token["pronunciation"] = reading, pronounce(reading)
        token["furigana"] = furigana.fit(word.surface, reading)
        token["norm"] = norms[0] if norms else word.lemma
        token["lemma_reading"] = token["goshu"] = None
    return token
