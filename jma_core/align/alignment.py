"""The result of aligning, and the files that it is written to."""

import csv
import io
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.atomic import write_atomically
from ..base.errors import SettingError
from ..base.spreadsheet import safe_cell
from . import glossary
from .corpus import Corpus
from .glossary import Filters, Listing, Rule, Translation
from .grids import draw_page
from .links import Links, token_links
from .terms import USER_DICTIONARY_COLUMNS, user_words
from .words import Side

if TYPE_CHECKING:
    from .model import Model

FILES = (
    "links.txt", "tokens.txt", "words.tsv", "phrases.tsv", "rules.tsv", "grids.html",
    "user-dictionary.csv",
)  # fmt: skip


class Alignment:
    """The links and glossaries of one parallel text, and the `model` that found them."""

    def __init__(self, model: "Model", corpus: Corpus, links: Links, filters: Filters) -> None:
        self.model = model
        self._corpus = corpus
        self._links = links
        self._filters = filters

    @cached_property
    def links(self) -> list[list[tuple[int, int]]]:
        """For each pair, its (source token, English token), counted from 0."""
        return [[link[:2] for link in pair] for pair in token_links(self._corpus, self._links)]

    @cached_property
    def tokens(self) -> list[tuple[list[str], list[str]]]:
        """For each pair, the source and English tokens that `links` counts."""
        return list(zip(_tokens(self._corpus.source), _tokens(self._corpus.english), strict=True))

    @cached_property
    def words(self) -> list[Translation]:
        return [listing.translation for listing in self._words]

    @cached_property
    def phrases(self) -> list[Translation]:
        return [listing.translation for listing in self._phrases]

    @cached_property
    def rules(self) -> list[Rule]:
        return glossary.list_rules(self._corpus, self._links)

    def write(self, folder: str | os.PathLike[str], *, grids: int = 200) -> None:
        """Writes every output file. The page draws the first `grids` pairs."""
        if not isinstance(grids, int) or grids < 0:
            raise SettingError(f"grids must be a whole number from 0, not {grids!r}.")
        corpus = self._corpus
        contents = [
            "".join(
                " ".join([f"{i}-{j}" for i, j, _ in pair]) + "\n"
                for pair in token_links(corpus, self._links)
            ),
            "".join(
                f"{source}\t{english}\n" if source else "\n"
                for source, english in zip(
                    _lines(corpus.source), _lines(corpus.english), strict=True
                )
            ),
            _table(Translation._fields, self.words, "\t"),
            _table(Translation._fields, self.phrases, "\t"),
            _table(Rule._fields, self.rules, "\t"),
            draw_page(corpus, self._links, grids),
        ]
        if corpus.lang == "ja":
            terms = user_words(corpus, [*self._phrases, *self._words])
            contents.append(_table(USER_DICTIONARY_COLUMNS, terms, ","))
        for name, content in zip(FILES, contents, strict=False):
            write_atomically(Path(folder, name), content)

    @cached_property
    def _words(self) -> list[Listing]:
        return glossary.list_words(self._corpus, self._links, self._filters)

    @cached_property
    def _phrases(self) -> list[Listing]:
        return glossary.list_phrases(self._corpus, self._links, self._filters)


def _tokens(side: Side) -> Iterator[list[str]]:
    for index in range(len(side)):
        yield [token for word in side.sentence(index) for token in word.tokens]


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
