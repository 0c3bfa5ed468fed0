"""The files that a visitor takes away."""

import csv
import io
from collections.abc import Iterable

from jma_core.base.kana import to_katakana
from jma_core.base.spreadsheet import safe_cell
from jma_core.training.corpora import Sentence, Word, dump_partial

from .bodies import LabelledSentence, UserWord


def user_dictionary(words: Iterable[UserWord]) -> str:
    file = io.StringIO()
    file.write(f"\ufeff{','.join(UserWord.model_fields)}\r\n")  # Excel needs the BOM.
    rows = (
        [_inert(value) if isinstance(value, str) else value for _, value in word] for word in words
    )
    csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    return file.getvalue()


def _inert(cell: str) -> str:
    """A zero-width space stops a formula as an apostrophe does, and our reader trims it."""
    return cell if safe_cell(cell) == cell else f"\u200b{cell}"


def corpus(sentences: Iterable[LabelledSentence]) -> str:
    return dump_partial(Sentence(each.text, _words(each)) for each in sentences if each.words)


def _words(sentence: LabelledSentence) -> list[Word]:
    return [
        Word(
            word.start,
            word.end,
            sentence.text[word.start : word.end],
            word.tag,
            reading=to_katakana(word.reading or "") or None,
        )
        for word in sentence.words
    ]
