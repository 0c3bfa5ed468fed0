"""Times each mode beside its peer, sentence by sentence, and prints the ratios.

Usage: python benchmarks/speed.py TEXT_FILE [--rounds 5] [--only WORD] [--chart FILE.svg]
Needs the `test` extra; one row also needs PyPI's vibrato and Debian's mecab-ipadic.
"""

import argparse
import importlib.util
import statistics
import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import fugashi
import spacy

import spacy_jma
from jma_core import Analyzer
from jma_core.base.text_files import read_lines
from jma_core.dictionary.system import open_dictionary

IPADIC_SOURCES = Path("/usr/share/mecab/dic/ipadic")
Run = Callable[[list[str]], object]


def each(function: Callable[[str], object]) -> Run:
    return lambda lines: deque(map(function, lines), 0)


def mecab(dictionary: str, options: str = "-Owakati") -> Any:
    return fugashi.GenericTagger(
        f'-r /dev/null -d "{open_dictionary(dictionary).folder}" {options}'
    )


def vibrato() -> Run:
    from vibrato import Vibrato

    def read(*paths: Path) -> str:
        return "".join(path.read_text(encoding="euc_jp") for path in paths)

    tables = (read(IPADIC_SOURCES / name) for name in ("matrix.def", "char.def", "unk.def"))
    tokenizer = Vibrato.from_textdict(read(*sorted(IPADIC_SOURCES.glob("*.csv"))), *tables)
    return each(lambda line: " ".join(tokenizer.tokenize_to_surfaces(line)))


def with_lemmatizer() -> Run:
    nlp = spacy_jma.blank()
    nlp.add_pipe("jma_lemmatizer")
    return each(nlp)


def tags_and_lemmas(mode: str) -> tuple[Run, Run]:
    analyze, tagger = Analyzer(mode=mode).analyze, fugashi.Tagger()
    return (
        each(lambda line: [(word.tag, word.lemma) for word in analyze(line)]),
        each(lambda line: [(word.pos, word.feature.lemma) for word in tagger(line)]),
    )


def threads(mode: str) -> tuple[Run, Run]:
    batch = Analyzer(mode=mode).wakati_batch
    return lambda lines: deque(batch(lines * 4, 2), 0), lambda lines: deque(batch(lines * 4, 1), 0)


def five_best() -> tuple[Run, Run]:
    analyzer, tagger = Analyzer(mode="mecab"), mecab("unidic", "")
    return each(lambda line: analyzer.nbest(line, 5)), each(
        lambda line: tagger.nbestToNodeList(line, 5)
    )


def comparisons() -> Iterator[tuple[str, str, Callable[[], tuple[Run, Run]]]]:
    """Yields our name, the peer's, and what makes the two, so that only chosen rows are set up."""

    def wakati(dictionary: str, mode: str) -> Run:
        return each(Analyzer(dictionary, mode).wakati)

    for dictionary, mode in [
        ("unidic", "mecab"),
        ("ipadic", "mecab"),
        ("juman", "mecab"),
        ("unidic", "accurate"),
    ]:
        yield (
            f"wakati, {mode}, {dictionary}",
            "fugashi -Owakati",
            lambda d=dictionary, m=mode: (wakati(d, m), each(mecab(d).parse)),
        )
    if importlib.util.find_spec("vibrato") and IPADIC_SOURCES.is_dir():
        yield "wakati, mecab, ipadic", "vibrato", lambda: (wakati("ipadic", "mecab"), vibrato())
    for mode in "mecab", "accurate":
        yield f"analyze with tags and lemmas, {mode}", "fugashi", lambda m=mode: tags_and_lemmas(m)
    yield "5-best, mecab", "fugashi", five_best
    sudachi = 'spacy.blank("ja")'
    for mode in "mecab", "accurate":
        yield (
            f"Doc, {mode}",
            sudachi,
            lambda m=mode: (each(spacy_jma.blank(mode=m)), each(spacy.blank("ja"))),
        )
    yield (
        "Doc, accurate, jma_lemmatizer",
        sudachi,
        lambda: (with_lemmatizer(), each(spacy.blank("ja"))),
    )
    for mode in "mecab", "accurate":
        yield f"wakati_batch on two threads, {mode}", "one thread", lambda m=mode: threads(m)


def seconds(run: Run, lines: list[str]) -> float:
    started = time.perf_counter()
    run(lines)
    return time.perf_counter() - started


def draw_chart(rows: list[tuple[str, float]], path: str) -> None:
    unit, top = 330 / max(ratio for _, ratio in rows), 34
    height = top + 24 * len(rows) + 8
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="800" height="{height}" '
        'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>'
        '<text x="410" y="20" font-weight="bold">Times as fast as the peer (the line is 1×)</text>'
    ]
    for index, (label, ratio) in enumerate(rows):
        y = top + 24 * index
        parts.append(
            f'<text x="402" y="{y + 14}" text-anchor="end">{label}</text>'
            f'<rect x="410" y="{y}" width="{ratio * unit:.0f}" height="18" fill="#2f6f9f"/>'
            f'<text x="{416 + ratio * unit:.0f}" y="{y + 14}">{ratio:.1f}×</text>'
        )
    parts.append(f'<path d="M{410 + unit:.0f} {top - 4}V{height - 8}" stroke="black"/></svg>\n')
    Path(path).write_text("\n".join(parts), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text_file")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="a word in the names of the rows to time")
    parser.add_argument("--chart")
    options = parser.parse_args()
    lines = [line for line in read_lines(options.text_file) if line]
    print(
        "| Ours | Peer | Ours, µs a line | Peer | Ratio | First pass |\n|---|---|--:|--:|--:|--:|"
    )
    chart = []
    for name, peer_name, make in comparisons():
        if options.only not in f"{name} {peer_name}":
            continue
        runs = make()
        for run in runs:
            run(["始め"])  # loads what is loaded late, but meets no word of the text
        first, *rounds = ([seconds(run, lines) for run in runs] for _ in range(options.rounds + 1))
        ratio = statistics.median(peer / ours for ours, peer in rounds)
        n_lines = len(lines) * (4 if "thread" in name else 1)
        ours, peer = (
            statistics.median(times) / n_lines * 1e6 for times in zip(*rounds, strict=True)
        )
        cells = (
            name,
            peer_name,
            f"{ours:.1f}",
            f"{peer:.1f}",
            f"{ratio:.1f}×",
            f"{first[1] / first[0]:.1f}×",
        )
        print(f"| {' | '.join(cells)} |", flush=True)
        chart.append((f"{name} / {peer_name}", ratio))
    if options.chart:
        draw_chart(chart, options.chart)


if __name__ == "__main__":
    main()
