"""Draws a lattice. It uses no style sheet and no ids, so that any page can hold several."""

from __future__ import annotations

import bisect
import html
import re
import textwrap
import unicodedata
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

from ..base.errors import TextError
from .svg_paths import Link, PlacedWord, choose

if TYPE_CHECKING:
    from ..engine.queries import Lattice

MAX_CHARACTERS = 2000

_MARGIN, _GAP, _PADDING = 12, 58, 7
_BOX_HEIGHT, _LANE_HEIGHT, _ROW_GAP, _LINE_HEIGHT = 54, 64, 18, 17
_LARGE, _SMALL = 16, 10  # font sizes
_MAX_LABEL_CHARACTERS = 18
_INK, _FAINT, _LINE, _ACCENT, _TINT = "#1f2433", "#5d6475", "#a9afbd", "#2c4a9a", "#e9eefb"
_FONTS = "'Hiragino Sans','Yu Gothic UI','Noto Sans CJK JP','Noto Sans JP',sans-serif"
_HALO = 'stroke="#fff" stroke-width="3" paint-order="stroke"'
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class _Labels(NamedTuple):
    surface: str
    reading: str
    tag: str
    cost: str
    standing: str

    def width(self) -> int:
        lines = (
            _width(self.surface, _LARGE) + _width(self.reading and f" {self.reading}", _SMALL),
            _width(self.tag, _SMALL),
            _width(f"{self.cost} {self.standing}", _SMALL),
        )
        return max(lines) + 2 * _PADDING


