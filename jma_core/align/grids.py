"""Draws alignments as one HTML page that needs no script and no other file."""

import itertools
from html import escape

import numpy as np

from .corpus import Corpus
from .english import join_english
from .links import Links, token_links
from .source import join_source
from .words import Word

_STYLE = """
:root { color-scheme: light dark; --cell: 1.45rem; --link: #1d5fbf; --phrase: #d9730d;
  --rule: #8884 }
@media (prefers-color-scheme: dark) { :root { --link: #7db1ff } }
body { font: 15px/1.5 system-ui, sans-serif; margin: 2rem }
h2 { font-size: 1rem; margin: 0 }
p { margin: .2rem 0; max-width: 60rem }
section { border-top: 1px solid var(--rule); margin-top: 1.5rem; padding-top: 1rem;
  overflow-x: auto }
figure { display: grid; grid-template-columns: auto auto; width: max-content; margin: .8rem 0;
  font-size: 13px; line-height: var(--cell); white-space: pre }
.english { grid-column: 2; writing-mode: vertical-rl; rotate: 180deg; padding-top: .4rem;
  text-orientation: sideways }
.source { text-align: right; padding-right: .4rem }
.english div, .source div { block-size: var(--cell) }
.cells { display: grid; grid-auto-rows: var(--cell); grid-auto-columns: var(--cell);
  background: linear-gradient(var(--rule) 1px, #0000 0), linear-gradient(90deg, var(--rule) 1px,
  #0000 0); background-size: var(--cell) var(--cell); box-shadow: 1px 1px var(--rule) }
i { background: var(--link); margin: 4px 3px 3px 4px; border-radius: 2px; z-index: 1 }
b { border: 2px solid var(--phrase); margin: 0 -1px -1px 0; border-radius: 3px }
p i, p b { display: inline-block; box-sizing: border-box; width: .9em; height: .9em; margin: 0 }
* { print-color-adjust: exact }
"""


def draw_page(corpus: Corpus, links: Links, n_pairs: int) -> str:
    n_pairs = min(n_pairs, len(corpus.source))
    pairs = itertools.islice(token_links(corpus, links), n_pairs)
    sections = [_section(corpus, links, index, pair) for index, pair in enumerate(pairs)]
    return (
        '<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Alignment grids</title><style>{_STYLE}</style>\n<h1>Alignment grids</h1>"
        f"<p>{n_pairs:,} of {len(corpus.source):,} pairs. <i></i> A link: the stronger the colour,"
        " the surer. <b></b> A phrase pair. Point at a word for its tag.</p>\n"
        f"{''.join(sections)}</html>\n"
    )


def _section(corpus: Corpus, links: Links, index: int, pair: list[tuple[int, int, float]]) -> str:
    heading = f'<section id="pair-{index + 1}"><h2>Pair {index + 1}</h2>'
    source, english = corpus.source.sentence(index), corpus.english.sentence(index)
    if not source:
        return f"{heading}<p>Not aligned: it is empty or too long.</p></section>\n"
    rows = [token for word in source for token in word.tokens]
    cells = [
        f'<i style="grid-area:{i + 1}/{j + 1};opacity:{probability:.2f}" '
        f'title="{escape(rows[i])} – {escape(english[j].text)}: {probability:.2f}"></i>'
        for i, j, probability in pair
    ]
    row_of = [*itertools.accumulate((len(word.tokens) for word in source), initial=1)]
    first, last = np.searchsorted(links.matches[:, 0], corpus.source.offsets[index : index + 2])
    origin = np.repeat([corpus.source.offsets[index], corpus.english.offsets[index]], 2)
    cells += [
        f'<b style="grid-area:{row_of[start]}/{left + 1}/{row_of[end]}/{right + 1}"></b>'
        for start, end, left, right in (links.matches[first:last] - origin).tolist()
        if end - start > 1 or right - left > 1
    ]
    return (
        f'{heading}<p lang="{corpus.lang}">{escape(join_source(source))}</p>'
        f"<p>{escape(join_english(english))}</p>"
        f'<figure><div class="english">{_labels(english)}</div>'
        f'<div class="source" lang="{corpus.lang}">{_labels(source)}</div>'
        f'<div class="cells">{"".join(cells)}</div></figure></section>\n'
    )


def _labels(words: list[Word]) -> str:
    return "".join(
        f'<div title="{escape(word.tag)}">{escape(token)}</div>'
        for word in words
        for token in word.tokens
    )
