"""Picks from the glossaries the Japanese terms that the dictionary lacks."""

import statistics
from collections.abc import Iterable, Iterator

import numpy as np

from ..engine.analyzer import Analyzer
from .corpus import Corpus
from .english_terms import NAMES
from .glossary import Listing
from .source import join_source
from .spans import NOT_TERMS
from .words import tag_group

USER_DICTIONARY_COLUMNS = ("surface", "pos", "reading", "lemma")
_NOUN_PHRASE = tag_group("NN NNS NNP NNPS FW JJ VBN VBG OF DT POS CC")
_N_CONTEXTS = 5


def user_words(corpus: Corpus, listings: Iterable[Listing]) -> Iterator[tuple[str, ...]]:
    """A term is a noun or a compound of nouns whose best translation is a noun phrase."""
    lexicon = corpus.reader.analyzer.engine.lexicon
    analyzer = Analyzer(corpus.reader.dictionary, user_dicts=corpus.user_dicts, lemmatize=True)
    nominal = corpus.source.tag_set.nominal - {"数詞"}
    seen = set()
    for translation, words, places in listings:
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
            pos = "名詞-固有名詞-一般" if NAMES.intersection(tags) else "名詞-普通名詞-一般"
            yield surface, pos, _reading(corpus, analyzer, surface, places), surface


def _reading(corpus: Corpus, analyzer: Analyzer, surface: str, places: list[int]) -> str:
    """The commonest in the term's own sentences, or else that of the term alone."""
    pairs = np.searchsorted(corpus.source.offsets, places[:_N_CONTEXTS], "right") - 1
    sentences = [join_source(corpus.source.sentence(pair)) for pair in pairs]
    readings = [found for text in sentences if (found := _reading_in(analyzer, text, surface))]
    return statistics.mode(readings) if readings else _reading_in(analyzer, surface, surface)


def _reading_in(analyzer: Analyzer, text: str, surface: str) -> str:
    start = text.find(surface)
    parts = [word for word in analyzer.analyze(text) if 0 <= word.start - start < len(surface)]
    if "".join(word.surface for word in parts) != surface:
        return ""
    readings = [word.reading or "" for word in parts]
    return "".join(readings) if all(readings) else ""
