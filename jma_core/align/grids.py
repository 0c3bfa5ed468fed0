"""Draws alignments as one HTML page that needs no other file.

The first pairs are drawn here, so that they show where scripts do not run. The page's script
searches all the pairs, and draws those that it finds in the same way.
"""

import itertools
import json
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .corpus import Corpus
from .english import join_english
from .links import Links, token_links
from .source import join_source
from .words import SentenceWord

_DATA = Path(__file__).with_name("data")


class _Pair(NamedTuple):
    """grids.js reads these fields by their places."""

    source: str
    english: str
    source_words: list[int]
    english_words: list[int]
    links: list[tuple[int, int, int]]  # row, column, percent
    phrases: list[tuple[int, int, int, int]]  # top, left, bottom, right, as lines of a CSS grid


def draw_page(corpus: Corpus, links: Links, n_drawn: int) -> str:
    sections, rows = [], []
    for index, pair in enumerate(_pairs(corpus, links)):
        rows.append(_as_json(pair))
        if index < n_drawn:
            sections.append(_section(corpus, index, pair))
    source_words, english_words = (
        _as_json([(word.tag, *word.tokens) for word in side.vocabulary.words])
        for side in (corpus.source, corpus.english)
    )
    style, script = ((_DATA / name).read_text("utf-8") for name in ("grids.css", "grids.js"))
    return (
        '<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Alignment grids</title><style>{style}</style>\n<h1>Alignment grids</h1>"
        "<p><i></i> A link: the stronger the colour, the surer. <b></b> A phrase pair. "
        "Point at a word for its tag.</p>\n"
        '<search hidden><input type="search" aria-label="Search all pairs" '
        'placeholder="Words in either language, or #12 for pair 12"></search>'
        f'<p role="status">{len(sections):,} of {len(rows):,} pairs.</p>'
        f"<main>{''.join(sections)}</main><button hidden>Show more</button>\n"
        f'<script type="application/json" id="data">{{"lang":"{corpus.lang}",'
        f'"sourceWords":{source_words},"englishWords":{english_words},"pairs":[{",".join(rows)}]}}'
        f"</script>\n<script>{script}</script></html>\n"
    )


def _as_json(value: object) -> str:
    """With no "<" in it, no text can end the script that holds it."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _pairs(corpus: Corpus, links: Links) -> Iterator[_Pair]:
    source, english = corpus.source, corpus.english
    starts, english_starts = source.offsets.tolist(), english.offsets.tolist()
    sizes = links.matches[:, 1::2] - links.matches[:, ::2]
    phrases = links.matches[sizes.max(axis=1) > 1]
    cuts = np.searchsorted(phrases[:, 0], source.offsets).tolist()
    for index, cells in enumerate(token_links(corpus, links)):
        first, left_edge = starts[index], english_starts[index] - 1
        words = source.sentence(index)
        row_of = [*itertools.accumulate((len(word.tokens) for word in words), initial=1)]
        yield _Pair(
            join_source(words),
            join_english(english.sentence(index)),
            source.word_ids[first : starts[index + 1]].tolist(),
            english.word_ids[english_starts[index] : english_starts[index + 1]].tolist(),
            [(i, j, round(100 * probability)) for i, j, probability in cells],
            [
                (row_of[start - first], left - left_edge, row_of[end - first], right - left_edge)
                for start, end, left, right in phrases[cuts[index] : cuts[index + 1]].tolist()
            ],
        )


def _section(corpus: Corpus, index: int, pair: _Pair) -> str:
    heading = f'<section id="pair-{index + 1}"><h2>Pair {index + 1}</h2>'
    source, english = corpus.source.sentence(index), corpus.english.sentence(index)
    if not source:
        return f"{heading}<p>Not aligned: it is empty or too long.</p></section>\n"
    rows = [token for word in source for token in word.tokens]
    cells = [
        f'<i style="grid-area:{i + 1}/{j + 1};opacity:{percent}%" '
        f'title="{escape(rows[i])} – {escape(english[j].text)}: {percent}%"></i>'
        for i, j, percent in pair.links
    ]
    cells += [f'<b style="grid-area:{"/".join(map(str, edges))}"></b>' for edges in pair.phrases]
    return (
        f'{heading}<p lang="{corpus.lang}">{escape(pair.source)}</p><p>{escape(pair.english)}</p>'
        f'<figure><div class="english">{_labels(english)}</div>'
        f'<div class="source" lang="{corpus.lang}">{_labels(source)}</div>'
        f'<div class="cells">{"".join(cells)}</div></figure></section>\n'
    )


def _labels(words: list[SentenceWord]) -> str:
    return "".join(
        f'<div title="{escape(word.tag)}">{escape(token)}</div>'
        for word in words
        for token in word.tokens
    )
