"""Makes index terms, with katakana compounds split so that a query finds their parts."""

import jma_core

INDEXED = {"NOUN", "PROPN", "VERB", "ADJ", "NUM"}

analyzer = jma_core.Analyzer(split_katakana=True)
for word in analyzer.analyze("ｽﾏｰﾄﾌｫﾝでノイズキャンセリングヘッドホンを調べた"):
    if word.pos in INDEXED:
        # The offsets are those of the original text, for highlighting.
        print(word.norm, word.start, word.end, sep="\t")
