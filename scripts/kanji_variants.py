"""Rebuilds jma_core/dictionary/data/kanji-variants.tsv.

It reads Debian's packages kanjidic-xml and unicode-data, and unidic-lite:
python scripts/kanji_variants.py
"""

import bz2
import gzip
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from jma_core.base.atomic import write_atomically
from jma_core.base.kana import has_kanji
from jma_core.dictionary.system import open_dictionary

OUTPUT = Path(__file__).parent.parent / "jma_core/dictionary/data/kanji-variants.tsv"
HEADER = """\
# A kanji, and the variants that are looked up as it too. scripts/kanji_variants.py makes this file
# from KANJIDIC2, Unihan and UniDic's spellings. Variants that they lack are in respellings.tsv.
"""
# Where two kanji are both in daily use, one is no misspelling of the other.
LAST_JOYO_GRADE = 8


def read_kanjidic() -> tuple[set[tuple[str, str]], dict[str, set[str]], set[str]]:
    """Returns the pairs of variants, each kanji's readings, and the jōyō kanji."""
    with gzip.open("/usr/share/edict/kanjidic2.xml.gz") as file:
        records = {
            each.findtext("literal", ""): each for each in ElementTree.parse(file).iter("character")
        }
    by_code = {
        (code.get("cp_type"), code.text): kanji
        for kanji, record in records.items()
        for code in record.iter("cp_value")
    }
    pairs = {
        (kanji, by_code[variant.get("var_type"), variant.text])
        for kanji, record in records.items()
        for variant in record.iter("variant")
        if (variant.get("var_type"), variant.text) in by_code
    }
    readings = {
        kanji: {each.text or "" for each in record.iter("reading") if "ja" in each.attrib["r_type"]}
        for kanji, record in records.items()
    }
    joyo = {
        kanji
        for kanji, record in records.items()
        if int(record.findtext("misc/grade", "99")) <= LAST_JOYO_GRADE
    }
    return pairs, readings, joyo


def read_unihan(name: str, fields: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    with bz2.open(f"/usr/share/unicode/Unihan_{name}.txt.bz2", "rt", encoding="utf-8") as file:
        for line in file:
            if line.startswith("U+") and line.split("\t")[1] in fields:
                first, *others = (chr(int(code, 16)) for code in re.findall(r"U\+(\w+)", line))
                yield from ((first, other) for other in others)


def read_unidic() -> tuple[Counter[str], Counter[tuple[str, str]]]:
    """Counts the kanji of lexemes, and the kanji that stand for them in their spellings."""
    words = open_dictionary("unidic").words
    rows = (words.feature(index).split(",") for index in range(len(words)))
    spellings = {(row[7], row[10]) for row in rows if len(row) > 10}
    uses = Counter(kanji for _, spelling in spellings for kanji in spelling)
    swaps = Counter(
        (written, usual)
        for lexeme, spelling in spellings
        if len(lexeme) == len(spelling)
        for usual, written in zip(lexeme, spelling, strict=True)
        if usual != written and has_kanji(usual) and has_kanji(written)
    )
    return uses, swaps


def main() -> None:
    listed, readings, joyo = read_kanjidic()
    uses, swaps = read_unidic()
    sure = {
        *read_unihan("Variants", ("kZVariant",)),
        *read_unihan("OtherMappings", ("kJinmeiyoKanji", "kJoyoKanji")),
    }
    akin = set(read_unihan("Variants", ("kSemanticVariant", "kTraditionalVariant")))
    # These lists also pair kanji that only mean the same, so a second sign is needed.
    sure |= {
        (one, other)
        for one, other in listed | akin
        if swaps[one, other] + swaps[other, one]
        or (one, other) in listed
        and readings[one] & readings[other]
    }
    variants = defaultdict(set)
    for pair in sure:
        variant, usual = sorted(pair, key=lambda kanji: (kanji in joyo, uses[kanji], kanji))
        # A few jōyō forms, such as 𠮟 and 剝, are newer than the dictionaries.
        if usual in joyo and variant not in joyo and uses[usual] * 4 < uses[variant]:
            variants[variant].add(usual)
        is_folded = unicodedata.normalize("NFKC", variant + usual) != variant + usual
        if variant not in joyo and variant != usual and uses[usual] > 2 and not is_folded:
            variants[usual].add(variant)
    rows = (f"{usual}\t{''.join(sorted(variants[usual]))}\n" for usual in sorted(variants))
    write_atomically(OUTPUT, (HEADER + "".join(rows)).encode())


if __name__ == "__main__":
    main()
