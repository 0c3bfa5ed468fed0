"""Prints each word of a sentence with its tag, lemma and reading."""

import spacy_jma

nlp = spacy_jma.blank()
for token in nlp("東京で寿司を食べた。"):
    print(token.text, token.pos_, token.tag_, token.lemma_, token._.reading, sep="\t")
