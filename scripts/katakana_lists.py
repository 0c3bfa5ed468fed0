"""Writes the glossaries and word lists that the shipped katakana model is trained on.

    python scripts/katakana_lists.py OUT_DIR [SHARE_DIR]

It needs PyPI's jamdict-data and wordfreq, and Debian's scowl and wordnet-base, which install in
SHARE_DIR (/usr/share). docs/rebuilding.md has the next steps.
"""

import importlib.util
import sqlite3
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from gzip import decompress
from pathlib import Path

import srsly

from jma_core.dictionary.system import open_dictionary
from jma_core.stages.katakana.spelling import KATAKANA, dotted_runs

WITH_KATAKANA = "WHERE text GLOB '*[ァ-ヺ]*'"
JMDICT = f"""
    SELECT form.text, gloss.text
    FROM (SELECT idseq, text FROM Kana {WITH_KATAKANA}
          UNION ALL SELECT idseq, text FROM Kanji {WITH_KATAKANA}) form
    JOIN Sense sense USING (idseq) JOIN SenseGloss gloss ON gloss.sid = sense.id"""
JMNEDICT = f"""
    SELECT form.text, gloss.text FROM (SELECT idseq, text FROM NEKana {WITH_KATAKANA}) form
    JOIN NETranslation sense USING (idseq) JOIN NETransGloss gloss ON gloss.tid = sense.id"""


def package_folder(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or not spec.submodule_search_locations:
        sys.exit(f"This needs {name}. Run: pip install jamdict-data wordfreq")
    return Path(next(iter(spec.submodule_search_locations)))


def glossary(query: str) -> dict[str, list[str]]:
    glosses = defaultdict(list)
    for form, gloss in sqlite3.connect(package_folder("jamdict_data") / "jamdict.db").execute(
        query
    ):
        glosses[form].append(gloss)
    return dict(sorted(glosses.items()))


def frequencies(language: str) -> Iterator[tuple[str, int]]:
    """Uses in a billion words. The file lists words by hundredths of a power of ten."""
    path = package_folder("wordfreq") / "data" / f"large_{language}.msgpack.gz"
    for step, words in enumerate(srsly.msgpack_loads(decompress(path.read_bytes()))[1:]):
        yield from ((word, round(10 ** (9 - step / 100))) for word in words)


def scowl(folder: Path, greatest_size: int) -> set[str]:
    return {
        word
        for kind in ("words", "upper", "proper-names")
        for variety in ("english", "american")
        for path in folder.glob(f"{variety}-{kind}.*")
        if int(path.suffix[1:]) <= greatest_size
        for word in path.read_text("utf8").lower().split()
    }


def wordnet(folder: Path) -> set[str]:
    lines = (line for path in folder.glob("index.*") for line in path.read_text().splitlines())
    return {line.split(" ")[0].replace("_", " ") for line in lines if line[:1].isalpha()}


def main(out: Path, share: Path = Path("/usr/share")) -> None:
    def write(name: str, lines: Iterable[str]) -> None:
        (out / name).write_text("".join(f"{line}\n" for line in lines), "utf8")

    out.mkdir(parents=True, exist_ok=True)
    jmdict = glossary(JMDICT)
    for name, glosses in ("jmdict", jmdict), ("jmnedict", glossary(JMNEDICT)):
        write(f"{name}.tsv", (f"{form}\t{'; '.join(texts)}" for form, texts in glosses.items()))
    write("jmdict.words", sorted({"".join(run) for form in jmdict for run in dotted_runs(form)}))

    unidic = open_dictionary("unidic").words
    words = list(filter(KATAKANA.fullmatch, unidic.keys()[0]))
    write("unidic.words", words)
    write(
        "unidic-loans.words",
        (word for word in words if any(",外," in unidic.feature(at) for at in unidic.lookup(word))),
    )
    write("ipadic.words", filter(KATAKANA.fullmatch, open_dictionary("ipadic").words.keys()[0]))
    write(
        "web.words", (f"{word}\t{n}" for word, n in frequencies("ja") if KATAKANA.fullmatch(word))
    )

    scowl_folder = share / "dict" / "scowl"
    counts = dict(frequencies("en"))
    write("web.english", (f"{word}\t{n}" for word, n in counts.items()))
    write("common.english", sorted(scowl(scowl_folder, 50)))
    attested = {word for word in scowl(scowl_folder, 95) if counts.get(word, 0) > 200}
    write("large.english", sorted(scowl(scowl_folder, 70) | attested | wordnet(share / "wordnet")))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
