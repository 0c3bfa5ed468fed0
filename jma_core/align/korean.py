"""Korean words: their tags, by mecab-ko-dic, and their sounds."""

from collections.abc import Iterable

from ..lattice.entry import Entry
from .romanisation import fold_korean, hangul_as_katakana, romanise_hangul
from .source import SourceReader, plain_key
from .words import TagSet, Word, tag_group

_NOUNS = "NNG NNP SL SH SN NR"
_VERBAL = "VV VA VX VCP VCN XSV XSA EP"
TAGS = TagSet(
    names=tuple(
        f"{_NOUNS} NNB NNBC NP {_VERBAL} NNG+적 XR MM MAG MAJ IC JKS JKC JKG JKO JKB JKV JKQ JX JC "
        "EF EC ETN ETM XPN XSN SF SE SSO SSC SC SY".split()
    ),
    content=tag_group(f"{_NOUNS} VV VA NNG+적 XR MAG"),
    nominal=tag_group(f"{_NOUNS} NNBC XPN XSN"),
    followers={
        "XSV": tag_group("NNG XR MAG XSN"),
        "XSA": tag_group("NNG XR MAG"),
        "XSN": tag_group(f"{_NOUNS} NP NNB XSN"),
        "NNBC": tag_group("SN NR"),
        "JKG": tag_group("NP"),
        "VX": tag_group("EC"),
        **dict.fromkeys(("EP", "EF", "EC", "ETN", "ETM"), tag_group(_VERBAL)),
    },
)
_STEMS = tag_group("VV VA VX VCP VCN XSV XSA")
_DERIVED = {"XSV": "VV", "XSA": "VA"}
_MARKS = {
    **dict.fromkeys(".?!", "SF"),
    **dict.fromkeys("\"'“‘", "SSO"),
    **dict.fromkeys("”’", "SSC"),
}


class KoreanReader(SourceReader):
    dictionary = "korean"
    tags = TAGS
    fold = staticmethod(fold_korean)

    def word(self, text: str, entry: Entry) -> Word:
        # A contraction such as 갔 (VV+EP) counts as its first morpheme.
        tag = entry.tag.partition("+")[0]
        if tag not in TAGS.names:
            tag = "NNP" if text.isalpha() else "SY"
        lemma = (entry.lemma or text) + "다" * (tag in _STEMS)
        return Word((text,), plain_key(lemma), lemma, _MARKS.get(text, tag))

    def is_inflected(self, entry: Entry) -> bool:
        return False

    def joined(self, sentence: list[int]) -> list[int]:
        """공부 + 했 is the verb 공부하다. The model still counts it with the noun 공부."""
        words = self.vocabulary.words
        joined: list[int] = []
        for number in sentence:
            suffix = words[number]
            tag = (
                "NNG+적" if (suffix.key, suffix.tag) == ("적", "XSN") else _DERIVED.get(suffix.tag)
            )
            if tag and joined and (root := words[joined[-1]]).tag in ("NNG", "XR"):
                tokens, lemma = root.tokens + suffix.tokens, root.lemma + suffix.lemma
                joined[-1] = self.vocabulary.number(
                    root._replace(tokens=tokens, lemma=lemma, tag=tag)
                )
            else:
                joined.append(number)
        return joined

    def spellings(self, word: Word) -> Iterable[str]:
        if word.tag not in TAGS.nominal and len(word.text) > 1:
            return ()
        return {fold_korean(spelling) for spelling in romanise_hangul(word.text)} - {""}

    def loanword(self, word: Word) -> str:
        is_noun = word.tag in ("NNG", "NNP") and len(word.key) > 1
        return hangul_as_katakana(word.key) if is_noun else ""
