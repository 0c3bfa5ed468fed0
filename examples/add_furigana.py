"""Writes readings over kanji, as plain text and as HTML."""

import spacy_jma
from jma_core import furigana

nlp = spacy_jma.blank()
nlp.add_pipe("jma_lemmatizer")  # chooses among a spelling's readings by its context
doc = nlp("図書館で本を読んだ。")
print(furigana.to_text(doc))
print(furigana.to_html(doc))
