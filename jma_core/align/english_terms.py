"""Writes a glossary's English as the text usually does: US, Trump, glasses, go home."""

import collections
from collections.abc import Sequence

import numpy as np

from .english import INFLECTED
from .words import SentenceWord, Side, tag_group

NAMES = tag_group("固有名詞 人名 NNP")
_NOUNS = tag_group("名詞 NNG")
_VERBS = tag_group("動詞 サ変名詞 VV")
_OPENERS = tag_group('. : " (')
_MIN_BASE_SHARE = 0.2  # of a term's uses, for its base form to stand for them all

_Span = Sequence[int]


class EnglishTerms:
    def __init__(self, side: Side) -> None:
        self._side = side
        # A capital says nothing at the start of a sentence.
        self._is_initial = np.roll(side.has_tag(_OPENERS), 1)
        self._is_initial[side.offsets[:-1][side.lengths() > 0]] = True
        words = side.vocabulary.words
        uses = np.bincount(side.word_ids[~self._is_initial], minlength=len(words))
        self._uses: collections.Counter[str] = collections.Counter()
        for word, count in zip(words, uses.tolist(), strict=True):
            self._uses[word.text] += count

    def usual(self, spans: list[_Span], source: list[SentenceWord]) -> list[SentenceWord]:
        """The words of one term, from its uses."""
        side = self._side
        bare = [span for span in spans if _is_base_form(side.word(span[1] - 1))]
        if spans[0][1] - spans[0][0] == 1 and len(bare) >= _MIN_BASE_SHARE * len(spans):
            spans = bare
        inner = [span for span in spans if not self._is_initial[span[0]]]
        first, *rest = side.commonest(inner or spans)
        text = first.text
        if not inner and text[1:] == text[1:].lower() and not self._keeps_capital(spans, source):
            text = text.lower()
        is_finite = (
            source[-1].tag in _VERBS and first.tag.startswith("VB") and not self._is_state(spans)
        )
        if is_finite or not rest and first.tag not in INFLECTED and not _is_base_form(first):
            text = first.lemma
        elif first.text.islower() and _is_base_form(first):
            text = first.lemma  # which restores Japanese in text that has lost its capitals
        return [first._replace(tokens=(text,)), *rest]

    def _keeps_capital(self, spans: list[_Span], source: list[SentenceWord]) -> bool:
        word = self._side.word(spans[0][0])
        following = [self._side.words(start + 1, start + 2) for start, _ in spans]
        starts_name = all(
            after and after[0].tag == "NNP" and after[0].text[0].isupper() for after in following
        )
        if source[0].tag in NAMES or starts_name and (word.tag[0] == "N" or len(spans) > 2):
            return True
        capital, small = self._uses[word.text], self._uses[word.text.lower()]
        if capital or small:
            return capital > small
        # A singular noun that only ever starts sentences, and so has no article, is a name.
        is_bare_noun = source[-1].tag in _NOUNS and _is_base_form(word) and len(spans) > 2
        return is_bare_noun and spans[0][1] == spans[0][0] + 1 or not word.lemma.islower()

    def _is_state(self, spans: list[_Span]) -> bool:
        """Whether the word is a participle that stands for an adjective: tired, located."""
        side = self._side
        is_participle = all(side.word(start).tag in ("VBN", "VBD") for start, _ in spans)
        n_after_be = sum(
            any(word.tag == "BE" for word in side.words(max(start - 2, 0), start))
            for start, _ in spans
        )
        return is_participle and n_after_be > len(spans) / 2


def _is_base_form(word: SentenceWord) -> bool:
    return word.text.lower() == word.lemma.lower()
