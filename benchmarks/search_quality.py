"""Recall and precision of the index in examples/search_terms.py, with our terms and Sudachi's.

    python benchmarks/search_quality.py $JMA_DATA/raw/entities.jsonl.xz

Every labelled name of three or more characters is a query against all the file's sentences. A hit
is right if the sentence has that label, or a longer one that starts or ends with it.
"""

import json
import lzma
import runpy
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import jma_core
from jma_core import Term

Index = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "search_terms.py"))["Index"]
MIN_CHARS = 3
NOT_INDEXED = ("助詞", "助動詞", "補助記号", "空白")
OTHER_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def sudachi_terms(mode: str) -> Callable[[str], list[Term]]:
    """Normalised forms, less grammar and marks, as Sudachi's search plugins are usually set up."""
    import sudachipy

    dictionary = sudachipy.Dictionary()
    tokenize = (getattr(dictionary, "tokenizer", None) or dictionary.create)(mode).tokenize

    def find_terms(text: str) -> list[Term]:
        words = (word for word in tokenize(text) if word.part_of_speech()[0] not in NOT_INDEXED)
        return [
            Term(word.normalized_form().casefold(), word.begin(), word.end(), position)
            for position, word in enumerate(words)
        ]

    return find_terms


def retyped(name: str) -> str:
    """Without its dots, and with Latin letters and digits in lower case at full width."""
    return name.replace("・", "").lower().translate(OTHER_WIDTH)


def read_labels(path: str) -> tuple[list[str], dict[str, set[str]], dict[str, set[str]]]:
    """Returns the sentences, and for each name those that have it whole and in a longer name."""
    with lzma.open(path, "rt", encoding="utf-8") as file:
        rows = list(map(json.loads, file))
    whole, inside = defaultdict(set), defaultdict(set)
    for row in rows:
        for start, end, _ in row["entities"]:
            name = unicodedata.normalize("NFKC", row["text"][start:end])
            whole[name].add(row["text"])
            for n_chars in range(MIN_CHARS, len(name)):
                inside[name[:n_chars]].add(row["text"])
                inside[name[-n_chars:]].add(row["text"])
    names = {name: texts for name, texts in whole.items() if len(name) >= MIN_CHARS}
    texts = list(dict.fromkeys(row["text"] for row in rows))
    return texts, names, {name: inside[name] - names[name] for name in names}


def main(path: str) -> None:
    texts, whole, inside = read_labels(path)
    print(f"{len(whole):,} queries, {len(texts):,} sentences. Each figure is a mean over queries.")
    contenders = {"spacy-jma": jma_core.Analyzer().terms}
    contenders |= {f"Sudachi {mode}": sudachi_terms(mode) for mode in "AC"}
    for number, (label, find_terms) in enumerate(contenders.items()):
        index, scores = Index(find_terms, texts), defaultdict(list)
        for name, wanted in whole.items():
            hits = index.search(name)
            scores["recall"].append(len(wanted.intersection(hits)) / len(wanted))
            if inside[name]:
                scores["in names"].append(len(inside[name].intersection(hits)) / len(inside[name]))
            if (other := retyped(name)) != name:
                scores["retyped"].append(
                    len(wanted.intersection(index.search(other))) / len(wanted)
                )
            if hits:
                scores["precision"].append(len((wanted | inside[name]) & set(hits)) / len(hits))
            scores["first hit"].append(bool(hits) and hits[0] in wanted)
        columns = ["recall", "in names", "retyped", "precision", "first hit"]
        if number == 0:
            print(f"{'':10}", *(f"{column:>10}" for column in columns))
        print(f"{label:10}", *(f"{100 * sum(scores[c]) / len(scores[c]):10.1f}" for c in columns))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