def draw(lattice: Lattice, *, n_lanes: int = 4, width: int = 1100) -> str:
    """The best path runs along the top, over `n_lanes` of rivals. Rows wrap at `width` pixels."""
    if len(lattice.text) > MAX_CHARACTERS:
        raise TextError(
            f"The text has {len(lattice.text):,} characters, and the limit for a lattice picture "
            f"is {MAX_CHARACTERS:,}. Draw one sentence at a time."
        )
    words, links = choose(lattice, n_lanes)
    strip = _Strip(lattice.text, words, links)
    rows = strip.rows(width - 2 * _MARGIN)
    inner_width = max(min(width - 2 * _MARGIN, 640), *(right - left for left, right in rows))
    parts, y = [], _MARGIN
    for left, right in rows:
        content, height = strip.draw(left, right)
        # A nested picture clips what runs on into the next row.
        parts.append(
            f'<svg x="{_MARGIN}" y="{y}" width="{right - left}" height="{height}" '
            f'viewBox="{left} 0 {right - left} {height}">{content}</svg>'
        )
        y += height + _ROW_GAP
        parts.append(f'<path class="rule" d="M{_MARGIN} {y}h{inner_width}" stroke="#e3e5ea"/>')
        y += _ROW_GAP
    for line in textwrap.wrap(_legend(lattice, words), inner_width // 6):
        parts.append(_text(line, _MARGIN, y, "note", _FAINT, 'font-size="11"'))
        y += _LINE_HEIGHT
    size = inner_width + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{y}" '
        f'viewBox="0 0 {size} {y}" role="img" xml:lang="ja" font-family="{_FONTS}" '
        f'font-size="{_SMALL}"><title>Lattice of {_escaped(lattice.text)}</title>\n'
        f'<rect class="paper" width="{size}" height="{y}" fill="#fff"/>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )


class _Strip:
    """The picture as one long row, in which words that start or end together line up."""

    def __init__(self, text: str, words: list[PlacedWord], links: list[Link]) -> None:
        self._text, self._words, self._links = text, words, links
        self._labels = {word: _labels_of(word, text) for word in words}
        # BOS ends before the first character, and EOS starts after the last.
        bos, *inner = words
        eos = next(word for word in inner if word.nodes[0]._entry is None)
        inner.remove(eos)
        starting, ending = defaultdict(list), defaultdict(list)
        for word in inner:
            starting[word.start].append(word)
            ending[word.end].append(word)
        x = 1 + self._labels[bos].width()
        self._left, self._right = {bos: 1}, {bos: x}
        for offset in sorted({*starting, *ending}):
            if enders := ending[offset]:
                x = max(x + _GAP // 2, *(self._left[w] + self._labels[w].width() for w in enders))
                self._right.update(dict.fromkeys(enders, x))
            if starters := starting[offset]:
                x += _GAP
                self._left.update(dict.fromkeys(starters, x))
        self._left[eos] = x + _GAP
        self._right[eos] = x + _GAP + self._labels[eos].width()

    def rows(self, width: int) -> list[tuple[int, int]]:
        """Breaks before a word, where the fewest are cut. Both rows show the links there."""
        starts = sorted(set(self._left.values()))[:-1]  # EOS never has a row to itself.
        n_cut = [0] * len(starts)
        for word, left in self._left.items():
            first = bisect.bisect_right(starts, left)
            for at in range(first, bisect.bisect_left(starts, self._right[word])):
                n_cut[at] += 1 if word.lane else 3
        rows, left, first = [], 0, 1
        end = max(self._right.values()) + 1
        while end - left > width and first < len(starts):
            stop = max(bisect.bisect_right(starts, left + width), first + 1)
            at = min(range(first, stop), key=lambda at: n_cut[at] - 3 * starts[at] / width)
            rows.append((left, starts[at] - 1))
            left, first = starts[at] - _GAP + 1, at + 1
        return [*rows, (left, end)]

    def draw(self, left: int, right: int) -> tuple[str, int]:
        """Returns the elements that reach into a row, and its height."""
        words = [w for w in self._words if self._left[w] < right and self._right[w] > left]
        last_lane = max(word.lane for word in words)
        links = [
            link
            for link in self._links
            if self._right[link.left] < right
            and self._left[link.right] > left
            and not _leads_below(link, last_lane)
        ]
        parts = [self._line(link) for link in reversed(links)]
        parts += [self._box(word, left) for word in words]
        parts += self._link_costs(links, set(words))
        return "\n".join(parts), last_lane * _LANE_HEIGHT + _BOX_HEIGHT + 2

    def _line(self, link: Link) -> str:
        x1, x2 = self._right[link.left], self._left[link.right]
        y1, y2, middle = _middle(link.left), _middle(link.right), (x1 + x2) // 2
        kind, colour, weight = ("best", _ACCENT, 2.5) if _is_best(link) else ("rival", _LINE, 1)
        return (
            f'<path class="link {kind}" d="M{x1} {y1}C{middle} {y1} {middle} {y2} {x2} {y2}" '
            f'fill="none" stroke="{colour}" stroke-width="{weight}">'
            f"<title>connection cost {link.cost}</title></path>"
        )

    def _link_costs(self, links: list[Link], shown: set[PlacedWord]) -> list[str]:
        """A cost stands at an end of its link that no earlier link has taken."""
        has_left, has_right = set(), set()
        parts = []
        for link in links:
            left, right, cost = link
            if _is_best(link):
                x, y = (self._right[left] + self._left[right]) // 2, _middle(left) - 6
                parts.append(_text(str(cost), x, y, "best", _ACCENT, 'text-anchor="middle"'))
            elif right.lane and right not in has_left:
                x, y = self._left[right] - 3, _middle(right) + 12
                if right in shown:
                    parts.append(
                        _text(str(cost), x, y, "halo", _FAINT, f'text-anchor="end" {_HALO}')
                    )
            elif left.lane and left not in has_right and left in shown:
                x, y = self._right[left] + 3, _middle(left) - 5
                parts.append(_text(str(cost), x, y, "halo", _FAINT, _HALO))
                has_right.add(left)
            has_left.add(right)
        return parts

    def _box(self, word: PlacedWord, row_left: int) -> str:
        labels, node = self._labels[word], word.nodes[0]
        left, right, top = self._left[word], self._right[word], word.lane * _LANE_HEIGHT + 1
        kind, fill, stroke = ("rival", "#fff", _LINE) if word.lane else ("best", _TINT, _ACCENT)
        dashes = ' stroke-dasharray="4 3"' if node.is_unknown or node.role else ""
        x = max(left, row_left) + _PADDING
        reading_x = x + _width(labels.surface, _LARGE) + _SMALL // 2
        standing_x = x + _width(f"{labels.cost} ", _SMALL)
        texts = (
            _text(labels.surface, x, top + 20, "surface", _INK, f'font-size="{_LARGE}"'),
            _text(labels.reading, reading_x, top + 20, "note", _FAINT),
            _text(labels.tag, x, top + 34, "note", _FAINT),
            _text(labels.cost, x, top + 47, "cost", _INK),
            _text(labels.standing, standing_x, top + 47, kind, "#a1421a" if word.lane else _ACCENT),
        )
        return (
            f'<g class="word {kind}"><title>{_escaped(_details(word, self._text))}</title>'
            f'<rect x="{left}" y="{top}" width="{right - left}" height="{_BOX_HEIGHT}" rx="6" '
            f'fill="{fill}" stroke="{stroke}"{dashes}/>{"".join(texts)}</g>'
        )


def _is_best(link: Link) -> bool:
    return link.left.lane == link.right.lane == 0


def _leads_below(link: Link, last_lane: int) -> bool:
    """A link between the best path and a rival of a deeper row shows in that row alone."""
    upper, lower = sorted([link.left.lane, link.right.lane])
    return upper == 0 and lower > last_lane


def _middle(word: PlacedWord) -> int:
    return word.lane * _LANE_HEIGHT + _BOX_HEIGHT // 2 + 1


def _labels_of(word: PlacedWord, text: str) -> _Labels:
    node = word.nodes[0]
    entry = node._entry
    if entry is None:
        total = ("total", str(node.total_cost)) if node.index else ("", "")
        return _Labels(node.tag, "", *total, "")
    surface = text[word.start : word.end]
    reading = entry.reading if entry.reading and entry.reading != surface else ""
    form = (entry.inflection_form or "").partition("-")[0]
    tag = " ".join(filter(None, [node.tag, form, "(user)" * entry.is_user]))
    probability = min(part.probability for part in word.nodes)
    standing = f"+{word.extra_cost}" if word.lane else f"{probability:.0%}"
    return _Labels(
        _shortened(surface), _shortened(reading), _shortened(tag), str(word.cost), standing
    )


def _details(word: PlacedWord, text: str) -> str:
    first, last = word.nodes[0], word.nodes[-1]
    if first._entry is None:
        return "The end of the text" if first.index else "The start of the text"
    lines = [text[word.start : word.end], ",".join(first.features)]
    lines.append(f"word cost {word.cost}, left id {first.left_id}, right id {last.right_id}")
    if first.role:
        steps = ", ".join(f"{node.surface} {node.role} {node.word_cost}" for node in word.nodes)
        lines.append(f"character nodes: {steps}")
    else:
        lines.append(f"total so far {first.total_cost}, probability {first.probability:.3g}")
    return "\n".join(lines)


def _legend(lattice: Lattice, words: list[PlacedWord]) -> str:
    n_shown = len({node.index for word in words for node in word.nodes})
    return (
        "The best path is on top. A box gives its word's cost, and a line its connection's. "
        "+N is how much more the cheapest path through a rival costs. Dashed words are built from "
        f"characters, and not from the dictionary. {n_shown:,} of {len(lattice.nodes):,} nodes are "
        "shown."
    )


def _shortened(label: str) -> str:
    return (
        label if len(label) <= _MAX_LABEL_CHARACTERS else f"{label[: _MAX_LABEL_CHARACTERS - 1]}…"
    )


def _width(label: str, font_size: int) -> int:
    """An estimate, since the viewer chooses the font."""
    is_wide = (unicodedata.east_asian_width(c) in "WFA" or c in "MWmw@%" for c in label)
    return round(font_size * sum(1 if wide else 0.62 for wide in is_wide))


def _text(label: str, x: int, y: int, kind: str, colour: str, more: str = "") -> str:
    attributes = f'class="{kind}" x="{x}" y="{y}" fill="{colour}" {more}'.rstrip()
    return f"<text {attributes}>{_escaped(label)}</text>" if label else ""


def _escaped(text: str) -> str:
    return html.escape(_NOT_IN_XML.sub("\ufffd", text))
