"""Training, the trained model, and the result of aligning."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..base.batches import count_threads
from ..base.errors import JmaError, JmaWarning, SettingError, check_choice
from ..base.kana import KANJI
from .blocks import Block, make_blocks
from .corpus import Corpus, read_corpus
from .estimation import PASSES, estimate
from .evidence import Seed, add_evidence, read_seeds
from .expectation import Counts, SideCounts, expect
from .files import write_files
from .glossary import Filters, Glossaries, Rule, Translation
from .key_index import KeyIndex
from .links import Links, choose_links, token_links
from .pairs import LANGUAGES, read_seed_dictionary
from .storage import Parameters, read_parameters, write_parameters
from .words import MAX_TOKENS, Side

_Path = str | os.PathLike[str]
_SCRIPTS = {"ja": ("Japanese", f"[ぁ-ヺ{KANJI}ｦ-ﾝ]"), "ko": ("Korean", "[가-힣]")}


class Model:
    """What `train` learned. `load` reads a saved one."""

    def __init__(self, parameters: Parameters) -> None:
        self._parameters = parameters

    @property
    def lang(self) -> str:
        return self._parameters.lang

    def save(self, path: _Path) -> None:
        write_parameters(path, self._parameters)

    def align(
        self,
        pairs: Iterable[Sequence[str]],
        *,
        pretokenized: bool = False,
        english: Any = None,
        user_dicts: Sequence[_Path] = (),
        min_count: int = 6,
        mass: float = 0.8,
        threads: int | None = None,
    ) -> "Alignment":
        """Aligns new pairs, and learns nothing from them."""
        known = self._parameters
        filters, threads = _filters(min_count, mass), count_threads(threads)
        corpus = read_corpus(
            pairs,
            known.lang,
            pretokenized=pretokenized,
            pipeline=english,
            user_dicts=user_dicts,
            threads=threads,
            source_keys=known.source_keys,
            english_keys=known.english_keys,
        )
        _warn_about(corpus)
        blocks, table = _prepare(corpus, known.seeds)
        counts = replace(
            known.counts,
            source=_padded(known.counts.source, len(corpus.source.vocabulary.key_numbers)),
            english=_padded(known.counts.english, len(corpus.english.vocabulary.key_numbers)),
            links=np.append(known.counts.links, np.float32(0))[
                KeyIndex(known.table).find_all(table)
            ],
        )
        return Alignment(
            self, corpus, choose_links(corpus, expect(counts, blocks, threads)), filters
        )


class Alignment:
    """The links and glossaries of one parallel text, and the `model` that found them."""

    def __init__(self, model: Model, corpus: Corpus, links: Links, filters: Filters) -> None:
        self.model = model
        self._corpus = corpus
        self._links = links
        self._glossaries = Glossaries(corpus, links, filters)

    @cached_property
    def links(self) -> list[list[tuple[int, int]]]:
        """For each pair, its (source token, English token), counted from 0."""
        return [[link[:2] for link in pair] for pair in token_links(self._corpus, self._links)]

    @cached_property
    def tokens(self) -> list[tuple[list[str], list[str]]]:
        """For each pair, the source and English tokens that `links` counts."""
        return list(zip(_tokens(self._corpus.source), _tokens(self._corpus.english), strict=True))

    @cached_property
    def words(self) -> list[Translation]:
        return [listing.translation for listing in self._glossaries.words]

    @cached_property
    def phrases(self) -> list[Translation]:
        return [listing.translation for listing in self._glossaries.phrases]

    @cached_property
    def rules(self) -> list[Rule]:
        return self._glossaries.rules

    def write(self, folder: str | os.PathLike[str], *, grids: int = 200) -> None:
        """Writes every output file. The page draws the first `grids` pairs."""
        if not isinstance(grids, int) or grids < 0:
            raise SettingError(f"grids must be a whole number from 0, not {grids!r}.")
        write_files(folder, self._corpus, self._links, self._glossaries, grids)


def train(
    pairs: Iterable[Sequence[str]],
    lang: str,
    *,
    method: str = "phrase",
    seeds: _Path | Iterable[Sequence[str]] = (),
    pretokenized: bool = False,
    english: Any = None,
    user_dicts: Sequence[_Path] = (),
    min_count: int = 6,
    mass: float = 0.8,
    threads: int | None = None,
) -> Alignment:
    """Learns from `pairs` of (source, English) without labels, and aligns them."""
    check_choice("lang", lang, LANGUAGES)
    check_choice("method", method, PASSES)
    filters, threads = _filters(min_count, mass), count_threads(threads)
    entries = (
        read_seed_dictionary(seeds, lang) if isinstance(seeds, str | os.PathLike) else [*seeds]
    )
    seed_keys = []
    if entries:
        dictionary = read_corpus(entries, lang, pipeline=english, user_dicts=user_dicts)
        seed_keys = read_seeds(entries, dictionary)
    corpus = read_corpus(
        pairs,
        lang,
        pretokenized=pretokenized,
        pipeline=english,
        user_dicts=user_dicts,
        threads=threads,
    )
    if not len(corpus.source.word_ids):
        raise JmaError(
            f"There is nothing to learn from: of {len(corpus.source)} pairs, {len(corpus.empty)} "
            f"have an empty side and {len(corpus.too_long)} have over {MAX_TOKENS} tokens."
        )
    _warn_about(corpus)
    blocks, table = _prepare(corpus, seed_keys)
    counts = estimate(corpus, blocks, table, method, threads)
    links = choose_links(corpus, expect(counts, blocks, threads))
    return Alignment(_model(corpus, table, counts, seed_keys), corpus, links, filters)


def load(path: _Path) -> Model:
    """Opens a model that `Model.save` or `jma align --save-model` wrote."""
    return Model(read_parameters(path))


def _tokens(side: Side) -> Iterator[list[str]]:
    for index in range(len(side)):
        yield [token for word in side.sentence(index) for token in word.tokens]


def _prepare(corpus: Corpus, seeds: Sequence[Seed]) -> tuple[list[Block], np.ndarray]:
    blocks, table = make_blocks(corpus.source, corpus.english)
    add_evidence(corpus, blocks, table, seeds)
    return blocks, table


def _model(corpus: Corpus, table: np.ndarray, counts: Counts, seeds: list[Seed]) -> Model:
    kept = np.flatnonzero(counts.links)
    kept = kept[np.argsort(table[kept])]
    return Model(
        Parameters(
            corpus.lang,
            list(corpus.source.vocabulary.key_numbers),
            list(corpus.english.vocabulary.key_numbers),
            table[kept],
            replace(counts, links=counts.links[kept]),
            seeds,
        )
    )


def _padded(counts: SideCounts, n_keys: int) -> SideCounts:
    unseen = (0, n_keys - len(counts.words))
    return replace(counts, words=np.pad(counts.words, unseen), linked=np.pad(counts.linked, unseen))


def _filters(min_count: int, mass: float) -> Filters:
    if not isinstance(min_count, int) or min_count < 1:
        raise SettingError(f"min_count must be a whole number from 1, not {min_count!r}.")
    if not isinstance(mass, int | float) or not 0 < mass <= 1:
        raise SettingError(f"mass must be above 0 and at most 1, not {mass!r}.")
    return Filters(min_count, mass)


def _warn_about(corpus: Corpus) -> None:
    reasons = [
        f"{len(pairs)} {reason} (pair {', '.join(str(k + 1) for k in pairs[:5])}"
        f"{', ...' * (len(pairs) > 5)})"
        for pairs, reason in (
            (corpus.empty, "with an empty side"),
            (corpus.too_long, f"over {MAX_TOKENS} tokens"),
        )
        if pairs
    ]
    messages = []
    if reasons:
        n_skipped = len(corpus.empty) + len(corpus.too_long)
        messages.append(
            f"No links for {n_skipped} of {len(corpus.source)} pairs: {' and '.join(reasons)}."
        )
    language, script = _SCRIPTS[corpus.lang]
    is_native = corpus.source.passes(lambda word: re.search(script, word.text) is not None)
    if is_native.sum() < 0.2 * len(is_native):
        messages.append(
            f"The source text does not look {language}. Check the language, and that the "
            "English comes second."
        )
    for message in messages:
        warnings.warn(message, JmaWarning, stacklevel=3)
