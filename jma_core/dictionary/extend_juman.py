"""Builds the Juman dictionary extended with IPA's proper nouns, as in the iJMA report."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from ..base.errors import JmaError
from ..base.kana import to_hiragana
from ..base.progress import progress
from ..lattice.entry import split_csv
from .compiler.staging import staged_folder
from .compiler.tables import WordTable
from .compiler.words import write_dic
from .id_rules import ID_FILES
from .mecab_files import DicFile
from .rows import MAX_COST, join_csv
from .system import SystemDictionary, open_dictionary
from .user_words.grammar import grammar_of

_PROPER_NOUN = "名詞,固有名詞,"
# At their own costs, IPA's names displace ordinary words. Both were chosen on the train corpus.
_EXTRA_COST = 4000
_EXTRA_COST_IF_AMBIGUOUS = 8000


def extend_juman(destination: str | os.PathLike[str]) -> tuple[int, int]:
    """Returns the number of words added, and the number in all."""
    juman, ipadic = open_dictionary("juman"), open_dictionary("ipadic")
    target = Path(destination)
    if target.is_dir() and any(target.samefile(each.folder) for each in (juman, ipadic)):
        raise JmaError(f"{target} is an installed dictionary. Name another folder.")
    pos_ids: dict[bytes, int] = {}
    table = WordTable(juman.n_left_ids, juman.n_right_ids, 2, pos_ids.__getitem__)

    def add(surface: str, word: tuple[int, int, int, int], feature: str) -> None:
        encoded = feature.encode()
        pos_ids.setdefault(b",".join([*encoded.split(b",", 2)[:2], b""]), word[3])
        table.add(surface.encode(), *word[:3], encoded)

    with (
        staged_folder(target, outdated=(*ID_FILES, "pos-id.def")) as staging,
        progress("Extending", len(juman.words) + len(ipadic.words)) as advance,
    ):
        for surface, indices in _spellings(juman.words):
            advance(len(indices))
            for index in indices:
                add(surface, juman.words.word(index), juman.words.feature(index))
        n_own_words = len(table)
        for surface, indices in _spellings(ipadic.words):
            advance(len(indices))
            for word, feature in _new_names(surface, indices, ipadic, juman):
                add(surface, word, feature)
        size = juman.n_right_ids, juman.n_left_ids
        write_dic(staging / "sys.dic", table, "system", size, "utf-8")
        for name in "dicrc", "unk.dic", "char.bin", "matrix.bin":
            shutil.copyfile(juman.folder / name, staging / name)
        for name, source in ("COPYING.juman", juman), ("COPYING.ipadic", ipadic):
            if (source.folder / "COPYING").is_file():
                shutil.copyfile(source.folder / "COPYING", staging / name)
    return len(table) - n_own_words, len(table)


def _spellings(words: DicFile) -> Iterator[tuple[str, range]]:
    surfaces, firsts, counts = words.keys()
    for surface, first, count in zip(surfaces, firsts.tolist(), counts.tolist(), strict=True):
        yield surface, range(first, first + count)


def _new_names(
    surface: str, indices: range, ipadic: SystemDictionary, juman: SystemDictionary
) -> Iterator[tuple[tuple[int, int, int, int], str]]:
    """Yields IPA's proper nouns of one spelling, unless Juman has them under the same tag."""
    grammar = grammar_of(juman)
    own_ids = [juman.words.word(own)[:2] for own in juman.words.lookup(surface)]
    extra_cost = _EXTRA_COST_IF_AMBIGUOUS if own_ids or len(surface) == 1 else _EXTRA_COST
    seen = set()
    for index in sorted(indices, key=lambda index: ipadic.words.word(index)[2]):
        feature = ipadic.words.feature(index)
        if not feature.startswith(_PROPER_NOUN):
            continue
        fields = split_csv(feature)
        tag = grammar.pos_names.find(",".join(fields[:4])) or grammar.default_pos
        reading = to_hiragana(fields[7])
        word_class = grammar.classes.nearest((*tag, "*", "*"))[0]
        left_id, right_id, _, pos_id = juman.words.word(word_class.typical_entry)
        if (tag, reading) in seen or (left_id, right_id) in own_ids:
            continue
        seen.add((tag, reading))
        cost = min(ipadic.words.word(index)[2] + extra_cost, MAX_COST)
        meaning = f"代表表記:{surface}/{reading} 出典:IPA"
        yield (
            (left_id, right_id, cost, pos_id),
            join_csv([*tag, "*", "*", surface, reading, meaning]),
        )
