"""Reads MeCab's corpus format, and what MeCab, ChaSen and Sudachi print: a word a line."""

import functools
import itertools
import re
from collections.abc import Iterable, Iterator

from ...dictionary.profile import recognise_profile
from .sentence import FormatError, Sentence, Word, lay_out, split_tag

_N_SAMPLE_LINES = 500


def read(lines: Iterable[str]) -> Iterator[Sentence]:
    lines = iter(lines)
    sample = list(itertools.islice(lines, _N_SAMPLE_LINES))
    profile = recognise_profile({}, [line.split("\t")[1] for line in sample if "\t" in line])
    entry_of = functools.lru_cache(maxsize=1 << 16)(profile.entry)

    words: list[Word] = []
    for number, line in enumerate(itertools.chain(sample, lines, ["EOS"]), 1):
        if line.strip() in ("EOS", ""):
            if words:
                yield Sentence(lay_out(words), words)
            words = []
            continue
        surface, *columns = line.split("\t")
        if not surface or not columns:
            raise FormatError(number, "a line must be EOS, or a word, a tab and its features.")
        if len(columns) >= 5 and ("," not in columns[0] or "," in surface):
            word = _from_columns(surface, columns)
            if word.tag:
                words.append(word)
                continue
        entry = entry_of(columns[0].strip())
        word = Word(
            0, 0, surface, split_tag(entry.tag)[0], entry.inflection_type, entry.inflection_form,
            None, entry.lemma, entry.norm, entry.reading, entry.pronunciation, entry.lemma_reading,
        )  # fmt: skip
        words.append(word)


def _from_columns(surface: str, columns: list[str]) -> Word:
    """ChaSen's five columns, or the six or more of UniDic's own output format."""
    values = [column or None for column in columns]
    if len(columns) == 5:
        tag = split_tag(columns[2])[0]
        return Word(0, 0, surface, tag, values[3], values[4], lemma=values[1], reading=values[0])
    word = Word(0, 0, surface, split_tag(columns[3])[0], values[4], values[5])
    word.pronunciation, word.lemma_reading = values[:2]
    return word


def read_wakati(lines: Iterable[str]) -> Iterator[Sentence]:
    """A sentence a line, with spaces between its words."""
    for line in lines:
        words = [Word(0, 0, word) for word in re.split("[ \t\xa0]", line) if word]
        if words:
            yield Sentence(lay_out(words), words)
