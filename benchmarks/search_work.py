"""Counts and times the search with and without each of its devices, as Ando et al. do.

Usage: python benchmarks/search_work.py TEXT_FILE
"""

import sys
import time

from jma_core import Analyzer
from jma_core.base.text_files import read_lines
from jma_core.lattice.lookup import automaton_links
from jma_core.lattice.searcher import Searcher
from jma_core.lattice.tables import KERNELS, Tables

ROUNDS = 7


def variants(tables: Tables) -> dict[str, Tables]:
    unbounded = tables.replace({"bounds": b"\xff"}, n_bounded_ids=0)
    return {
        "as shipped": tables,
        "Aho-Corasick": tables.replace({"links": automaton_links(tables.arrays["units"])}),
        "no pruned pairs": unbounded,
        "no pruned entries": tables.replace(skip_hopeless_words=False),
        "neither": unbounded.replace(skip_hopeless_words=False),
        **{f"{kernel} kernel": tables.replace(kernel=kernel) for kernel in KERNELS[1:]},
    }


def main() -> None:
    lines = list(read_lines(sys.argv[1]))
    n_characters = sum(map(len, lines))
    print("| Dictionary | Search | Transitions | Nodes | Connections | Time, ns |")
    print("|---|---|--:|--:|--:|--:|")
    for settings in (
        ("unidic", "mecab"),
        ("ipadic", "mecab"),
        ("juman", "mecab"),
        ("unidic", "accurate"),
    ):
        lexicon = Analyzer(*settings).engine.lexicon
        searchers = {
            name: Searcher(tables, lexicon.entries)
            for name, tables in variants(lexicon.tables).items()
        }
        best = dict.fromkeys(searchers, float("inf"))
        for _ in range(ROUNDS):
            for name, searcher in searchers.items():
                started = time.perf_counter()
                searcher.costs_of_all(lines)
                best[name] = min(best[name], time.perf_counter() - started)
        for name, searcher in searchers.items():
            work = searcher.count_work(lines)
            counts = [work[kind] / n_characters for kind in ("transitions", "nodes", "connections")]
            cells = ", ".join(settings), name, *(f"{count:.2f}" for count in counts)
            print(f"| {' | '.join(cells)} | {best[name] / n_characters * 1e9:.0f} |", flush=True)


if __name__ == "__main__":
    main()
