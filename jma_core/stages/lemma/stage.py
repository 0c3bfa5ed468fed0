"""The stage that an Analyzer or a pipe runs, for any Japanese dictionary."""

import functools
import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...base.errors import SettingError
from ...dictionary.lexicon import Lexicon, open_lexicon
from ...dictionary.system import SystemDictionary, open_dictionary
from ...lattice.entries import EntryTable
from ...lattice.entry import Entry
from ...lattice.tokens import Tokens
from .homographs import Guess, cheapest_pieces, joined
from .model import LemmaModel
from .projection import Piece, Projector, aligned
from .reader import Reader
from .spans import SiteMaker

_MAX_JOINT_CANDIDATES = 12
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

    def __init__(self, lexicon: Lexicon, search: Search, model: LemmaModel) -> None:
        dictionary = lexicon.dictionary
        profile = dictionary.profile
        if profile.language != "ja" or "reading" not in profile.columns:
            raise SettingError(
                f"Lemmas and readings need a Japanese dictionary with readings, which "
                f"{dictionary.name} is not. Use unidic, ipadic or juman."
            )
        self._dictionary = dictionary
        self._model = model
        unidic, self._search = unidic_side(lexicon, search)
        self._is_unidic = unidic is lexicon
        self._reader = _reader_for(unidic.dictionary, model)

    def __call__(self, tokens: Tokens) -> None:
        if not (self._is_unidic and self._reader.read(tokens, True)):
            source = self._search(tokens.text)
            self._reader.read(source)
            self._projector.rewrite(tokens, source)

    def candidates(self, tokens: Tokens) -> list[list[Candidate]]:
        """Returns each token's candidates, likeliest first."""
        if self._is_unidic and not self._reader.has_foreign(tokens):
            return list(map(_merged, tokens.surfaces(), self._weighed_entries(tokens)))
        source = self._search(tokens.text)
        weighed = self._weighed_entries(source)
        projected: list[list[tuple[Entry, float]]] = [[] for _ in range(len(tokens))]
        for first, run, source_first, pieces in aligned(tokens, source):
            joint: list[tuple[float, list[Piece]]] = [(1.0, [])]
            for index, (surface, _) in enumerate(pieces, source_first):
                longer = (
                    (p * q, [*before, (surface, entry)])
                    for p, before in joint
                    for entry, q in weighed[index]
                )
                joint = heapq.nlargest(_MAX_JOINT_CANDIDATES, longer, key=lambda item: item[0])
            for probability, chosen in joint:
                for index, entry in enumerate(self._projector.project(run, chosen), first):
                    projected[index].append((entry, probability))
        return [
            _merged(surface, projected[index] or [(tokens[index][2], 1.0)])
            for index, surface in enumerate(tokens.surfaces())
        ]

    def _weighed_entries(self, tokens: Tokens) -> list[list[tuple[Entry, float]]]:
        chain = self._reader.chain(tokens)
        weighed: list[list[tuple[Entry, float]]] = [[] for _ in range(len(tokens))]
        for (first, _, site, at), p in zip(chain.node_list(), chain.probabilities(), strict=True):
            for index, entry in enumerate(site.choices[at].entries, first):
                weighed[index].append((entry if site.rewrites else tokens[index][2], p))
        return weighed

    @functools.cached_property
    def _projector(self) -> Projector:
        unidic = self._reader.maker
        return Projector(
            unidic if self._is_unidic else SiteMaker(self._dictionary, self._model), unidic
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


# The last few readers, so that Analyzers of one dictionary and model share the words worked out.
_readers: dict[tuple[object, ...], Reader] = {}


def make_reader(dictionary: SystemDictionary, model: LemmaModel) -> Reader:
    reader = Reader(SiteMaker(dictionary, model))

    @functools.cache
    def entry_table() -> EntryTable:
        return open_lexicon(dictionary, True).entries

    def compose(surface: str) -> Guess | None:
        path = cheapest_pieces(dictionary, surface)
        if not path:
            return None
        table = entry_table()
        pieces = Tokens(surface, table, [(start, end, table[index]) for start, end, index in path])
        reader.read(pieces)
        entries = [pieces[index][2] for index in range(len(pieces))]
        return joined(entries) if all(entry.reading is not None for entry in entries) else None

    reader.maker.compose = compose
    return reader


def _reader_for(dictionary: SystemDictionary, model: LemmaModel) -> Reader:
    key = (dictionary.folder, repr(dictionary.file_stamps), model)
    reader = _readers.get(key)
    if reader is None:
        for old in list(_readers)[:-1]:
            _readers.pop(old, None)
        reader = _readers[key] = make_reader(dictionary, model)
    return reader
