"""Japanese words: their tags, by UniDic, and their sounds."""

import functools
import itertools
import re
from collections.abc import Iterable

from ..base.kana import KANJI
from ..lattice.entry import Entry
from .romanisation import fold_japanese, romanise_kana
from .source import SourceReader, plain_key
from .words import SentenceWord, TagSet, tag_group

_NOUNS = "名詞 サ変名詞 固有名詞 人名 数詞"
_PREDICATES = "動詞 形容詞 形状詞"
_PARTICLES = "の は が を に で と も て"
_VERBAL = f"{_PREDICATES} サ変名詞 する 補助動詞 助動詞 た だ ない て"
TAGS = TagSet(
    names=tuple(
        f"{_NOUNS} {_PREDICATES} 副詞 副詞的名詞 代名詞 連体詞 接続詞 感動詞 接頭辞 接尾辞 "
        f"助数詞 する 補助動詞 助動詞 た だ ない {_PARTICLES} 格助詞 副助詞 接続助詞 終助詞 "
        "準体助詞 句点 読点 括弧開 括弧閉 記号".split()
    ),
    content=tag_group(f"{_NOUNS} {_PREDICATES} 副詞 副詞的名詞"),
    nominal=tag_group(f"{_NOUNS} 接頭辞 接尾辞 助数詞"),
    followers={
        "する": tag_group("サ変名詞 名詞 接尾辞 副詞"),
        "補助動詞": tag_group("て だ 動詞 する"),
        "助動詞": tag_group(_VERBAL),
        "た": tag_group(_VERBAL),
        "だ": tag_group("形状詞"),
        "て": tag_group(_VERBAL),
        "接尾辞": tag_group(f"{_NOUNS} {_PREDICATES} 代名詞 接尾辞"),
        "助数詞": tag_group("数詞"),
        "の": tag_group("代名詞"),
    },
)

# The longest prefix of UniDic's tag decides.
_TAG_OF = {
    "名詞": "名詞",
    "名詞-固有名詞": "固有名詞",
    "名詞-固有名詞-人名": "人名",
    "名詞-数詞": "数詞",
    "名詞-助動詞語幹": "助動詞",
    "名詞-普通名詞-サ変可能": "サ変名詞",
    "名詞-普通名詞-サ変形状詞可能": "サ変名詞",
    "名詞-普通名詞-副詞可能": "副詞的名詞",
    "形状詞-助動詞語幹": "助動詞",
    "接尾辞-名詞的-助数詞": "助数詞",
    "助詞": "副助詞",
    "助詞-格助詞": "格助詞",
    "助詞-接続助詞": "接続助詞",
    "助詞-終助詞": "終助詞",
    "助詞-準体助詞": "準体助詞",
    "補助記号": "記号",
    "補助記号-句点": "句点",
    "補助記号-読点": "読点",
    "補助記号-括弧開": "括弧開",
    "補助記号-括弧閉": "括弧閉",
    "記号": "名詞",
    "空白": "記号",
}
_OWN_TAGS = {
    **{(kind, word): word for kind in ("格助詞", "副助詞") for word in _PARTICLES.split()},
    ("接続助詞", "て"): "て",
    ("動詞", "為る"): "する",
    ("助動詞", "た"): "た",
    ("助動詞", "だ"): "だ",
    ("助動詞", "です"): "だ",
    ("助動詞", "ない"): "ない",
    ("助動詞", "ず"): "ない",
    ("形容詞", "無い"): "ない",
    **{("動詞", verb): "補助動詞" for verb in ("居る", "有る", "仕舞う", "おる", "御座る")},
}
_MARKS = {"(": "括弧開", '"': "括弧開", ")": "括弧閉", "!": "句点", "?": "句点", ",": "読点"}
_COUNTERS = tag_group("年 月 日 時 分 秒 代 位 歳 回 度 円 世 番 号 世紀")
_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]+")
_KANJI = re.compile(f"[{KANJI}]{{2,3}}")


class JapaneseReader(SourceReader):
    dictionary = "unidic"
    tags = TAGS
    fold = staticmethod(fold_japanese)

    def word(self, text: str, entry: Entry) -> SentenceWord:
        tag = _short_tag(entry.tag)
        key = plain_key(entry.norm or text)
        tag = _OWN_TAGS.get((tag, key), tag)
        if key in _MARKS:
            tag = _MARKS[key]
        elif not any(map(str.isalnum, text)) and tag in TAGS.content:
            tag = "記号"
        elif key.isdigit():
            tag = "数詞"
        lemma = entry.lemma if self.is_inflected(entry) else None  # 時間どおり keeps its ど
        return SentenceWord((text,), key, lemma or text, tag, entry.reading or "")

    def is_inflected(self, entry: Entry) -> bool:
        return entry.inflection_type is not None

    def joined(self, sentence: list[int]) -> list[int]:
        """UniDic calls 年 a noun wherever it stands. After a number it is a counter."""
        words = self.vocabulary.words
        for k in range(1, len(sentence)):
            if words[sentence[k - 1]].tag == "数詞" and words[sentence[k]].key in _COUNTERS:
                sentence[k] = self.vocabulary.number(words[sentence[k]]._replace(tag="助数詞"))
        return sentence

    def spellings(self, word: SentenceWord) -> Iterable[str]:
        """Names are read in many ways, so any reading of the word or of its kanji will do."""
        text = word.text
        spellings = {_spell(word.reading or text)}
        if word.tag in TAGS.nominal or word.tag in TAGS.content:
            spellings |= self._readings(text)
        if _KANJI.fullmatch(text):
            spellings.update(map("".join, itertools.product(*map(self._readings, text))))
        return spellings - {""}

    def loanword(self, word: SentenceWord) -> str:
        return word.key if _KATAKANA.fullmatch(word.key) else ""

    def _readings(self, text: str) -> set[str]:
        lexicon = self.analyzer.engine.lexicon
        return {_spell(lexicon.entries[k].reading or "") for k in lexicon.lookup(text)} - {""}


@functools.lru_cache(maxsize=1 << 14)
def _spell(kana: str) -> str:
    return fold_japanese(romanise_kana(kana))


def _short_tag(tag: str) -> str:
    while tag not in _TAG_OF and "-" in tag:
        tag = tag.rpartition("-")[0]
    return _TAG_OF.get(tag, tag if tag in TAGS.names else "名詞")
