"""Reads treebanks, and lays their dependencies over our phrases."""

import os
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

from ...base.errors import JmaError, SettingError
from ...base.text_files import source_name
from ...subcat.phrases import Phrases
from ...subcat.word_table import WordTable
from ..corpora import Sentence, Word, read_corpus

NO_HEAD = -1

# Treebanks hang 東京から on 大阪まで, but both are arguments of the verb.
_RANGES = (("から", "まで"), ("から", "へ"))

_Span = tuple[int, int]


def read_treebank(source: Any, encoding: str | None = None) -> Iterator[Sentence]:
    """`source` is a file of KNP, CoNLL-U or DocBin, or a parsed Doc."""
    is_file = isinstance(source, str | os.PathLike)
    is_empty = True
    for sentence in read_corpus(source, encoding) if is_file else [_sentence_of(source)]:
        if sentence.phrases or any(word.head is not None for word in sentence.words):
            is_empty = False
            yield sentence
    if is_empty and (is_file or len(source)):
        raise JmaError(
            f"{source_name(source) if is_file else 'A Doc'} has no dependencies. A treebank is "
            "KNP, CoNLL-U or parsed Docs. To train on other text, give it as raw text (--raw)."
        )


def _sentence_of(doc: Any) -> Sentence:
    if not hasattr(doc, "has_annotation"):
        raise SettingError(f"A treebank is a path or a parsed Doc, not {type(doc).__name__}.")
    words = [
        Word(
            token.idx, token.idx + len(token), token.text, token.tag_, pos=token.pos_,
            lemma=token.lemma_, head=token.head.i if token.dep else None, dep=token.dep_,
        )
        for token in doc
    ]  # fmt: skip
    return Sentence(doc.text, words)


def phrases_of(sentence: Sentence, table: WordTable) -> tuple[Phrases, dict[int, int]]:
    """The sentence's phrases, attached as it says, and the head of each case phrase."""
    words = [
        (word.surface, word.tag or word.pos or "", word.lemma or word.surface, after_space)
        for word in sentence.words
        for after_space in [sentence.text[word.start - 1 : word.start].isspace()]
    ]
    found = Phrases.of_words(table, words)
    heads = true_heads(sentence, found, [(word.start, word.end) for word in sentence.words])
    found.set_heads(heads)
    return found, heads


def true_heads(sentence: Sentence, found: Phrases, token_spans: Sequence[_Span]) -> dict[int, int]:
    """Goes by characters, so `found` may be of other tokens than the sentence's own.

    A conjunct (犬と猫) gets NO_HEAD. A phrase whose head is not to its right is left out.
    """
    targets = _targets(sentence)
    word_ends = [word.end for word in sentence.words]
    spans = found.spans()
    contents = sorted(
        (token_spans[content][0], index) for index, (_, _, content) in enumerate(spans)
    )
    verbs = set(found.verbs())
    heads: dict[int, int] = {}
    particles = found.particles()
    for index in reversed(found.case_phrases()):
        first, stop, _ = spans[index]
        start, end = token_spans[first][0], token_spans[stop - 1][1]
        inside = range(bisect_right(word_ends, start), bisect_right(word_ends, end))
        outward = [
            target
            for word in inside
            if (target := targets[word]) is not None and not start <= target[0] < end
        ]
        if not outward or outward[-1][0] < end:
            continue
        target_start, target_end, is_conjunct = outward[-1]
        lower, upper = (bisect_right(contents, (at, -1)) for at in (target_start, target_end))
        within = [phrase for _, phrase in contents[lower:upper]] or [
            phrase
            for _, phrase in contents[max(0, lower - 1) : lower + 1]
            if token_spans[spans[phrase][0]][0] <= target_start
            and target_start < token_spans[spans[phrase][1] - 1][1]
        ]
        if within and (particles[index], particles[within[-1]]) in _RANGES:
            heads[index] = heads.get(within[-1], NO_HEAD)
        elif is_conjunct or not within:
            heads[index] = NO_HEAD
        else:
            heads[index] = next((phrase for phrase in within if phrase in verbs), within[-1])
    return heads


def _targets(sentence: Sentence) -> list[tuple[int, int, bool] | None]:
    """For each word, the characters that it depends on, and whether it does so as a conjunct."""
    words = sentence.words
    targets: list[tuple[int, int, bool] | None] = [None] * len(words)
    for phrase in sentence.phrases:
        if phrase.head >= 0:
            head = sentence.phrases[phrase.head]
            for index in phrase.words:
                targets[index] = (head.start, head.end, phrase.dep != "D")
    for index, word in enumerate(words):
        if word.head is not None and 0 <= word.head < len(words) and word.dep != "punct":
            targets[index] = (words[word.head].start, words[word.head].end, word.dep == "conj")
    return targets
