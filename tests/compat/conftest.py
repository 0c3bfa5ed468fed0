import re
from pathlib import Path

import pytest

import jma_core

_ODD_TEXTS = [
    "", " ", " 猫  が\tいる ", "\u3000全角\u3000", "New York へ行く\n二行目", '"引用",符',
    "𠮷田さん😀😀", "ｶﾞｲﾄﾞと1,200円", "ズンドコベロンチョ" * 4,
]  # fmt: skip


@pytest.fixture(scope="session")
def sentences():
    """Real Japanese that a bare clone has, and some odd texts."""
    examples = Path(jma_core.__file__).parent.parent / "dicts/unidic/lemma-examples.txt"
    text = re.sub("《.*?》|｜", "", examples.read_text("utf-8"))
    lines = [line for line in text.splitlines() if line and line[0] != "#"]
    return [*_ODD_TEXTS, *lines[::20]]
