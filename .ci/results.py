"""Prints a checksum of each kind of result on the manual's Japanese, to compare platforms."""

import re
import sys
import zlib
from pathlib import Path

from spacy_jma.cli import main

RUNS = (
    "mecab -d unidic",
    "mecab -d unidic -N 3",
    "analyze -O json",
    "analyze -O json --confidence",
    "analyze -O conllu -N 3",
    "analyze -O json --units long",
    "analyze -O json --split-katakana --compounds --sentences",
    "analyze -O romaji",
    "analyze -O wakati -j 2",
)

root, out = Path(sys.argv[1]), Path("out.txt")
sources = [root / "dicts/unidic/lemma-examples.txt", *sorted(root.glob("docs/*.md"), key=str)]
text = "".join(path.read_text("utf-8") for path in sources)
Path("in.txt").write_bytes("\n".join(re.findall("[、-￮][ -~、-￮]{5,}", text)).encode())
for run in RUNS:
    try:
        main([*run.split(), "-o", str(out), "in.txt"])
    except SystemExit as ending:
        assert not ending.code, run
    print(f"{zlib.crc32(out.read_bytes()):08x} {out.stat().st_size:9} {run}")
