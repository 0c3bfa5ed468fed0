"""Trains examples/config.cfg on our tokenizer and on Sudachi, and compares the pipelines.

    python benchmarks/downstream.py $JMA_DATA/gsd OUT [VARIANT...]

A variant that OUT already holds is not trained again, so the last run can time them all together.
"""

import argparse
import time
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Corpus
from spacy.training.initialize import init_nlp
from spacy.training.loop import train
from spacy.util import load_config

CONFIG = Path(__file__).parent.parent / "examples" / "config.cfg"
VARIANTS = ("sudachi", "jma", "jma-without-tag", "jma-with-goshu")
TIMED_RUNS = 5


@Language.component("goshu_as_lemma")
def goshu_as_lemma(doc: Doc) -> Doc:
    """MultiHashEmbed reads only built-in attributes, so goshu borrows one."""
    for token in doc:
        token.lemma_ = token._.goshu or "-"
    return doc


def train_variant(variant: str, out: Path, arguments: argparse.Namespace) -> None:
    config, corpus = load_config(CONFIG), arguments.corpus
    config["paths"].update(train=str(corpus / "train.spacy"), dev=str(corpus / "dev.spacy"))
    config["system"]["seed"] = arguments.seed
    config["nlp"]["tokenizer"]["mode"] = arguments.mode
    if arguments.steps:
        config["training"].update(max_steps=arguments.steps, eval_frequency=arguments.steps)
    embed = config["components"]["tok2vec"]["model"]["embed"]
    if variant == "sudachi":
        config["nlp"]["tokenizer"] = {"@tokenizers": "spacy.ja.JapaneseTokenizer"}
    elif variant == "jma-without-tag":
        embed.update(attrs=embed["attrs"][:-1], rows=embed["rows"][:-1])
    elif variant == "jma-with-goshu":
        embed.update(attrs=[*embed["attrs"], "LEMMA"], rows=[*embed["rows"], 100])
        config["nlp"]["pipeline"].insert(0, "goshu")
        config["components"]["goshu"] = {"factory": "goshu_as_lemma"}
        config["training"]["annotating_components"] = ["goshu"]
    out.mkdir(parents=True, exist_ok=True)
    train(init_nlp(config), out)


def seconds_for(nlp: Language, texts: list[str]) -> float:
    start = time.perf_counter()
    for _ in nlp.pipe(texts):
        pass
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with train.spacy and dev.spacy")
    parser.add_argument("out", type=Path)
    parser.add_argument("variants", nargs="*", help=f"by default: {' '.join(VARIANTS)}")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--mode", default="accurate", help="our tokenizer's mode")
    parser.add_argument("--steps", type=int, help="in place of the config's")
    arguments = parser.parse_args()
    if unknown := set(arguments.variants) - set(VARIANTS):
        parser.error(f"unknown variant {unknown.pop()}")

    pipelines = {}
    for variant in arguments.variants or VARIANTS:
        out = arguments.out / f"{variant}-{arguments.seed}"
        if not (out / "model-last").exists():
            train_variant(variant, out, arguments)
        # The last model, because choosing the best one on dev would flatter the dev scores.
        pipelines[variant] = spacy.load(out / "model-last")

    dev = Corpus(arguments.corpus / "dev.spacy")
    references = [example.reference for example in dev(next(iter(pipelines.values())))]
    texts, n_words = [doc.text for doc in references], sum(map(len, references))
    # The pipelines take turns, so that a busy moment slows them alike.
    rounds = [
        {variant: seconds_for(nlp, texts) for variant, nlp in pipelines.items()}
        for _ in range(TIMED_RUNS)
    ]

    print("| Variant | Token F | LAS | Entity F | Words a second |\n|---|---|---|---|---|")
    for variant, nlp in pipelines.items():
        scores = nlp.evaluate(list(dev(nlp)))
        speed = n_words / min(seconds[variant] for seconds in rounds)
        figures = " | ".join(f"{100 * scores[key]:.2f}" for key in ("token_f", "dep_las", "ents_f"))
        print(f"| {variant} | {figures} | {speed:,.0f} |")


if __name__ == "__main__":
    main()
