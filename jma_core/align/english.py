"""Splits and tags English, with the Penn Treebank's tags."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any

from ..base.errors import JmaError, import_extra
from .words import MAX_TOKENS, SentenceWord, TagSet, Vocabulary, tag_group

_NOUNS = "NN NNS NNP NNPS FW"
_CONTENT = f"{_NOUNS} JJ JJR JJS RB RBR RBS VB VBD VBG VBN VBP VBZ CD"
# BE, HAVE, DO, NOT and OF are set apart from their Penn tags: they align unlike the rest.
_FUNCTION = "BE HAVE DO NOT OF CC DT EX IN MD PDT POS PRP PRP$ RP TO UH WDT WP WP$ WRB"
TAGS = TagSet(
    names=tuple(f'{_CONTENT} {_FUNCTION} . , : ( ) " SYM'.split()),
    content=tag_group(_CONTENT),
    nominal=tag_group(_NOUNS),
)

INFLECTED = tag_group("NNS VBD VBG VBN VBP VBZ JJR JJS")
_CLOSED_WORDS = {
    word: tag
    for tag, words in {
        "BE": "be am is are was were been being 'm 're isn aren wasn weren",
        "HAVE": "have has had having 've haven hasn hadn",
        "DO": "do does did don doesn didn",
        "NOT": "not n't 't",
        "OF": "of",
        "MD": "couldn wouldn shouldn mustn cannot",
        ".": ". ! ?",
        ",": ",",
        ":": ": ; - -- – — ... …",
        "(": "( [ {",
        ")": ") ] }",
        '"': "\" ' “ ” ‘ `` ''",
    }.items()
    for word in words.split()
}
_FROM_UNIVERSAL = {
    "NOUN": "NN", "PROPN": "NNP", "VERB": "VB", "ADJ": "JJ", "ADV": "RB", "NUM": "CD",
    "PRON": "PRP", "DET": "DT", "ADP": "IN", "SCONJ": "IN", "CCONJ": "CC", "AUX": "MD",
    "PART": "RP", "INTJ": "UH",
}  # fmt: skip
_LETTER = r"[\w\u0300-\u036f]"
_TOKEN = re.compile(
    rf"""(?:[A-Za-z]\.){{2,}} | \b(?:Mrs?|Ms|Dr|Prof|St|Mt|Jr|Sen|Gov|Gen|Rep)\.
    | \d+(?:[.,:]\d+)+ | \b[A-Za-z]{{1,6}}(?=n['’]t\b) | n['’]t\b
    | (?<=\w)['’](?:s|m|d|re|ve|ll)\b
    | {_LETTER}+(?:(?:[-&]|['’](?!(?:s|m|d|re|ve|ll)\b)){_LETTER}+)* | \.\.\. | -- | \S""",
    re.VERBOSE,
)


def split_english(text: str) -> list[str]:
    return _TOKEN.findall(text)


class EnglishReader:
    """Turns tokens into the numbers of words, through `pipeline` (spaCy's) if there is one."""

    def __init__(self, vocabulary: Vocabulary, pipeline: Any = None) -> None:
        self._vocabulary = vocabulary
        self._pipeline = pipeline
        self._numbers: dict[Any, int] = {}
        self._first_numbers: dict[str, int] = {}
        if pipeline is None:
            english = import_extra("textblob.en", "align")
            self._find_tags, self._lexicon = english.parser.find_tags, english.lexicon
            self._lemmatize = import_extra("simplemma", "align").lemmatize
        elif not hasattr(pipeline, "make_doc"):
            raise JmaError("`english` takes a loaded spaCy pipeline, as from spacy.load(name).")

    def read(self, sentences: Iterable[list[str]]) -> Iterator[list[int]]:
        if self._pipeline is not None:
            yield from self._read_with_pipeline(sentences)
            return
        numbers, first_numbers = self._numbers, self._first_numbers
        for tokens in sentences:
            for token in tokens:
                if token not in numbers:
                    numbers[token] = self._look_up(token, is_first=False)
            sentence = [numbers[token] for token in tokens]
            if tokens:
                if tokens[0] not in first_numbers:
                    first_numbers[tokens[0]] = self._look_up(tokens[0], is_first=True)
                sentence[0] = first_numbers[tokens[0]]
            yield sentence

    def _look_up(self, token: str, is_first: bool) -> int:
        """The lexicon gives each spelling its commonest tag, whatever the context."""
        spelling = _plain(token)
        lower = spelling.lower()
        if lower in self._lexicon and (is_first or spelling not in self._lexicon):
            spelling = lower
        elif spelling not in self._lexicon and spelling.title() in self._lexicon:
            spelling = spelling.title()  # a name in lower-cased text
        tag = self._find_tags([spelling])[0][1].partition("|")[0] if spelling.strip() else "SYM"
        if len(token) > 1 and token.isupper() and tag in ("PRP", "WP"):
            tag = "NNP"  # US, IT, WHO
        is_known = lower in self._lexicon or spelling in self._lexicon
        # The tagger guesses verbs from endings, but "shogunate" is none.
        if tag in ("NN", "VBP") and not is_known and lower.replace("-", "").isalpha():
            tag = "FW"
        lemma = self._lemmatize(lower, "en") if tag in INFLECTED else spelling
        if (
            lemma not in self._lexicon
            and lemma.removesuffix("e") in self._lexicon
            and tag[0] == "V"
        ):
            lemma = lemma.removesuffix("e")  # simplemma knows old spellings, such as "growe"
        return self._number(token, tag, lemma)

    def _read_with_pipeline(self, sentences: Iterable[list[str]]) -> Iterator[list[int]]:
        nlp = self._pipeline
        make_doc = type(nlp.make_doc(""))
        docs = (make_doc(nlp.vocab, words=tokens[: MAX_TOKENS + 1]) for tokens in sentences)
        is_empty, has_tags = True, False
        for doc in nlp.pipe(docs):
            is_empty = is_empty and not len(doc)
            sentence = []
            for token in doc:
                has_tags = has_tags or bool(token.tag or token.pos)
                analysis = (token.orth, token.tag, token.pos, token.lemma)
                if analysis not in self._numbers:
                    is_penn = token.tag_ in TAGS.names
                    tag = token.tag_ if is_penn else _FROM_UNIVERSAL.get(token.pos_, "FW")
                    lemma = _plain(token.lemma_ or token.text)
                    self._numbers[analysis] = self._number(token.text, tag, lemma)
                sentence.append(self._numbers[analysis])
            yield sentence
        if not has_tags and not is_empty:
            raise JmaError("The English pipeline gave no tags. Name one that has a tagger.")

    def _number(self, token: str, tag: str, lemma: str) -> int:
        lower = _plain(token).lower()
        if lower in _CLOSED_WORDS:
            tag = _CLOSED_WORDS[lower]
        elif tag not in TAGS.names or not any(map(str.isalnum, lower)):
            tag = "SYM"
        elif lower[0].isdigit():
            tag = "CD"
        if tag not in TAGS.content:
            lemma = lower
        elif tag in ("NNP", "NNPS"):
            lemma = token
        return self._vocabulary.number(SentenceWord((token,), _plain(lemma).lower(), lemma, tag))


def _plain(token: str) -> str:
    return unicodedata.normalize("NFKC", token).replace("’", "'")


def join_english(words: Iterable[SentenceWord]) -> str:
    return re.sub(
        r" (?=[,.:;?!)%]( |$)|['’]\w\w?( |$)|n['’]t)", "", " ".join(w.text for w in words)
    )
