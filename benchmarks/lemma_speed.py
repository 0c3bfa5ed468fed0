"""Times the tokenizer and jma_lemmatizer beside spacy.blank("ja"), on one thread.

Usage: python benchmarks/lemma_speed.py TEXT_FILE [DICTIONARY...]
"""

import sys
import time
from pathlib import Path

import spacy

import spacy_jma

N_PASSES = 4


def main() -> None:
    lines = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()
    pipelines = {'spacy.blank("ja")': spacy.blank("ja"), "tokenizer": spacy_jma.blank()}
    for dictionary in sys.argv[2:] or ["unidic"]:
        nlp = pipelines[f"{dictionary} + jma_lemmatizer"] = spacy_jma.blank(dictionary=dictionary)
        nlp.add_pipe("jma_lemmatizer")
    times: dict[str, list[float]] = {name: [] for name in pipelines}
    for _ in range(N_PASSES):
        for name, nlp in pipelines.items():
            nlp("起動する")
            start = time.process_time()
            for line in lines:
                nlp(line)
            times[name].append((time.process_time() - start) / len(lines) * 1e6)
    peer = times['spacy.blank("ja")']
    print(f"{'µs a sentence':<28}{'first pass':>12}{'best pass':>12}")
    for name, passes in times.items():
        ratios = f"{peer[0] / passes[0]:.1f}x, {min(peer) / min(passes):.1f}x"
        print(f"{name:<28}{passes[0]:12.1f}{min(passes):12.1f}  {ratios}")


if __name__ == "__main__":
    main()
