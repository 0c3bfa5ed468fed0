"""A source dictionary small enough to read, for tests of the compiler and of user words."""

SOURCES = {
    "dicrc": "cost-factor = 800\nbos-feature = BOS/EOS,*\nnode-format-mark = 「%m」\n",
    "char.def": (
        "DEFAULT 0 1 0\nSPACE 0 1 0\nKANJI 0 0 2  # one or two\n"
        "0x0020 SPACE\n0x4E00..0x9FA5 KANJI\n0x3005 KANJI DEFAULT\n"
    ),
    "unk.def": "DEFAULT,1,1,5000,名詞,未知\nSPACE,1,1,5000,空白,*\nKANJI,1,1,6000,名詞,未知\n",
    "matrix.def": "3 4\n0 1 -10\n1 1 700\n1 2 -200\n2 1 30\n2 3 40\n",
    "words.csv": (
        "東京,1,1,100,名詞,地名,トウキョウ\n"
        "都,1,1,300,名詞,一般,ト\n"
        "都,1,1,300,名詞,一般,ミヤコ\n"
        "表,1,1,400,名詞,一般,ヒョウ\n"
        "に,2,2,50,助詞,格助詞,ニ\n"
        '"1,000",1,1,200,名詞,数,"セン,イッセン"\n'
        "へ,-1,-1,60,助詞,格助詞,エ\n"
    ),
    "rewrite.def": "".join(
        f"[{side} rewrite]\n(助詞|助動詞),*  助詞\n*,*  $1\n"
        for side in ("unigram", "left", "right")
    ),
    "left-id.def": "0 BOS/EOS\n1 名詞\n2 助詞\n3 動詞\n",
    "right-id.def": "0 BOS/EOS\n1 名詞\n2 助詞\n",
    "pos-id.def": "名詞,(地名|数) 7\n名詞,* 8\n",
}


def write_sources(folder, encoding="utf-8", **changes):
    """`changes` replaces files, with _ for the dot in a name. None leaves a file out."""
    folder.mkdir(parents=True, exist_ok=True)
    files = {**SOURCES, **{name.replace("_", "."): text for name, text in changes.items()}}
    for name, text in files.items():
        if text is not None:
            (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return folder
