"""Rebuilds dicts/unidic/fast.model. Needs JMA_DATA. Run it after the hybrid model changes.

python scripts/fast_model.py
"""

import json
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from jma_core import Analyzer
from jma_core.base.atomic import write_atomically
from jma_core.base.text_files import read_lines
from jma_core.training.fast.examples import label_texts
from jma_core.training.fast.training import train_fast_model

sys.path.append(str(Path(__file__).parent / "hybrid"))
from texts import DATA, dev_set, lines_of

MODEL = Path(__file__).parent.parent / "dicts" / "unidic" / "fast.model"
_WORDS_IN_A_LINE = 10


def stories() -> list[str]:
    """Leaves out each work that the dev set has a part of."""
    rows = [line.split("\t") for line in lines_of("readings/aozora-ruby.tsv.xz")]
    rows = [[work, re.sub("《[^》]*》|｜", "", text)] for work, text in rows]
    dev = {sentence.text for sentence in dev_set("stories") if len(sentence.text) > 15}
    dev_works = {work for work, text in rows if text in dev}
    return [text for work, text in rows if work not in dev_works]


def drawn_out(chat: list[str], chooser: random.Random) -> Iterator[str]:
    """Writes the long vowels of hiragana words with a wave dash, as people also do."""
    for line in chat:
        if (waved := re.sub("(?<=[ぁ-ん])ー", chooser.choice("〜～"), line)) != line:
            yield waved


def rare_words(chooser: random.Random) -> Iterator[str]:
    """The running text has few loanwords and little slang. Particles part them."""
    words = [line.split("\t")[0] for line in lines_of("raw/word-counts.tsv.xz")]
    words += [line.replace(" ", "") for line in read_lines(DATA / "katakana" / "train.txt")]
    chooser.shuffle(words)
    for first in range(0, len(words), _WORDS_IN_A_LINE):
        some = words[first : first + _WORDS_IN_A_LINE]
        yield "".join(word + chooser.choice("、、のがを") for word in some)


def training_texts() -> list[str]:
    chooser = random.Random(0)
    held_out = {sentence.text for name in ("gsd", "stories", "chat") for sentence in dev_set(name)}
    held_out.update(read_lines(DATA / "benchmark.txt"))
    chat = [line for line in lines_of("raw/chat.txt.xz") if line not in held_out]
    pairs = lines_of("parallel/ja-en-tanaka.tokens.tsv.xz")
    texts = [
        *lines_of("raw/wikipedia.txt.xz"),
        *(json.loads(line)["text"] for line in lines_of("raw/entities.jsonl.xz")),
        *(pair.split("\t")[0].replace(" ", "") for pair in pairs),
        *stories(),
        *chat,
        *drawn_out(chat, chooser),
        *rare_words(chooser),
    ]
    return [text for text in dict.fromkeys(texts) if text not in held_out]


def main() -> None:
    lexicon = Analyzer().engine.lexicon
    examples = label_texts(lexicon, training_texts())
    model = train_fast_model(lexicon, examples)
    write_atomically(MODEL, model.to_bytes())
    print(f"{len(model.patterns.lengths):,} patterns, from {examples.n_characters:,} characters.")


if __name__ == "__main__":
    main()
