"""Indexes lines of text in SQLite's FTS5, and marks the hits of each query.

python search_terms.py FILE QUERY...

FILE is UTF-8, plain or .xz. With no arguments, a few sentences are searched.
"""

import lzma
import sqlite3
import sys
from collections.abc import Callable, Iterable

import jma_core
from jma_core import Term

SAMPLE = [
    "関西国際空港の利用者は一日に３５，０００人を超えた。",
    "国際空港でチーズケーキを買った。",
    "ｻｰﾊﾞの設定をＰｙｔｈｏｎで調べている。",
]
SAMPLE_QUERIES = ["国際空港", "三万五千人", "ケーキ", "python サーバー"]


class Index:
    """A compound matches whole, or by its parts in a row. Whole matches rank first."""

    def __init__(self, find_terms: Callable[[str], list[Term]], texts: Iterable[str]) -> None:
        self.find_terms = find_terms
        self.database = sqlite3.connect(":memory:")
        self.database.execute(
            "CREATE VIRTUAL TABLE lines USING fts5(text UNINDEXED, terms, parts, units)"
        )
        for text in texts:
            terms = find_terms(text)
            row = text, spell(terms), spell(parts_of(terms)), spell(units_of(terms))
            self.database.execute("INSERT INTO lines VALUES (?, ?, ?, ?)", row)

    def search(self, query: str) -> list[str]:
        """Returns the texts that have every space-separated word of the query, best first."""
        words = [terms for terms in map(self.find_terms, query.split()) if terms]
        if not words:
            return []
        needed = " AND ".join(
            f'(parts: "{spell(parts_of(terms))}" OR {{terms units}}: "{spell(units_of(terms))}")'
            for terms in words
        )
        better = " AND ".join(f'units: "{spell(units_of(terms))}"' for terms in words)
        select = "SELECT rowid, text FROM lines WHERE lines MATCH ? ORDER BY rank"
        hits = dict(self.database.execute(select, [better]))
        return list((hits | dict(self.database.execute(select, [needed]))).values())

    def highlight(self, text: str, query: str) -> str:
        """FTS5 has only the terms, so the offsets come from analysing the hit again."""
        terms, marked = self.find_terms(text), set()
        for word in query.split():
            asked = self.find_terms(word)
            parts, units = parts_of(asked), units_of(asked)
            for wanted, found in (parts, parts_of(terms)), (units, units_of(terms)), (units, terms):
                for first in range(len(found) if wanted else 0):
                    run = found[first : first + len(wanted)]
                    if spell(run) == spell(wanted):
                        marked.update(range(run[0].start, run[-1].end))
        shown = "".join(f"【{c}】" if at in marked else c for at, c in enumerate(text))
        return shown.replace("】【", "")


def parts_of(terms: list[Term]) -> list[Term]:
    """Of the terms at one position, the last is the shortest."""
    return list({term.position: term for term in terms}.values())


def units_of(terms: list[Term]) -> list[Term]:
    """The terms that lie in no longer one."""
    units: list[Term] = []
    for term in terms:
        if not units or term.start >= units[-1].end:
            units.append(term)
    return units


def spell(terms: list[Term]) -> str:
    """In hexadecimal, so that FTS5 neither cuts 3.5 and wi-fi again nor reads them as syntax."""
    return " ".join(term.text.encode().hex() for term in terms)


def main(arguments: list[str]) -> None:
    texts, queries = SAMPLE, SAMPLE_QUERIES
    if arguments:
        path, *queries = arguments
        with (lzma.open if path.endswith(".xz") else open)(path, "rt", encoding="utf-8") as file:
            texts = file.read().splitlines()
    index = Index(jma_core.Analyzer().terms, texts)
    for query in queries:
        hits = index.search(query)
        print(f"{query}: {len(hits)} of {len(texts):,}")
        for text in hits[:5]:
            print("   ", index.highlight(text, query))


if __name__ == "__main__":
    main(sys.argv[1:])
