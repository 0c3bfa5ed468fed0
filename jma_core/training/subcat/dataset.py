"""Training examples as arrays, sorted by verb."""

import functools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...subcat.grammar import N_PARTICLES, particle_id
from ...subcat.thesaurus import Thesaurus
from ...subcat.traits import NounTraits, VerbTraits, describe_noun, describe_verb

Example = tuple[str, tuple[tuple[str, str], ...]]


@dataclass
class Dataset:
    """Distinct examples. Example k has the cases offsets[k]:offsets[k + 1], by rising particle.

    Sources are kept apart, because text mined from novels has other nouns, and fewer cases a
    verb, than a treebank. Source 0 is the one that the model is to resemble.
    """

    verbs: list[VerbTraits]
    nouns: list[NounTraits]
    n_sources: int
    verb_ids: np.ndarray  # of each example, as are the next three
    sources: np.ndarray
    counts: np.ndarray
    particle_sets: np.ndarray
    offsets: np.ndarray
    particles: np.ndarray  # of each case, as is the next
    noun_ids: np.ndarray

    @classmethod
    def of(cls, sources: Sequence[Mapping[Example, int]], thesaurus: Thesaurus) -> "Dataset":
        verbs: dict[str, tuple[int, VerbTraits]] = {}
        nouns: dict[str, tuple[int, NounTraits]] = {}

        @functools.cache
        def verb_id(verb: str) -> int:
            described = describe_verb(thesaurus, verb)
            return verbs.setdefault(described.name, (len(verbs), described))[0]

        @functools.cache
        def case_ids(case: tuple[str, str]) -> tuple[int, int]:
            return particle_id(case[0]), noun_id(case[1])

        @functools.cache
        def noun_id(noun: str) -> int:
            described = describe_noun(thesaurus, noun)
            return nouns.setdefault(described.name, (len(nouns), described))[0]

        counted: Counter[tuple[int, int, tuple[tuple[int, int], ...]]] = Counter()
        for source, examples in enumerate(sources):
            for (verb, cases), count in examples.items():
                # Of two phrases with one particle, the nearer stays.
                by_particle = dict(map(case_ids, cases))
                counted[verb_id(verb), source, tuple(sorted(by_particle.items()))] += count
        keys = list(counted)
        verb_ids, source_ids = _column(key[0] for key in keys), _column(key[1] for key in keys)
        counts = _column(counted.values())
        order = np.lexsort((-counts, source_ids, verb_ids))
        cases_of = [keys[index][2] for index in order.tolist()]
        sizes = _column(map(len, cases_of))
        particles = _column(particle for cases in cases_of for particle, _ in cases)
        owners = np.repeat(np.arange(len(keys)), sizes)
        return cls(
            verbs=[described for _, described in verbs.values()],
            nouns=[described for _, described in nouns.values()],
            n_sources=len(sources),
            verb_ids=verb_ids[order],
            sources=source_ids[order],
            counts=counts[order],
            particle_sets=np.bincount(owners, 1 << particles, len(keys)).astype(np.int64),
            offsets=np.r_[0, np.cumsum(sizes)],
            particles=particles,
            noun_ids=_column(noun for cases in cases_of for _, noun in cases),
        )

    def for_cases(self, values: np.ndarray) -> np.ndarray:
        """Repeats each example's value for each of its cases."""
        return np.repeat(values, np.diff(self.offsets))

    def noun_counts(self, source_weights: Sequence[float]) -> np.ndarray:
        """A row for each noun, and a column for each particle."""
        weights = self.for_cases(self.counts * np.asarray(source_weights)[self.sources])
        cells = self.noun_ids * N_PARTICLES + self.particles
        return np.bincount(cells, weights, len(self.nouns) * N_PARTICLES).reshape(-1, N_PARTICLES)

    @functools.cached_property
    def verb_offsets(self) -> np.ndarray:
        return np.searchsorted(self.verb_ids, np.arange(len(self.verbs) + 1))

    @functools.cached_property
    def verb_counts(self) -> np.ndarray:
        return np.bincount(self.verb_ids, self.counts, len(self.verbs)).astype(np.int64)


def _column(values: Iterable[int]) -> np.ndarray:
    return np.fromiter(values, np.int64)


def common_traits(
    traits: Sequence[Sequence[str]], counts: np.ndarray, min_count: int
) -> tuple[list[str], list[list[int]]]:
    """The traits of at least `min_count` examples, and each item's share of them, as ids."""
    totals: Counter[str] = Counter()
    for names, count in zip(traits, counts.tolist(), strict=True):
        for name in names:
            totals[name] += count
    kept = sorted(name for name, total in totals.items() if total >= min_count)
    ids = {name: index for index, name in enumerate(kept)}
    return kept, [[ids[name] for name in names if name in ids] for names in traits]
