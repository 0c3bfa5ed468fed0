"""Carries labels in UniDic's units and tags over to ipadic's, which no open corpus has.

MeCab's words with ipadic stand where they fit the labels. Elsewhere the labels' own words do,
and what only a habit of one dictionary or the other could decide stays unlabelled.
"""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from supplements import tags_in
from texts import Span, sentence_of

from jma_core import Analyzer, Morpheme
from jma_core.training.corpora import Sentence, Word

_NOMINAL = ("名詞", "接頭", "接尾", "形状詞", "代名詞", "記号")
_AFFIXES = ("名詞-接尾", "接頭詞", "名詞-数")
# ipadic lists phrases such as として and どうして under these.
_SET_PHRASES = (
    "助詞",
    "助動詞",
    "接続詞",
    "副詞",
    "連体詞",
    "感動詞",
    "名詞-副詞可能",
    "名詞-代名詞",
)


class Projection:
    def __init__(self) -> None:
        self._analyzer = Analyzer("ipadic", "mecab")
        self._lexicon = self._analyzer.engine.lexicon
        self._nearest = tags_in("ipadic")
        lines = (Path(__file__).parent / "ipadic-tags.tsv").read_text("utf-8").splitlines()
        rows = (line.split() for line in lines if not line.startswith("#"))
        self._fitting = {start: tuple(others) for start, *others in rows}

    def __call__(self, sentence: Sentence) -> Sentence:
        found = self._analyzer.analyze(sentence.text)
        ends = {word.end for word in sentence.words} | {word.start for word in sentence.words}
        shared = sorted({0} | ends & {edge for word in found for edge in (word.start, word.end)})
        spans: list[Span] = []
        for start, end in itertools.pairwise([*shared, len(sentence.text)]):
            labelled = [word for word in sentence.words if start <= word.start < end]
            if sum(len(word.surface) for word in labelled) == end - start > 0:
                spans += self._stretch(labelled, [w for w in found if start <= w.start < end])
        return sentence_of(sentence.text, spans)

    def _stretch(self, labelled: Sequence[Word], found: Sequence[Morpheme]) -> Iterator[Span]:
        """Takes the words between two boundaries that both sides have."""
        tags = [word.tag or "" for word in labelled]
        theirs = [(word.start, word.end, word.tag) for word in found]
        if len(labelled) == len(found) == 1:
            if not found[0].is_unknown and found[0].tag.startswith(self._tags_for(tags[0])):
                yield from theirs
                return
        elif len(found) == 1 and not found[0].is_unknown:
            tag = found[0].tag
            if not all(tags):
                return
            if tag.startswith("名詞") and all(other.startswith(_NOMINAL) for other in tags):
                yield from theirs
                return
            has_particle = any(other.startswith(("助詞", "助動詞")) for other in tags)
            if tag.startswith(_SET_PHRASES) or not has_particle or len(found[0].surface) > 3:
                return
        elif len(labelled) == 1:
            if found[-1].surface == "う" and tags[0].startswith(("動詞", "助動詞", "形容詞")):
                yield from theirs
                return
            has_affix = any(word.tag.startswith(_AFFIXES) for word in found)
            if has_affix and "固有名詞" not in tags[0] or tags[0] and tags[0] not in self._nearest:
                return
        for word in labelled:
            yield from self._own_word(word)

    def _tags_for(self, tag: str) -> tuple[str, ...]:
        return next((tags for start, tags in self._fitting.items() if tag.startswith(start)), ())

    def _own_word(self, word: Word) -> Iterator[Span]:
        lexicon, wanted = self._lexicon, self._tags_for(word.tag or "")
        listed = {lexicon.entries[index].tag for index in lexicon.lookup(word.surface)}
        fitting = {tag for tag in listed if tag.startswith(wanted)}
        if word.surface.isdecimal():
            yield word.start, word.end, "名詞-数"
        elif len(fitting) == 1:
            yield word.start, word.end, fitting.pop()
        elif fitting or listed and not word.tag:
            yield word.start, word.end, "*"
        elif word.tag in self._nearest:
            yield word.start, word.end, self._nearest[word.tag]
        elif not word.tag and word.surface >= "ァ":
            yield word.start, word.end, "*"
