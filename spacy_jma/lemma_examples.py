"""spaCy's Examples as the lemma model's labels, and its scores on them."""

from collections.abc import Sequence

from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.training import Example

from jma_core.base.kana import has_kana_or_kanji
from jma_core.training.corpora import Sentence, Word

from .doc import morph


def sentence_of(reference: Doc) -> Sentence:
    words = [
        Word(
            token.idx,
            token.idx + len(token),
            token.text,
            lemma=token.lemma_ or None,
            norm=token.norm_,
            reading=_feature(token, morph.READING),
            lemma_reading=_feature(token, morph.LEMMA_READING),
        )
        for token in reference
        if not token.is_space
    ]
    return Sentence(reference.text, words)


def score(examples: Sequence[Example]) -> dict[str, float | None]:
    """A figure is None if no reference has its labels. A token cut otherwise counts as wrong."""
    lexemes, readings = [], []
    for example in examples:
        by_span = {(token.idx, len(token)): token for token in example.predicted}
        for gold in example.reference:
            if not has_kana_or_kanji(gold.text):
                continue
            token = by_span.get((gold.idx, len(gold)))
            if reading := _feature(gold, morph.READING):
                readings.append(_feature(token, morph.READING) == reading)
            if lemma_reading := _feature(gold, morph.LEMMA_READING):
                is_same_norm = token is not None and token.norm == gold.norm
                lexemes.append(
                    is_same_norm and _feature(token, morph.LEMMA_READING) == lemma_reading
                )
    return {
        **Scorer.score_token_attr(examples, "lemma"),
        "lexeme_acc": sum(lexemes) / len(lexemes) if lexemes else None,
        "reading_acc": sum(readings) / len(readings) if readings else None,
    }


def _feature(token: Token | None, field: str) -> str | None:
    values = [] if token is None else token.morph.get(field, None)
    return values[0] if values else None
