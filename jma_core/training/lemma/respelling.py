"""Makes labels from plain text, by writing a clear word in a spelling that is not.

家に帰る shows the context of かえる as 帰る, and からいカレー that of 辛い as カライ.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...base.kana import has_kanji, to_hiragana
from ...dictionary.system import SystemDictionary
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from ...stages.lemma.choices import Flag
from ...stages.lemma.reader import Reader, Respelling

_CUT_FORM = "連用形-促音便"
Respelled = tuple[Tokens, int, Respelling, str]  # the token's index, its new word, the right label


def respell(
    reader: Reader, dictionary: SystemDictionary, texts: Iterable[Tokens], limit: int
) -> Iterator[Respelled]:
    """Yields up to `limit` examples of each reading, of words with examples of two or more."""
    found: dict[str, dict[str, list[Respelled]]] = defaultdict(lambda: defaultdict(list))
    targets: dict[tuple[int, str], list[tuple[Respelling, str, list[Respelled]]]] = {}
    for tokens in texts:
        for index in range(len(tokens)):
            start, end, entry = tokens[index]
            key = entry.id, entry.feature
            if key not in targets:
                targets[key] = [
                    (word, label, found[word.alternatives.name][label])
                    for word, label in _respellings(
                        reader, dictionary, tokens.text[start:end], entry
                    )
                ]
            for word, label, examples in targets[key]:
                if len(examples) < limit:
                    examples.append((tokens, index, word, label))
    for by_label in found.values():
        if sum(map(bool, by_label.values())) > 1:
            for examples in by_label.values():
                yield from examples


def _respellings(
    reader: Reader, dictionary: SystemDictionary, surface: str, entry: Entry
) -> Iterator[tuple[Respelling, str]]:
    if not (entry.reading and entry.lemma and entry.norm) or entry.goshu not in ("和", "漢", "混"):
        return
    if entry.tag.startswith(("助", "名詞-数詞")):
        return
    shared = len(os.path.commonprefix([entry.lemma, surface]))
    spellings = []
    if entry.norm.endswith(entry.lemma[shared:]):
        spellings.append(entry.norm.removesuffix(entry.lemma[shared:]) + surface[shared:])
    if has_kanji(surface) and entry.goshu == "和":
        spellings.append(to_hiragana(entry.reading))
    forms = [(spelling, entry, entry.reading) for spelling in spellings]
    # 行く and 行う are clear in most forms, and meet in 行った.
    if (entry.inflection_type or "").startswith("五段") and len(surface) == len(entry.lemma) > 1:
        cut = entry.replace(inflection_form=_CUT_FORM)
        forms.append((surface[:-1] + "っ", cut, entry.reading[:-1] + "ッ"))
    for spelling, form, reading in forms:
        if spelling == surface or not dictionary.words.lookup(spelling):
            continue
        word = reader.respelled(spelling, form)
        for choice in word.alternatives.choices if not word.flags & Flag.FOREIGN else ():
            own = choice.entries[0]
            if choice.label and (own.norm, own.reading) == (entry.norm, reading):
                yield word, choice.label
                break
