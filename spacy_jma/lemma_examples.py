"""spaCy's Examples as the lemma model's labels, and its scores on them."""

from collections.abc import Sequence

from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.training import Example

from jma_core.training.corpora import Sentence, Word
from jma_core.training.lemma.evaluation import LemmaScorer

from .doc import morph


def sentence_of(doc: Doc) -> Sentence:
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
        for token in doc
        if not token.is_space
    ]
    return Sentence(doc.text, words)


def score(examples: Sequence[Example]) -> dict[str, float | None]:
    """A figure is None if no reference has its labels. A token cut otherwise counts as wrong."""
    scorer = LemmaScorer()
    for example in examples:
        scorer.add_words(sentence_of(example.predicted).words, sentence_of(example.reference).words)
    return {
        **Scorer.score_token_attr(examples, "lemma"),
        "lexeme_acc": scorer.lemmas.share,
        "reading_acc": scorer.readings.share,
    }


def _feature(token: Token, field: str) -> str | None:
    values = token.morph.get(field, None)
    return values[0] if values else None
