"""Reads spaCy's DocBin files without importing spaCy."""

import itertools
import struct
import zlib
from collections.abc import Iterator

from .sentence import Sentence, Word, lay_out, split_inflection, split_tag

# spaCy stores these strings as small numbers, and every other string as its hash.
_SYMBOL_RUNS = {
    1: "IS_ALPHA IS_ASCII IS_DIGIT IS_LOWER IS_PUNCT IS_SPACE IS_TITLE IS_UPPER LIKE_URL LIKE_NUM "
    "LIKE_EMAIL IS_STOP IS_OOV_DEPRECATED IS_BRACKET IS_QUOTE IS_LEFT_PUNCT IS_RIGHT_PUNCT "
    "IS_CURRENCY",
    19: " ".join(f"FLAG{number}" for number in range(19, 64)),
    64: "ID ORTH LOWER NORM SHAPE PREFIX SUFFIX LENGTH CLUSTER LEMMA POS TAG DEP ENT_IOB ENT_TYPE "
    "HEAD SENT_START SPACY PROB LANG ADJ ADP ADV AUX CONJ CCONJ DET INTJ NOUN NUM PART PRON PROPN "
    "PUNCT SCONJ SYM VERB X EOL SPACE",
    104: " ".join(f"DEPRECATED{number:03}" for number in range(1, 277)),
    380: "PERSON NORP FACILITY ORG GPE LOC PRODUCT EVENT WORK_OF_ART LANGUAGE LAW DATE TIME "
    "PERCENT MONEY QUANTITY ORDINAL CARDINAL acomp advcl advmod agent amod appos attr aux auxpass "
    "cc ccomp complm conj cop csubj csubjpass dep det dobj expl hmod hyph infmod intj iobj mark "
    "meta neg nmod nn npadvmod nsubj nsubjpass num number oprd obj obl parataxis partmod pcomp "
    "pobj poss possessive preconj prep prt punct quantmod relcl rcmod root xcomp acl ENT_KB_ID "
    "MORPH ENT_ID IDX _",
}
SYMBOLS = {
    number: name
    for first, names in _SYMBOL_RUNS.items()
    for number, name in enumerate(names.split(), first)
}
_STRING_COLUMNS = ("ORTH", "TAG", "POS", "LEMMA", "NORM", "DEP", "MORPH")


class DamagedError(Exception):
    pass


def has_signature(head: bytes) -> bool:
    """A DocBin is a zlib stream. Text can begin with the same two bytes, but does not inflate."""
    try:
        return b"version" in zlib.decompressobj().decompress(head, 64)
    except zlib.error:
        return False


def read(data: bytes) -> Iterator[Sentence]:
    try:
        yield from _read(data)
    except (zlib.error, ValueError, KeyError, IndexError, TypeError, AttributeError) as error:
        raise DamagedError from error


def _read(data: bytes) -> Iterator[Sentence]:
    import numpy
    import srsly

    message = srsly.msgpack_loads(zlib.decompress(data))
    strings = {_hash(string.encode()): string for string in message["strings"]} | SYMBOLS
    names = [SYMBOLS[attribute] for attribute in message["attrs"]]
    table = numpy.frombuffer(message["tokens"], "<u8").reshape(-1, len(names))
    first = 0
    for doc_number, length in enumerate(numpy.frombuffer(message["lengths"], "<i4").tolist(), 1):
        doc = table[first : first + length]
        columns: dict[str, list] = {name: [None] * length for name in _STRING_COLUMNS}
        for name, column in zip(names, doc.T, strict=True):
            if name in _STRING_COLUMNS:
                columns[name] = [strings.get(key) for key in column.tolist()]
            else:
                columns[name] = column.astype("<i8").tolist()
        spaces = [" " * bool(flag) for flag in message["spaces"][first : first + length]]
        starts = [at for at, flag in enumerate(columns.get("SENT_START", ())) if at and flag == 1]
        for number, (start, stop) in enumerate(itertools.pairwise([0, *starts, length]), 1):
            words = [_make_word(columns, at, start, stop) for at in range(start, stop)]
            if words:
                yield Sentence(lay_out(words, spaces[start:stop]), words, f"{doc_number}-{number}")
        first += length


def _make_word(columns: dict[str, list], index: int, first: int, stop: int) -> Word:
    surface, written_tag, pos, lemma, norm, dep, morph = (
        columns[name][index] for name in _STRING_COLUMNS
    )
    features = dict(pair.partition("=")[::2] for pair in morph.split("|")) if morph else {}
    tag, type_in_tag = split_tag(written_tag or "")
    inflection_type, inflection_form = split_inflection(features.get("Inflection"))
    head = None
    if dep and "HEAD" in columns and first <= (target := index + columns["HEAD"][index]) < stop:
        head = -1 if target == index else target - first
    return Word(
        0, 0, surface, tag, inflection_type or type_in_tag, inflection_form, pos, lemma, norm,
        features.get("Reading"), head=head, dep="root" if dep == "ROOT" else dep,
    )  # fmt: skip


def _hash(data: bytes) -> int:
    """MurmurHash64A with seed 1, which the murmurhash package offers only to Cython."""
    factor, mask = 0xC6A4A7935BD1E995, (1 << 64) - 1
    n_whole = len(data) & ~7
    state = (1 ^ len(data) * factor) & mask
    for (block,) in struct.iter_unpack("<Q", data[:n_whole]):
        block = block * factor & mask
        state = (state ^ (block ^ block >> 47) * factor) * factor & mask
    if n_whole < len(data):
        state = (state ^ int.from_bytes(data[n_whole:], "little")) * factor & mask
    state = (state ^ state >> 47) * factor & mask
    return state ^ state >> 47
