"""Runs the main job from an installed wheel, with no extra, no SudachiPy and no checkout."""

import importlib.util
import subprocess

import spacy

assert importlib.util.find_spec("sudachipy") is None
assert importlib.util.find_spec("dicts") is None

nlp = spacy.blank("ja", config={"nlp": {"tokenizer": {"@tokenizers": "jma.Tokenizer.v1"}}})
for pipe in "jma_sentencizer", "jma_lemmatizer", "jma_subcat":
    nlp.add_pipe(pipe)
doc = nlp("子供がパンを食べた。")
assert [token.lemma_ for token in doc] == ["子供", "が", "パン", "を", "食べる", "た", "。"]
assert (doc[4]._.reading, doc[4]._.pos_code) == ("タベ", "V-G")

command = ["jma", "analyze", "-O", "wakati", "--split-katakana", "--text", "ダイポールアンテナだ"]
assert subprocess.check_output(command).decode().split() == ["ダイポール", "アンテナ", "だ"]
print("The wheel works.")
