"""MeCab's partial input: lines of `text` or `text<TAB>pattern`, up to EOS."""

from ..dictionary.lexicon import Lexicon
from ..engine.constraints import CUT, pack_rules
from ..engine.engine import Engine
from ..engine.queries import Query
from ..lattice.entry import split_csv

_MAX_GROUP = 25


def partial_query(engine: Engine, lines: str) -> Query:
    lexicon = engine.lexicon
    surfaces, places, forced, stand_ins = [], bytearray([CUT]), [], {}
    for line in lines.split("\n"):
        surface, *patterns = line.split("\t")
        if line == "EOS":
            break
        if not surface:
            continue
        start = len(places) - 1
        surfaces.append(surface)
        places += bytes(len(surface) - 1) + bytes([CUT])
        if patterns:
            entries = _candidates(lexicon, surface, split_csv(patterns[0]))
            words = [(*lexicon.tables.word(entry), entry) for entry in entries]
            if not words:
                stand_ins[start] = lexicon.dictionary.profile.entry(patterns[0], True)
                # It connects as BOS and EOS do, whose ids are 0.
                words = [(0, 0, 0, lexicon.tables.unknown_entries(0)[0])]
            forced.append((start, start + len(surface), words))
    query = Query(engine, "".join(surfaces), None)
    query.rules, query.stand_ins = pack_rules(places, forced), stand_ins
    return query


def _candidates(lexicon: Lexicon, surface: str, pattern: list[str]) -> list[int]:
    def fitting(entries: list[int]) -> list[int]:
        return [entry for entry in entries if _fits(lexicon.entries[entry].features, pattern)]

    all_infos = lexicon.tables.arrays["infos"].cast("B").cast("I")
    infos = [all_infos[code if code < 0x10000 else 0] for code in map(ord, surface)]
    masks = [info & 0x3FFFF for info in infos]
    length, is_grouped, is_invoked = infos[0] >> 26 & 15, infos[0] >> 30 & 1, infos[0] >> 31
    known = fitting(lexicon.lookup(surface))
    if known and not is_invoked:
        return known
    is_group = is_grouped and len(surface) <= _MAX_GROUP and all(map(int.__and__, masks, masks[1:]))
    is_short = len(surface) <= length + (not known) and all(mask & masks[0] for mask in masks)
    if is_group or is_short:
        known += fitting(lexicon.tables.unknown_entries(ord(surface[0])))
    return known or fitting(lexicon.tables.unknown_entries(ord(surface[-1])))


def _fits(features: tuple[str, ...], pattern: list[str]) -> bool:
    return all(wanted in ("*", found) for wanted, found in zip(pattern, features, strict=False))
