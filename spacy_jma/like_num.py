"""Makes `token.like_num` true for kanji numerals."""

from spacy.attrs import LIKE_NUM
from spacy.lang import lex_attrs
from spacy.vocab import Vocab

from jma_core.base.numerals import value_of


def like_num(text: str) -> bool:
    return value_of(text) is not None or lex_attrs.like_num(text)


def teach_numerals(vocab: Vocab) -> None:
    """Also mends the lexemes that the vocab has. A getter of the user's own stays."""
    if (getattr(vocab, "lex_attr_getters", None) or {}).get(LIKE_NUM) is lex_attrs.like_num:
        vocab.add_flag(like_num, LIKE_NUM)
