"""The stage that an Analyzer or a pipe runs, for any Japanese dictionary."""

import functools
import heapq
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ..._errors import SettingError
from ...dictionary.system import SystemDictionary
from ...lattice.entry import Entry
from ...lattice.tokens import EntryTable, Tokens
from .homographs import Guess, cheapest_pieces, joined
from .model import LemmaModel
from .projection import Piece, Projector, aligned
from .reader import Reader
from .spans import SiteMaker

if TYPE_CHECKING:
    from ...analyzer import Analyzer

_MAX_JOINT_CANDIDATES = 12


class Candidate(NamedTuple):
    """One way to read a token, and its probability in its sentence."""

    lemma: str
    norm: str
    reading: str | None
    pronunciation: str | None
    lemma_reading: str | None
    goshu: str | None
    probability: float


class Stage:
    """Rewrites the entries of an Analyzer's tokens, and never their boundaries or tags."""

    def __init__(self, analyzer: "Analyzer", model: LemmaModel) -> None:
        dictionary = analyzer._dictionary
        profile = dictionary.profile
        if profile.language != "ja" or "reading" not in profile.columns:
            raise SettingError(
                f"Lemmas and readings need a Japanese dictionary with readings, which "
                f"{dictionary.name} is not. Use unidic, ipadic or juman."
            )
        self._dictionary = dictionary
        self._model = model
        self._unidic = unidic_analyzer(analyzer)
        self._is_unidic = self._unidic is analyzer
        self._reader = _reader_for(self._unidic._dictionary, model)

    def __call__(self, tokens: Tokens) -> None:
        if not (self._is_unidic and self._reader.read(tokens, True)):
            source = search(self._unidic, tokens.text)
            self._reader.read(source)
            self._projector.rewrite(tokens, source)

    def candidates(self, tokens: Tokens) -> list[list[Candidate]]:
        """Returns each token's candidates, likeliest first."""
        if self._is_unidic and not self._reader.has_foreign(tokens):
            return list(map(_merged, tokens.surfaces(), self._weighed_entries(tokens)))
        source = search(self._unidic, tokens.text)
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


def unidic_analyzer(analyzer: "Analyzer") -> "Analyzer":
    """The model reads UniDic's words, whichever dictionary the tokens are from."""
    return analyzer if analyzer._dictionary.profile.name == "unidic" else _default_analyzer()


def search(analyzer: "Analyzer", text: str) -> Tokens:
    """Returns the best path, before any stage."""
    return analyzer._lexicon.searcher.tokens(text)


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
def _default_analyzer() -> "Analyzer":
    from ...analyzer import Analyzer

    return Analyzer()


# The last few readers, so that Analyzers of one dictionary and model share the words worked out.
_readers: dict[tuple[object, ...], Reader] = {}


def make_reader(dictionary: SystemDictionary, model: LemmaModel) -> Reader:
    reader = Reader(SiteMaker(dictionary, model))

    @functools.cache
    def entry_table() -> EntryTable:
        words = dictionary.words
        return EntryTable(len(words), lambda index: dictionary.profile.entry(words.feature(index)))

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
