"""The files that an alignment is written to."""

import csv
import io
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..base.atomic import write_atomically
from ..base.spreadsheet import safe_cell
from .corpus import Corpus
from .glossary import Glossaries, Rule, Translation
from .grids import draw_page
from .links import Links, token_links
from .terms import USER_DICTIONARY_COLUMNS, user_words
from .words import Side

FILES = (
    "links.txt", "tokens.txt", "words.tsv", "phrases.tsv", "rules.tsv", "grids.html",
    "user-dictionary.csv",
)  # fmt: skip


def write_files(
    folder: str | os.PathLike[str], corpus: Corpus, links: Links, found: Glossaries, n_grids: int
) -> None:
    contents = [
        "".join(
            " ".join([f"{i}-{j}" for i, j, _ in pair]) + "\n" for pair in token_links(corpus, links)
        ),
        "".join(
            f"{source}\t{english}\n" if source else "\n"
            for source, english in zip(_lines(corpus.source), _lines(corpus.english), strict=True)
        ),
        _table(Translation._fields, [row.translation for row in found.words], "\t"),
        _table(Translation._fields, [row.translation for row in found.phrases], "\t"),
        _table(Rule._fields, found.rules, "\t"),
        draw_page(corpus, links, n_grids),
    ]
    if corpus.lang == "ja":
        terms = user_words(corpus, [*found.phrases, *found.words])
        contents.append(_table(USER_DICTIONARY_COLUMNS, terms, ","))
    for name, content in zip(FILES, contents, strict=False):
        write_atomically(Path(folder, name), content)


def _lines(side: Side) -> Iterator[str]:
    """A space or line break inside a token would shift the numbering, so it becomes _."""
    texts = [
        " ".join(re.sub("[ \t\r\n]", "_", token) for token in word.tokens)
        for word in side.vocabulary.words
    ]
    for start, end in itertools.pairwise(side.offsets.tolist()):
        yield " ".join([texts[number] for number in side.word_ids[start:end].tolist()])


def _table(header: Sequence[str], rows: Iterable[Sequence[object]], delimiter: str) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # without the mark, Excel reads the file in the system's code page
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    return f"{value:.3f}" if isinstance(value, float) else safe_cell(str(value))
