"""Times jma_subcat against the tokenizer and lemmatizer, or scores its effect on a parser.

python benchmarks/subcat_pipe.py speed $JMA_DATA/benchmark.txt
python benchmarks/subcat_pipe.py parser PIPELINE $JMA_DATA/gsd/dev.spacy
"""

import argparse
import time
from pathlib import Path

import spacy
from spacy.training import Corpus

import spacy_jma

N_ROUNDS = 6


def speed(arguments):
    lines = arguments.text.read_text("utf-8").splitlines()
    nlp = spacy_jma.blank()
    lemmatizer, subcat = nlp.add_pipe("jma_lemmatizer"), nlp.add_pipe("jma_subcat")
    nlp("犬が走る。")
    rounds = []
    for _ in range(N_ROUNDS):
        before = after = 0
        for line in lines:
            start = time.perf_counter()
            doc = lemmatizer(nlp.tokenizer(line))
            middle = time.perf_counter()
            subcat(doc)
            before, after = before + middle - start, after + time.perf_counter() - middle
        rounds.append((1e6 * before / len(lines), 1e6 * after / len(lines)))
    for name, (before, after) in (("first pass", rounds[0]), ("later", min(rounds[1:], key=sum))):
        print(f"{name}: {before:.1f} µs a line, and jma_subcat {after:.1f}: +{after / before:.0%}")


def parser(arguments):
    for threshold in (None, 0.5, 0.7, 0.9):
        nlp = spacy.load(arguments.pipeline)
        if threshold is not None:
            nlp.add_pipe("jma_subcat", config={"reattach": True, "threshold": threshold})
        scores = nlp.evaluate(list(Corpus(arguments.gold)(nlp)))
        name = "the parser alone" if threshold is None else f"threshold {threshold}"
        print(f"{name}: UAS {100 * scores['dep_uas']:.2f}, LAS {100 * scores['dep_las']:.2f}")


def main():
    options = argparse.ArgumentParser(description=__doc__)
    commands = options.add_subparsers(required=True)
    for command, names in ((speed, ["text"]), (parser, ["pipeline", "gold"])):
        chosen = commands.add_parser(command.__name__)
        chosen.set_defaults(run=command)
        for name in names:
            chosen.add_argument(name, type=Path)
    arguments = options.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
