"""Options that several commands share. The comment on each gives its usual default."""

from pathlib import Path
from typing import Annotated

import typer

Dictionary = Annotated[  # "unidic"
    str,
    typer.Option(
        "--dictionary",
        "--dict",
        "-d",
        metavar="DICT",
        help="unidic, ipadic, juman, korean, or the folder of a compiled MeCab dictionary.",
    ),
]
UserDicts = Annotated[  # None
    list[Path] | None,
    typer.Option("--user-dict", "-u", metavar="FILE", help="A user dictionary. May be repeated."),
]
Mode = Annotated[  # "accurate"
    str,
    typer.Option("--mode", metavar="MODE", help="accurate, or mecab for exactly MeCab's result."),
]
TagFormat = Annotated[  # "japanese"
    str,
    typer.Option(
        "--tag-format", metavar="FORMAT", help="japanese (名詞-普通名詞-一般) or alphabet (NC-G)."
    ),
]
Model = Annotated[  # None
    Path | None,
    typer.Option("--model", metavar="FILE", help="A model from `jma train hybrid`."),
]
SplitKatakana = Annotated[  # False
    bool, typer.Option("--split-katakana", help="Split katakana compounds into their words.")
]
Compounds = Annotated[  # False
    bool, typer.Option("--compounds", help="Merge nouns with their prefixes and suffixes.")
]
CompoundRules = Annotated[  # None
    str | None,
    typer.Option(
        "--compound-rules",
        metavar="RULES",
        help="Merge by these rules: nouns, verbs, all, or a file.",
    ),
]
LemmaModel = Annotated[  # None
    Path | None,
    typer.Option("--lemma-model", metavar="FILE", help="A model from `jma train lemma`."),
]
Encoding = Annotated[  # None
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help="The input's encoding, such as utf-8, cp932 or euc-jp. By default it is detected.",
    ),
]
Threads = Annotated[  # None
    int | None,
    typer.Option(
        "--threads", "-j", min=1, max=256, metavar="N", help="By default, one a core, up to 4."
    ),
]
HoldOut = Annotated[  # False
    bool,
    typer.Option(
        "--hold-out",
        help="Leave out the fifth of katakana expressions whose SHA-1 starts with a byte below 52.",
    ),
]
