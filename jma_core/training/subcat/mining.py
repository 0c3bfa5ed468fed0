"""Gathers examples from raw text, attached by the sentence's shape alone."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ...base.progress import progress
from ...base.text_files import read_lines
from ...subcat.attach import Attacher
from ...subcat.phrases import Phrases
from ...subcat.word_table import WordTable
from .dataset import Example

if TYPE_CHECKING:
    from ...engine.analyzer import Analyzer

_SURE = 0.5  # the probability that an attachment needs
_MAX_WORDS = 1_000_000

_HIRAGANA = re.compile("[ぁ-ん]")
# Aozora Bunko's rubies and notes, and the spaces of text that was cut into words.
_NOT_TEXT = re.compile(r"《[ぁ-ヿ／″＼]*》|｜|［＃[^］]*］|(?<=[^\0-\x7f]) +| (?=[^\0-\x7f])")


def read_raw(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[str]:
    """Of a line with tabs, takes the column with the most hiragana."""
    for line in read_lines(path, encoding):
        if "\t" in line:
            columns = [column for column in line.split("\t") if not column.isascii()] or [""]
            line = columns[0] if len(columns) == 1 else max(columns, key=_n_hiragana)
        if line := _NOT_TEXT.sub("", line):
            yield line


def _n_hiragana(text: str) -> int:
    return len(_HIRAGANA.findall(text))


def mine(texts: Iterable[str], analyzer: "Analyzer", attacher: Attacher) -> Counter[Example]:
    """Case frames play no part, so the model does not learn its own guesses."""
    examples: Counter[Example] = Counter()
    table = WordTable()
    with progress("Mining raw text") as advance:
        for tokens in analyzer.engine.tokens_batch(texts, 1):
            if len(table) > _MAX_WORDS:
                table = WordTable()
            found = Phrases.of_tokens(table, tokens)
            attacher.attach(found)
            for verb in found.verbs():
                example = found.example(verb, _SURE)
                if example[1]:
                    examples[example] += 1
            advance()
    return examples
