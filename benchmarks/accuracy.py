"""Words and tags on each dev set, beside MeCab and Sudachi. Needs JMA_DATA.

python benchmarks/accuracy.py
"""

import sys
from collections.abc import Callable
from pathlib import Path

from jma_core import Analyzer
from jma_core.training.corpora import Sentence
from jma_core.training.scoring import PRF, WordScorer

sys.path.append(str(Path(__file__).parent.parent / "scripts" / "hybrid"))
from projection import Projection
from texts import Analyze, dev_set, open_peer, sentence_of

UNIDIC_SETS = ("gsd", "stories", "chat")


def open_ours(dictionary: str) -> Analyze:
    analyzer = Analyzer(dictionary)
    return lambda text: [(word.start, word.end, word.tag) for word in analyzer.analyze(text)]


def f_scores(analyze: Analyze, sentences: list[Sentence]) -> tuple[float, float]:
    scorer = WordScorer()
    for gold in sentences:
        scorer.add(sentence_of(gold.text, analyze(gold.text)).words, gold.words)
    return scorer.words.f, scorer.tags.f


def recalls(analyze: Analyze, sentences: list[Sentence]) -> tuple[float, float]:
    """Partial labels show only which words are missed."""
    words, tags = PRF(), PRF()
    for gold in sentences:
        found = analyze(gold.text)
        words.add({span[:2] for span in found}, {(word.start, word.end) for word in gold.words})
        tags.add(set(found), {(w.start, w.end, w.tag) for w in gold.words if w.tag})
    return words.recall, tags.recall


def print_table(
    title: str,
    score: Callable[[Analyze, list[Sentence]], tuple[float, float]],
    sets: dict[str, list[Sentence]],
    sides: dict[str, Analyze],
) -> None:
    print(f"| {title} | {' | '.join(sides)} |\n|---|{'--:|' * len(sides)}")
    for name, sentences in sets.items():
        cells = ("{:.2%} / {:.2%}".format(*score(side, sentences)) for side in sides.values())
        print(f"| {name} | {' | '.join(cells).replace('%', '')} |")
    print()


def main() -> None:
    sets = {name: dev_set(name) for name in UNIDIC_SETS}
    peers = {"MeCab": open_peer("unidic-2"), "Sudachi": open_peer("sudachi")}
    print_table("unidic: words F / tags F", f_scores, sets, {**peers, "Ours": open_ours("unidic")})
    sides = {"MeCab": open_peer("juman"), "Ours": open_ours("juman")}
    print_table("juman: words F / tags F", f_scores, {"wikipedia": dev_set("wikipedia")}, sides)
    project = Projection()
    projected = {name: list(map(project, sentences)) for name, sentences in sets.items()}
    sides = {"MeCab": open_peer("ipadic"), "Ours": open_ours("ipadic")}
    print_table("ipadic: recall of words / tags", recalls, projected, sides)
    for name, sentences in projected.items():
        n_labelled = sum(len(word.surface) for sentence in sentences for word in sentence.words)
        share = n_labelled / sum(len(word.surface) for gold in sets[name] for word in gold.words)
        print(f"The projection labels {share:.1%} of {name}.")


if __name__ == "__main__":
    main()
