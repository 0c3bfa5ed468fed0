"""Rebuilds the lists of names, compounds and Latin words, and the kanji's readings.

    python scripts/reading_lists

It needs `spacy-jma[reading-lists]`, about 5 GB of memory and three minutes.
"""

import gc
import math

import latin
import letters
import sources
import wordfreq
from kanji import kanji_readings
from words import Pruner, usual_readings

from jma_core.base.atomic import write_atomically
from jma_core.base.kanji_readings import PATH as KANJI_PATH
from jma_core.base.model_file import write_model
from jma_core.stages.lemma.lists import KIND, PATH, VERSION

N_ENGLISH_WORDS = 25_000
# Where sources spell one sound in two ways, the earlier one's spelling is taken.
SOURCES = ("municipalities", "jmdict", "sudachi", "jmnedict", "ipadic", "neighbourhoods", "mozc")


def word_lines(rows: dict[str, list[sources.Row]]) -> list[str]:
    pruner = Pruner()
    pruner.add_all(usual_readings(rows))
    print("Names and compounds by kind:", dict(pruner.counts.most_common()))
    return [
        "\t".join([spelling, *(usual.code + usual.reading for usual in kinds)])
        for spelling, kinds in pruner.kept.items()
    ]


def latin_words(rows: dict[str, list[sources.Row]]) -> tuple[dict[str, str], dict[str, str]]:
    """Returns the words that the sources list, and common English words that they lack."""
    found = {**rows, "unidic": latin.unidic_origins(), "glosses": latin.glossed_loans()}
    zipf = {word: math.log10(p) + 9 for word, p in wordfreq.get_frequency_dict("ja").items()}
    listed = latin.latin_readings(found, zipf)
    english = wordfreq.top_n_list("en", N_ENGLISH_WORDS)
    lacking = [word for word in english if word.isalpha() and len(word) > 3 and word not in listed]
    return listed, latin.by_pronunciation(lacking, latin.plain_words(listed))


def write_lists(words: list[str], listed: dict[str, str], english: dict[str, str]) -> None:
    lines = [*words, *(f"{word}\tE{kana}" for word, kana in {**english, **listed}.items())]
    content = {
        "lines": "".join(f"{line}\n" for line in sorted(lines)).encode(),
        "letters": letters.train(latin.plain_words(listed)),
    }
    write_model(PATH, KIND, VERSION, content)
    print(f"Wrote {PATH}: {len(listed):,} Latin words, and {len(english):,} by pronunciation.")


if __name__ == "__main__":
    gc.disable()
    write_atomically(KANJI_PATH, kanji_readings().encode())
    rows = {name: list(getattr(sources, name)()) for name in SOURCES}
    write_lists(word_lines(rows), *latin_words(rows))
