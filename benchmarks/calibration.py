"""Shows how often words of each confidence have the right span and tag.

Usage: python benchmarks/calibration.py GOLD_FILE [DICTIONARY]
"""

import itertools
import sys

from jma_core import Analyzer
from jma_core.training.corpora import read_corpus

BANDS = list(itertools.pairwise([0, 0.5, 0.7, 0.9, 0.99, 1.001]))


def main() -> None:
    sentences = list(read_corpus(sys.argv[1]))
    print(f"| Mode | {' | '.join(f'{low}–{min(high, 1)}' for low, high in BANDS)} |")
    print(f"|---|{'--:|' * len(BANDS)}")
    for mode in "accurate", "mecab":
        analyzer = Analyzer(*sys.argv[2:3], mode=mode)
        results = []
        for sentence in sentences:
            gold = {(word.start, word.end, word.tag) for word in sentence.words}
            for word in analyzer.analyze(sentence.text, confidence=True):
                results.append((word.confidence, (word.start, word.end, word.tag) in gold))
        bands = [[right for sure, right in results if low <= sure < high] for low, high in BANDS]
        cells = [f"{sum(band) / max(len(band), 1):.1%} of {len(band):,}" for band in bands]
        print(f"| {mode} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
