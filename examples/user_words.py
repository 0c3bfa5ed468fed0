"""Teaches the tokenizer a word, and saves the pipeline with it."""

import tempfile

import spacy

import spacy_jma

TEXT = "鬼滅の刃を読んだ"

nlp = spacy_jma.blank()  # or, from files: spacy_jma.blank(user_dicts=["titles.txt"])
print("before:", *nlp(TEXT))
nlp.tokenizer.add_words([{"surface": "鬼滅の刃", "reading": "キメツノヤイバ"}])
with tempfile.TemporaryDirectory() as folder:
    nlp.to_disk(folder)
    doc = spacy.load(folder)(TEXT)
print("after:", *doc)
print("reading:", doc[0]._.reading)
