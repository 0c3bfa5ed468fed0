"""Chooses the short-unit words that unidic-lite lacks."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from word_lists import Counts, Glossed, Lexeme, is_japanese, tag_of

from jma_core import Analyzer, KatakanaSplitter, Morpheme
from jma_core.base.kana import KANJI, has_kanji, to_hiragana
from jma_core.dictionary.hybrid.supplement import GLOSSARY, OTHER_UNITS
from jma_core.training.corpora import Sentence

_is_katakana = re.compile("[ァ-ヺー]+").fullmatch
_is_hiragana = re.compile("[ぁ-ゖー]+").fullmatch
_is_one_morpheme = re.compile(
    f"[{KANJI}][ぁ-ゖ]{{0,3}}|[ぁ-ゖー]{{1,3}}|[ァ-ヺー]{{1,4}}"
).fullmatch
_is_two_kanji = re.compile(f"[{KANJI}]{{2}}").fullmatch
_is_verb_from_noun = re.compile(f"[{KANJI}]{{1,2}}る").fullmatch
_has_katakana_stem = re.compile("[ァ-ヺー]{2,}[るい]").fullmatch
_NEVER_JOINED = ("助詞", "助動詞", "代名詞", "連体詞", "名詞-数詞", "形状詞-助動詞語幹")
_HONORIFICS = ("お", "ご", "御", "さん", "様", "さま", "ちゃん", "君", "達", "たち", "的")
_RARE_FORM = re.compile("融合|省略|[形止体]-撥音便|ウ音便|補助|語幹-サ")
# As shares of all words.
_LISTED, _USUAL, _COMMON, _VERY_COMMON = 1e-9, 3e-8, 3e-7, 1e-5
# What a word in hiragana needs, by its length. Short ones turn up by chance, and slow the search.
_MIN_HIRAGANA_SHARES = {1: 1, 2: 3e-6, 3: 1e-7}
# What a word in kanji needs to be listed in hiragana too, by the length of that.
_MIN_SHARES_FOR_KANA = {1: 1, 2: 1, 3: 2e-5}
_MIN_SHARE_FOR_KANA = 3e-6


def _kind(tag: str) -> str:
    """Tags that differ only in what a word may also be used as count as one."""
    return "名詞" if tag.startswith(("名詞-普通", "形状詞")) else "-".join(tag.split("-")[:2])


class Chooser:
    def __init__(self, rows: Iterable[list[str]], counts: Counts, gold: Sequence[Sentence]) -> None:
        """`rows` are the features of the words that we have."""
        self._counts = counts
        self._known = {(row[8], _kind(tag_of(row))) for row in rows}
        self._spellings = {surface for surface, _ in self._known}
        self._analyzer, self._splitter = Analyzer(mode="mecab"), KatakanaSplitter()
        self._votes: Counter[str] = Counter()  # how much oftener the corpus keeps it than cuts it
        for sentence in gold:
            for index, word in enumerate(sentence.words):
                self._votes[word.surface] += 1
                for last in sentence.words[index + 1 : index + 4]:
                    self._votes[sentence.text[word.start : last.end]] -= 1

    def _is_wanted(self, surface: str, tag: str, share: float) -> bool:
        if (surface, _kind(tag)) in self._known or self._votes[surface] < 0:
            return False
        if _is_hiragana(surface) or len(surface) <= 2 and _is_katakana(surface):
            return share >= _MIN_HIRAGANA_SHARES.get(len(surface), _USUAL)
        if surface in self._spellings:
            return len(surface) > 1 and share >= _COMMON
        return share >= _LISTED

    def from_unidic(self, rows: Iterable[list[str]]) -> list[list[str]]:
        """Takes a later UniDic's rows, whose units are ours."""
        chosen = []
        for row in rows:
            surface, base, tag = row[8], row[10], tag_of(row)
            is_unfit = row[4].startswith("文語") or "記号" in row[0] or row[14].endswith("濁音形")
            if is_unfit or not is_japanese(surface):
                continue
            share = self._counts.share(surface, tag)
            if row[1] == "普通名詞":
                share = max(share, _LISTED)
            # Forms such as バズりゃ are many and rare, so they must have been seen themselves.
            elif base not in self._spellings and (
                row[5] == "連用形-促音便"
                or not (_RARE_FORM.search(row[5]) or surface[-1] in "っー")
            ):
                share = max(share, self._counts.share(base, tag) / 10)
            if self._is_wanted(surface, tag, share):
                chosen.append(row)
        self._known |= {(row[8], _kind(tag_of(row))) for row in chosen}
        self._spellings |= {row[8] for row in chosen}
        return chosen

    def from_others(
        self, sudachi: Iterable[Lexeme], jmdict: Sequence[Glossed]
    ) -> Iterator[tuple[Lexeme, int]]:
        """Their words may be longer than short units, so each is looked at."""
        counts = self._counts
        glosses = {word.lexeme.base: word for word in jmdict}
        for word in sudachi:
            base, glossed = word.base, glosses.get(word.base)
            share = max(counts.share(base), _LISTED)
            if re.search("人名|地名", word.tag):
                # Sudachi's own counts of short names are mostly its mistakes.
                share = counts.share(base) if len(base) > 2 else counts.on_the_web.get(base, 0)
            elif word.inflection_type and not (
                glossed or _is_verb_from_noun(base) or _has_katakana_stem(base)
            ):
                continue
            is_one_loanword = glossed and glossed.is_one_word and _is_katakana(base)
            if self._is_new(word, share) and (is_one_loanword or self._is_short_unit(word, True)):
                yield self._take(word), OTHER_UNITS
        for word, is_recent, is_informal, _ in jmdict:
            is_met = is_recent or is_informal or counts.in_a_row[word.base] > 0
            share = max(counts.share(word.base), _LISTED * is_met)
            if self._is_new(word, share) and self._is_short_unit(word, is_informal):
                yield self._take(word), GLOSSARY

    def in_kana(self, rows: Iterable[list[str]]) -> list[list[str]]:
        """Spells common words as children and learners do. Of homophones, the commonest wins."""
        shares = (
            (self._counts.share(row[8], tag_of(row)), row)
            for row in rows
            if (_kind(tag_of(row)) in ("名詞", "副詞") or row[3] == "国")
            and row[8] == row[7]
            and row[17] == row[6]
            and has_kanji(row[8])
        )
        chosen, seen = [], set()
        for share, row in sorted(shares, key=lambda pair: -pair[0]):
            kana = to_hiragana(row[17])
            least = _MIN_SHARES_FOR_KANA.get(len(kana), _MIN_SHARE_FOR_KANA)
            # A count is of a spelling, so it goes to the first reading alone.
            if share >= least and row[8] not in seen and (kana, "名詞") not in self._known:
                if (kana, _kind(tag_of(row))) not in self._known:
                    chosen.append([*row[:8], kana, row[9], kana, *row[11:]])
                self._known.add((kana, "名詞"))
            seen.add(row[8])
        return chosen

    def _is_new(self, word: Lexeme, share: float) -> bool:
        if _has_katakana_stem(word.base) and len(word.base) > 2:
            share = 1
        elif word.base in self._spellings or len(word.base) == 1:
            return False
        return self._is_wanted(word.base, word.tag, share)

    def _take(self, word: Lexeme) -> Lexeme:
        self._known.add((word.base, _kind(word.tag)))
        if "固有名詞" not in word.tag:
            self._spellings.add(word.base)
        return word

    def _is_short_unit(self, word: Lexeme, is_coined: bool) -> bool:
        """A short unit is one loanword, or at most two native or Chinese morphemes.

        A coined word may end in what is elsewhere a suffix, as 推し活 does.
        """
        base = word.base
        if word.inflection_type and _has_katakana_stem(base):
            return len(base) <= 5
        if word.inflection_type and is_coined and _is_verb_from_noun(base):
            return True
        pieces = self._analyzer.analyze(base)
        is_solid = [self._is_solid(piece) for piece in pieces]
        if _is_katakana(base):
            is_compound = len(pieces) > 1 and all(is_solid) or len(self._splitter.split(base)) > 1
            return len(base) <= 4 or not is_compound
        if len(pieces) == 1:
            return pieces[0].is_unknown
        if (
            any(piece.tag.startswith(_NEVER_JOINED) for piece in pieces)
            or pieces[0].surface in _HONORIFICS
            or pieces[-1].surface in _HONORIFICS
        ):
            return False
        if _is_hiragana(base):
            return is_coined and not any(is_solid) and "固有名詞" not in word.tag
        if "固有名詞" in word.tag:
            return not any(is_solid)
        if _is_two_kanji(base):
            return True
        if len(pieces) > 2 or not all(_is_one_morpheme(piece.surface) for piece in pieces):
            return len(base) <= 4 and not any(is_solid) and not word.inflection_type
        first, last = pieces
        is_phrase = (first.inflection_form or "").startswith(("連体", "終止")) or (
            first.tag.startswith("形容詞") and first.surface[-1] == "く"
        )
        is_derived = last.tag.startswith("接尾辞") and not (is_coined and last.surface >= "ァ")
        if word.inflection_type:
            is_phrase |= not first.inflection_form or "非自立" in last.tag
        has_loanword = any(
            len(piece.surface) > 2 and _is_katakana(piece.surface) for piece in pieces
        )
        return not (is_phrase or is_derived or has_loanword or word.tag == "副詞")

    def _is_solid(self, piece: Morpheme) -> bool:
        """Whether it is too long and too common to be there by chance."""
        surface = piece.surface
        least = _USUAL if len(surface) > 2 or has_kanji(surface) else _VERY_COMMON
        return len(surface) > 1 and not piece.is_unknown and self._counts.share(surface) >= least
