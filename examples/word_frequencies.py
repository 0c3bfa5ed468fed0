"""Counts content words by lexeme, so that 表す, 表わす and あらわした are one word.

python word_frequencies.py [UTF-8 FILE...]
"""

import fileinput
import sys
from collections import Counter

import spacy_jma

SAMPLE = ["感謝を表す。", "怒りを表わす言葉。", "子どもが喜びをあらわした。", "子供の言葉。"]
CONTENT_WORDS = {"NOUN", "PROPN", "VERB", "ADJ", "ADV"}

nlp = spacy_jma.blank()
nlp.add_pipe("jma_lemmatizer")


def count_lexemes(lines):
    tokens = (token for doc in nlp.pipe(lines) for token in doc)
    return Counter(token.norm_ for token in tokens if token.pos_ in CONTENT_WORDS)


if sys.argv[1:]:
    with fileinput.input(encoding="utf-8-sig") as file_lines:
        counts = count_lexemes(file_lines)
else:
    counts = count_lexemes(SAMPLE)
for lexeme, count in counts.most_common(20):
    print(count, lexeme, sep="\t")
