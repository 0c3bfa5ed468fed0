"""The stage that an Analyzer or a pipe runs, for any Japanese dictionary."""

import functools
import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable
from importlib.machinery import EXTENSION_SUFFIXES
from typing import Any, NamedTuple

from ...base.errors import SettingError
from ...dictionary import entries
from ...dictionary.binary import checksum
from ...dictionary.cache import cached
from ...dictionary.lexicon import Lexicon, open_lexicon
from ...dictionary.system import open_dictionary
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from ..spelling import SpellingStage
from . import words
from .data_files import DATA
from .lists import lists_stamp
from .model_file import Model, ModelFile
from .projection import Projector, aligned
from .reader import Reader

_MAX_JOINT_CANDIDATES = 12
_MOST_BYTES = 18 << 20  # for the numbers, phrases and unlisted words that have been read
Search = Callable[[str], Tokens]


class Candidate(NamedTuple):
    """One way to read a token, and its probability in its sentence."""

    lemma: str
    norm: str
    reading: str | None
    pronunciation: str | None
    lemma_reading: str | None
    goshu: str | None
    probability: float


class LemmaStage:
    """Rewrites the entries of a lexicon's tokens, and never their boundaries or tags."""

    def __init__(self, lexicon: Lexicon, search: Search, model: Model) -> None:
        dictionary = lexicon.dictionary
        profile = dictionary.profile
        if profile.language != "ja" or "reading" not in profile.columns:
            raise SettingError(
                f"Lemmas and readings need a Japanese dictionary with readings, which "
                f"{dictionary.name} is not. Use unidic, ipadic or juman."
            )
        self._lexicon, self._tables = lexicon, model.tables
        self._unidic, self._search = unidic_side(lexicon, search)
        self._spelling = SpellingStage(lexicon) if lexicon.accurate else None
        self._is_unidic = self._unidic is lexicon
        # With another dictionary, the projector needs its share of the memory.
        most_bytes = _MOST_BYTES if self._is_unidic else _MOST_BYTES // 3
        stored = _stored_words(self._unidic, model)
        self._reader = Reader(self._unidic, model.tables, stored, most_bytes)

    def __call__(self, tokens: Tokens) -> None:
        if not (self._is_unidic and self._reader.read(tokens, True)):
            source = self._search(tokens.text)
            self._reader.read(source)
            self._projector.rewrite(tokens, source)
        if self._spelling is not None:
            self._spelling(tokens)  # another entry may bring a norm in wide letters

    def candidates(self, tokens: Tokens) -> list[list[Candidate]]:
        """Returns each token's candidates, likeliest first."""
        if self._is_unidic and not self._reader.has_foreign(tokens):
            return list(map(_merged, tokens.surfaces(), self._weighed_entries(tokens)))
        source = self._search(tokens.text)
        weighed = self._weighed_entries(source)
        projected: list[list[tuple[Entry, float]]] = [[] for _ in range(len(tokens))]
        for first, stop, source_first, source_stop in aligned(tokens, source):
            joint: list[tuple[float, list[tuple[int, int, Entry]]]] = [(1.0, [])]
            for index in range(source_first, source_stop):
                longer = (
                    (p * q, [*before, (*source[index][:2], entry)])
                    for p, before in joint
                    for entry, q in weighed[index]
                )
                joint = heapq.nlargest(_MAX_JOINT_CANDIDATES, longer, key=lambda item: item[0])
            for probability, chosen in joint:
                run = Tokens(tokens.text, tokens.entries, [tokens[at] for at in range(first, stop)])
                self._projector.rewrite(run, Tokens(source.text, source.entries, chosen))
                for index, (_, _, entry) in enumerate(run, first):
                    projected[index].append((entry, probability))
        return [
            _merged(surface, projected[index] or [(tokens[index][2], 1.0)])
            for index, surface in enumerate(tokens.surfaces())
        ]

    def _weighed_entries(self, tokens: Tokens) -> list[list[tuple[Entry, float]]]:
        chain = self._reader.chain(tokens)
        weighed: list[list[tuple[Entry, float]]] = [[] for _ in range(len(tokens))]
        for (first, _, among, at), p in zip(chain.node_list(), chain.probabilities(), strict=True):
            for index, entry in enumerate(among.choices[at].entries, first):
                weighed[index].append((entry if among.rewrites else tokens[index][2], p))
        return weighed

    @functools.cached_property
    def _projector(self) -> Projector:
        if self._is_unidic:
            own = Reader(self._unidic, self._tables)
            return Projector(own, own)
        return Projector(
            *(words.WordMaker(each, self._tables) for each in (self._lexicon, self._unidic))
        )


def unidic_side(lexicon: Lexicon, search: Search) -> tuple[Lexicon, Search]:
    """The model reads UniDic's words, whichever dictionary the tokens are from."""
    if lexicon.dictionary.profile.name == "unidic":
        return lexicon, search
    return _default_lexicon(), _default_lexicon().searcher.tokens


def _merged(surface: str, weighed: Iterable[tuple[Entry, float]]) -> list[Candidate]:
    sums: dict[Candidate, float] = defaultdict(float)
    for entry, probability in weighed:
        lemma, norm = entry.lemma or surface, entry.norm or surface
        readings = entry.reading, entry.pronunciation, entry.lemma_reading
        sums[Candidate(lemma, norm, *readings, entry.goshu, 0.0)] += probability
    total = sum(sums.values()) or 1.0
    return [
        candidate._replace(probability=sums[candidate] / total)
        for candidate in sorted(sums, key=sums.__getitem__, reverse=True)
    ]


@functools.cache
def _default_lexicon() -> Lexicon:
    return open_lexicon(open_dictionary("unidic"), True)


def _stored_words(lexicon: Lexicon, model: Model) -> dict[str, Any] | None:
    """A model in training, a small one or a small dictionary is not worth converting."""
    dictionary = lexicon.dictionary
    if not (isinstance(model, ModelFile) and model.is_cached) or dictionary.is_small:
        return None

    def convert() -> tuple[dict[str, Any], dict[str, Any]]:
        from .stored_words import convert_words

        return convert_words(words.WordMaker(lexicon, model.tables)), {}

    rules = [checksum(path.read_bytes()) for path in sorted(DATA.glob("*.tsv"))]
    code = [
        path.stat().st_mtime_ns for path in sorted(DATA.parent.glob(f"*{EXTENSION_SUFFIXES[0]}"))
    ]
    stamp = [*dictionary.file_stamps, dictionary.profile.checksum, entries.VERSION, rules, code]
    stamp += lists_stamp()
    origin = [str(dictionary.folder), model.checksum]
    return cached("lemma-words", origin, stamp, convert)[0]
