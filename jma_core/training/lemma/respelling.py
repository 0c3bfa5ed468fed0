"""Makes labels from plain text, by writing a clear word in a spelling that is not.

家に帰る shows the context of かえる as 帰る, and からいカレー that of 辛い as カライ. The new text
is analysed afresh, so that the word comes with the tag that the tokenizer would give it.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.kana import has_kanji, to_hiragana
from ...dictionary.system import SystemDictionary
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens

_GIVEN_NAME = "名詞-固有名詞-人名-名"


class Respelled(NamedTuple):
    text: str
    original: str
    start: int  # in characters
    end: int
    norm: str | None  # None for a name
    reading: str

    def is_read_by(self, entry: Entry) -> bool:
        norm = None if entry.goshu == "固" else entry.norm
        return (norm, entry.reading) == (self.norm, self.reading)


class _Spelling(NamedTuple):
    written: str
    reading: str
    ending: str = ""  # takes the place of the rest of the sentence


def respell(
    dictionary: SystemDictionary, texts: Iterable[Tokens], limit: int
) -> Iterator[Respelled]:
    """Yields up to `limit` examples of each word, in spellings that two or more words take."""
    found: dict[str, dict[tuple[str | None, str], list[Respelled]]] = defaultdict(dict)
    spellings: dict[tuple[int, str], list[_Spelling]] = {}
    for tokens in texts:
        text = tokens.text
        for start, end, entry in tokens:
            key = entry.id, entry.feature
            if key not in spellings:
                possible = _spellings(text[start:end], entry)
                spellings[key] = [s for s in possible if dictionary.words.lookup(s.written)]
            for written, reading, ending in spellings[key]:
                norm = None if entry.tag == _GIVEN_NAME else entry.norm
                examples = found[written].setdefault((norm, reading), [])
                if len(examples) < limit:
                    changed = text[:start] + written + (ending or text[end:])
                    span = start, start + len(written)
                    examples.append(Respelled(changed, text, *span, norm, reading))
    for by_word in found.values():
        if len(by_word) > 1:
            for examples in by_word.values():
                yield from examples


def _spellings(surface: str, entry: Entry) -> list[_Spelling]:
    if not (entry.reading and entry.lemma and entry.norm):
        return []
    in_hiragana = _Spelling(to_hiragana(entry.reading), entry.reading)
    in_katakana = _Spelling(entry.reading, entry.reading)
    if entry.tag == _GIVEN_NAME:
        # A name that is in kana already is only the tokenizer's guess.
        return [in_hiragana, in_katakana] if has_kanji(surface) else []
    if entry.goshu not in ("和", "漢", "混") or entry.tag.startswith(("助", "名詞-数詞")):
        return []
    spellings = []
    shared = len(os.path.commonprefix([entry.lemma, surface]))
    if entry.norm.endswith(entry.lemma[shared:]):
        as_lexeme = entry.norm.removesuffix(entry.lemma[shared:]) + surface[shared:]
        spellings.append(_Spelling(as_lexeme, entry.reading))
    if has_kanji(surface) and (entry.goshu == "和" or len(surface) > 1):
        spellings.append(in_hiragana)
        if entry.goshu == "和" and entry.tag == "名詞-普通名詞-一般":
            spellings.append(in_katakana)
    # 行く and 行う are clear in most forms, and meet in 行った.
    is_cut_before_ta = (entry.inflection_type or "").startswith(("五段-ワ", "五段-ラ", "五段-タ"))
    is_clear = len(surface) == len(entry.lemma) > 1 and not surface.endswith("っ")
    if (is_cut_before_ta or entry.norm == "行く") and is_clear and has_kanji(surface):
        spellings.append(_Spelling(surface[:-1] + "っ", entry.reading[:-1] + "ッ", "た。"))
    return [spelling for spelling in dict.fromkeys(spellings) if spelling.written != surface]
