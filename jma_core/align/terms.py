"""Picks from the glossaries the Japanese terms that the dictionary lacks."""

from collections.abc import Iterable, Iterator

from .corpus import Corpus
from .glossary import Listing
from .spans import NOT_TERMS
from .words import tag_group

USER_DICTIONARY_COLUMNS = ("surface", "pos", "reading", "lemma")
_NOUN_PHRASE = tag_group("NN NNS NNP NNPS FW JJ VBN VBG OF DT POS CC")
_NAMES = tag_group("固有名詞 人名")


def user_words(corpus: Corpus, listings: Iterable[Listing]) -> Iterator[tuple[str, ...]]:
    """A term is a noun or a compound of nouns whose best translation is a noun phrase."""
    lexicon = corpus.reader.analyzer.engine.lexicon
    nominal = corpus.source.tag_set.nominal - {"数詞"}
    seen = set()
    for translation, words in listings:
        surface, tags = translation.source, [word.tag for word in words]
        if surface in seen:
            continue
        seen.add(surface)
        english_tags = translation.english_tags.split()
        if (
            nominal.issuperset(tags)
            and _NOUN_PHRASE.issuperset(english_tags)
            and english_tags[-1] in corpus.english.tag_set.nominal | {"VBG"}
            and NOT_TERMS.isdisjoint(word.key for word in words)
            and surface[0].isalpha()
            and not surface.isascii()
            and not lexicon.lookup(surface)
        ):
            readings = [word.reading for word in words]
            pos = "名詞-固有名詞-一般" if _NAMES.intersection(tags) else "名詞-普通名詞-一般"
            yield surface, pos, "".join(readings) if all(readings) else "", surface
