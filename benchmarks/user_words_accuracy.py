"""Measures whether listed words come out whole, and whether they tear other words apart.

    python benchmarks/user_words_accuracy.py $JMA_DATA [--dictionary NAME]... [--mode MODE]...

Words are drawn from the train corpora and listed by their spelling alone, 1,000 at a time.
Each share is of the places where a word stands in the labelled text, and came out as one token.
Places inside a longer dictionary word, or that overlap another listed word, do not count. Made-up
words are random strings of each script, put in place of a noun or a stem. "Torn" counts the right
tokens that a listed word cuts into, and that are at least as long as it. Korean has no labels, so
the analyzer's own tokens stand for them.
"""

import argparse
import itertools
import random
import re
from pathlib import Path

import jma_core
from jma_core.training.corpora import read_corpus

N_SENTENCES = 6000
N_WORDS = 1000
NOUNS = ("名詞", "NN")
ALPHABETS = [  # With the least length of a word.
    ("あかきくさしたちつなのはひふまみめやゆよらりるわんがぎずぽ", 3),
    ("アカキクサシタチツナノハヒフマミメヤユヨラリルワガギズポ", 3),
    ("有元高山田川令和星空光新生大中小本日上下千代美花風月金石", 2),
    ("ABCXYZabcxyz0123", 3),
    ("가나다라마바사아자차카타파하봉빈솔별", 3),
]
NONCE_STEMS = ["ズモ", "ペロ", "ガヴァ", "モニョ", "ドヤ", "ヌポ", "チャバ", "ゾワ"]


def read_sentences(data, analyzer, dictionary):
    """Returns texts with their (start, end, tag) words. Korean has only the analyzer's own."""
    if dictionary == "korean":
        lines = (data / "parallel/ko-en-news.tsv").read_text(encoding="utf-8").splitlines()
        texts = [line.split("\t")[0] for line in lines]
        return [(text, [(m.start, m.end, m.tag) for m in analyzer.analyze(text)]) for text in texts]
    # A dictionary's hybrid model has seen the corpus that is in its own units.
    name = "wikipedia/train.knp.xz" if dictionary == "unidic" else "gsd/train.conllu.xz"
    return [
        (sentence.text, [(word.start, word.end, word.tag) for word in sentence.words])
        for sentence in itertools.islice(read_corpus(data / name), N_SENTENCES)
    ]


def draw_words(sentences, is_known):
    """Returns lists of words by kind."""
    nouns, compounds = set(), set()
    for text, words in sentences:
        for is_noun, run in itertools.groupby(words, lambda word: word[2].startswith(NOUNS)):
            run = list(run)
            if is_noun:
                nouns.update(text[start:end] for start, end, _ in run if end - start > 1)
                if 2 <= len(run) <= 3:
                    compounds.add(text[run[0][0] : run[-1][1]])
    longer = {noun[a:b] for noun in nouns for a, b in inner_spans(len(noun))}
    kinds = {
        "unknown nouns": {noun for noun in nouns if not is_known(noun)},
        "compounds": {word for word in compounds if not is_known(word)},
        "nouns inside others": nouns & longer,
        "pieces of nouns": {piece for piece in longer if not is_known(piece)},
    }
    rng = random.Random(0)
    # The corpora's hiragana nouns are mostly readings in brackets.
    usable = {
        kind: sorted(word for word in words if not re.search(r'[\s,"#\d]|^[ぁ-ん]+$', word))
        for kind, words in kinds.items()
    }
    return {kind: rng.sample(words, min(N_WORDS, len(words))) for kind, words in usable.items()}


def inner_spans(length):
    return [(a, b) for a in range(length) for b in range(a + 2, length + 1) if b - a < length]


def spans_of(analyzer, text):
    return {(m.start, m.end) for m in analyzer.analyze(text)}


def occurrences(text, listed, lengths):
    return [
        (start, start + length)
        for start in range(len(text))
        for length in lengths
        if start + length <= len(text) and text[start : start + length] in listed
    ]


def find_cases(analyzer, sentences, listed):
    """Yields a text, the spans that must be tokens, and the right tokens at risk.

    Each of those says whether it is at least as long as the listed word.
    """
    listed, lengths = set(listed), {len(word) for word in listed}
    for text, words in sentences:
        found = occurrences(text, listed, lengths)
        if not found:
            continue
        edges = {edge for start, end, _ in words for edge in (start, end)}
        before = analyzer.analyze(text)
        known = [(m.start, m.end) for m in before if not m.is_unknown]
        real = [span for span in found if edges.issuperset(span)]
        wanted = [
            (start, end)
            for start, end in real
            if sum(
                a < end and start < b
                for a, b in real
                if b - a >= end - start or a < start or b > end
            )
            == 1
            and not any(a <= start and end <= b and b - a > end - start for a, b in known)
        ]
        right = {(m.start, m.end) for m in before} & {word[:2] for word in words}
        at_risk = [
            (a, b, b - a >= max(across))
            for a, b in right
            if (across := [end - start for start, end in found if a < start < b or a < end < b])
        ]
        yield text, wanted, at_risk


