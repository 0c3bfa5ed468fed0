"""Times `add_words` at one word a call, with and without a sentence analysed after each call.

    python benchmarks/add_words.py [--dictionary NAME]

Time that is linear in the number of calls gives a ratio of 10.
"""

import argparse
import random
import time

import jma_core

FEW, MANY = 200, 2000
N_ROUNDS = 3
N_LOADED_WORDS = 100_000


def made_up_words(count, rng):
    kanji = [chr(code) for code in range(0x4E00, 0x5A00)]
    return ["".join(rng.choices(kanji, k=rng.randint(2, 5))) for _ in range(count)]


def seconds(dictionary, n_calls, analyses_between, n_loaded=1):
    rng = random.Random(0)
    analyzer = jma_core.Analyzer(dictionary)
    analyzer.add_words(made_up_words(n_loaded, rng))
    analyzer.analyze("猫が好きだ。")
    words = made_up_words(n_calls, rng)
    start = time.process_time()
    for word in words:
        analyzer.add_words([word])
        if analyses_between:
            analyzer.analyze(f"{word}が好きだ。")
    assert analyzer.split(words[-1]) == words[-1:]
    return time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--dictionary", default="unidic")
    dictionary = parser.parse_args().dictionary
    for label, analyses_between in ("calls alone", False), ("a sentence after each", True):
        few, many = (
            min(seconds(dictionary, n_calls, analyses_between) for _ in range(N_ROUNDS))
            for n_calls in (FEW, MANY)
        )
        print(f"{label}: {FEW} in {few:.3f} s, {MANY:,} in {many:.3f} s, ratio {many / few:.1f}")
    each = seconds(dictionary, 10, True, N_LOADED_WORDS) / 10
    print(f"a call and a sentence, with {N_LOADED_WORDS:,} words loaded: {each * 1000:.0f} ms")


if __name__ == "__main__":
    main()