def find_verb_cases(analyzer, sentences):
    """Gives the corpus's verbs in -ru and adjectives in -i made-up stems."""
    stems = itertools.cycle(NONCE_STEMS)
    for text, _ in sentences:
        for m in analyzer.analyze(text):
            kind = m.inflection_type or ""
            inflects = re.fullmatch(
                "五段.ラ行|子音動詞ラ行|形容詞|形容詞・アウオ段|イ形容詞アウオ段", kind
            )
            if inflects and m.lemma and re.fullmatch("[一-龥][ぁ-ん]{1,2}", m.lemma):
                stem = m.lemma[:-1]
                if m.surface.startswith(stem) and m.surface != stem:
                    word = next(stems) + m.surface[len(stem) :]
                    yield (
                        text[: m.start] + word + text[m.end :],
                        [(m.start, m.start + len(word))],
                        [],
                    )


def make_up_words(dictionary):
    """Strings of each script that are in no dictionary."""
    rng = random.Random(0)
    alphabets = ALPHABETS[-2:] if dictionary == "korean" else ALPHABETS[:-1]
    return sorted(
        {
            "".join(rng.choices(letters, k=rng.randint(shortest, shortest + 2)))
            for letters, shortest in alphabets
            for _ in range(N_WORDS // len(alphabets))
        }
    )


def find_made_up_cases(sentences, listed):
    """Puts a made-up word in place of each sentence's first noun that stands alone."""
    words_to_put = itertools.cycle(listed)
    for text, words in sentences[:3000]:
        runs = itertools.groupby(words, lambda word: word[2].startswith((*NOUNS, "接", "S", "X")))
        lone = (run[0] for is_noun, group in runs if len(run := list(group)) == 1 and is_noun)
        for start, end, _ in itertools.islice((w for w in lone if w[2].startswith(NOUNS)), 1):
            word = next(words_to_put)
            yield text[:start] + word + text[end:], [(start, start + len(word))], []


def score(analyzer, cases, show=None):
    """Returns, for each column, whether each of its cases came to pass."""
    whole, torn, shorter_torn = [], [], []
    for text, wanted, at_risk in cases:
        spans = sorted(spans_of(analyzer, text))
        faults = [("missed", *span) for span in wanted if span not in spans]
        whole += [span in spans for span in wanted]
        for a, b, is_as_long in at_risk:
            is_torn = any(a < end < b for _, end in spans)
            (torn if is_as_long else shorter_torn).append(is_torn)
            faults += [("torn", a, b)] * is_torn
        for label, a, b in faults if show else ():
            near = [text[start:end] for start, end in spans if a - 2 < end and start < b + 2]
            show(f"  {label} {text[a:b]}: {'|'.join(near)}")
    return whole, torn, shorter_torn


def trials(data, dictionary, mode):
    """Yields each kind's name, its words and its cases."""
    plain = jma_core.Analyzer(dictionary=dictionary, mode=mode)
    sentences = read_sentences(data, plain, dictionary)
    for kind, words in draw_words(sentences, plain.engine.dictionary.words.lookup).items():
        yield kind, words, list(find_cases(plain, sentences, words))
    words = make_up_words(dictionary)
    yield "made-up nouns", words, list(find_made_up_cases(sentences, words))
    if dictionary != "korean":
        words = [f"{stem}{ending}" for stem in NONCE_STEMS for ending in ("る V", "い AJ")]
        yield "verbs, adjectives", words, list(find_verb_cases(plain, sentences))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--dictionary", action="append")
    parser.add_argument("--mode", action="append")
    parser.add_argument("--show", action="store_true", help="print each fault")
    options = parser.parse_args()
    print("| Dictionary | Mode | Listed | Whole | Torn | Shorter cut |")
    for dictionary in options.dictionary or ("unidic", "ipadic", "juman", "korean"):
        for mode in options.mode or ("accurate", "mecab"):
            for kind, words, cases in trials(options.data, dictionary, mode):
                analyzer = jma_core.Analyzer(dictionary=dictionary, mode=mode)
                analyzer.add_words(words)
                columns = score(analyzer, cases, print if options.show else None)
                counts = " | ".join(f"{sum(column)} of {len(column)}" for column in columns)
                print(f"| {dictionary} | {mode} | {kind} | {counts} |")


if __name__ == "__main__":
    main()
