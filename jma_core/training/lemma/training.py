"""Trains a lemma model. docs/rebuilding.md describes the data and the method."""

import dataclasses
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...base.errors import JmaError
from ...base.kana import is_kana
from ...base.progress import progress
from ...stages.lemma.chain import Chain
from ...stages.lemma.choices import Alternatives
from ...stages.lemma.model import LemmaModel
from ...stages.lemma.reader import Reader
from ...stages.lemma.stage import unidic_side
from ..corpora import Ruby, Sentence
from ..crf import train as train_crf
from .examples import Examples, Family, Source
from .labels import Labels, Node
from .respelling import respell

if TYPE_CHECKING:
    from ...engine.analyzer import Analyzer

# By Family: bias, trait, neighbour, near, far, shared, edge, skew.
_L2 = (0.1, 0.3, 1.0, 0.2, 1.2, 1.5, 2.0, 0.002)
_LEAST_SUPPORT = (0.0, 0.0, 0.9, 0.9, 0.9, 1.5, 0.0, 0.0)
_SMALLEST_WEIGHT = 0.04
# A few examples should not move what all words share as far as what one word knows.
_OF_ONE_WORD = (Family.BIAS, Family.NEIGHBOUR, Family.NEAR, Family.FAR, Family.SKEW)
_SHARED_STIFFNESS = 20
_PLAIN = Source()
_COMPOUND = Source(0.5, "compounds", is_fragment=True)
# Examples of each reading, at most.
_MOST_RUBIES = 50
_MOST_RESPELLED = 120
_MOST_AS_READ = 250
_SURE = 0.7
_MOST_REMEMBERED_BYTES = 1 << 29
_N_RESPELLED_SKEWED_SENTENCES = 100_000


class Corpus(NamedTuple):
    sentences: Sequence[Sentence]
    weight: float = 1.0


class Trainer:
    """Gathers examples, and fits weights that stay near the base model's where they say nothing."""

    def __init__(self, analyzer: "Analyzer", base: LemmaModel) -> None:
        engine = analyzer.engine
        self._lexicon, self._search = unidic_side(engine.system_lexicon, engine.search)
        self.base = base
        self.reader = Reader(self._lexicon, base.tables, most_bytes=_MOST_REMEMBERED_BYTES)
        self.n_missed = 0  # labelled words whose reading is no candidate
        self.clear()

    def clear(self) -> None:
        self.examples = Examples(self._lexicon.dictionary.matrix)

    def add(
        self,
        sentence: Sentence,
        source: Source = _PLAIN,
        only_at: Sequence[int] | None = None,
    ) -> None:
        """Adds each stretch that the labels say something of, or those at some characters."""
        tokens = self._search(sentence.text)
        chain = self.reader.chain(tokens, with_phrases=not source.is_fragment)
        nodes = chain.node_list()
        labels = Labels(sentence, tokens, nodes)
        if not source.skew:
            self.n_missed += len({segment.first for segment in labels.missed})
        for stretch in chain.stretches():
            if all(labels.fits[index] for index in stretch):
                continue
            start, end = tokens[nodes[stretch[0]][0]][0], tokens[nodes[stretch[-1]][1] - 1][1]
            if only_at is None or any(start <= at < end for at in only_at):
                self.examples.add(chain, nodes, stretch, labels.fits, source)

    def add_skewed(self, sentences: Sequence[Sentence], source: Source) -> None:
        """Learns contexts from rubies, but not how common each reading is."""
        readings: dict[str, Counter[str]] = defaultdict(Counter)
        for sentence in sentences:
            for start, end, reading in sentence.rubies:
                readings[sentence.text[start:end]][reading] += 1
        contested = {
            spelling
            for spelling, counts in readings.items()
            if sum(count > 1 for count in counts.values()) > 1
        }
        taken: Counter[tuple[str, str]] = Counter()
        with progress("Reading rubies", len(sentences)) as advance:
            for sentence in _shuffled(sentences):
                wanted = []
                for start, end, reading in sentence.rubies:
                    spelling = sentence.text[start:end]
                    if spelling in contested and taken[spelling, reading] < _MOST_RUBIES:
                        taken[spelling, reading] += 1
                        wanted.append(start)
                if wanted:
                    near = [
                        r for r in sentence.rubies if any(abs(r.start - at) < 6 for at in wanted)
                    ]
                    self.add(Sentence(sentence.text, rubies=near), source, wanted)
                elif sentence.words:
                    self.add(sentence, source)
                advance()

    def add_respelled(
        self, texts: Iterable[str], source: Source = _PLAIN, limit: int = _MOST_RESPELLED
    ) -> None:
        analysed = (self._search(text) for text in texts)
        for word in respell(self._lexicon.dictionary, analysed, limit):
            tokens = self._search(word.text)
            chain = self.reader.chain(tokens)
            nodes = chain.node_list()
            for first, stop, among, at in nodes:
                choice = among.choices[at]
                is_labelled = choice.label and stop == first + 1
                is_right = is_labelled and word.is_read_by(choice.entries[0])
                if is_right and tokens[first][:2] == (word.start, word.end):
                    self._add_label(chain, nodes, first, among, choice.label, source)
                    break

    def add_kana_as_read(self, texts: Iterable[str]) -> None:
        """Labels words written in kana where the dictionary's costs leave no doubt.

        Respelled words never show a use that is always in kana, such as the つい of について.
        """
        taken: Counter[tuple[str, str]] = Counter()
        for text in texts:
            chain = self.reader.chain(self._search(text))
            nodes = chain.node_list()
            for (first, _, among, at), p in zip(nodes, chain.probabilities(), strict=True):
                label = among.choices[at].label
                is_sure = label and p > _SURE and is_kana(among.name)
                if is_sure and taken[among.name, label] < _MOST_AS_READ:
                    taken[among.name, label] += 1
                    self._add_label(chain, nodes, first, among, label, _PLAIN)

    def _add_label(
        self,
        chain: Chain,
        nodes: list[Node],
        token: int,
        among: Alternatives,
        label: str,
        source: Source,
    ) -> None:
        fits = [
            not first <= token < stop or own is among and among.choices[at].label == label
            for first, stop, own, at in nodes
        ]
        for stretch in chain.stretches():
            if not all(fits[index] for index in stretch):
                self.examples.add(chain, nodes, stretch, fits, source)

    def add_compounds(self) -> None:
        """Learns how words join from the listed compounds, each read as if it were not listed."""
        words = self._lexicon.dictionary.words
        for spelling, listings in self.base.phrases.items():
            is_compound = len(spelling) > 2 and not re.search("[はがをにのともで]", spelling)
            if is_compound and not words.lookup(spelling):
                ruby = Ruby(0, len(spelling), listings[0].reading)
                self.add(Sentence(spelling, rubies=[ruby]), _COMPOUND)

    def fit(self, max_passes: int = 40) -> LemmaModel:
        if not self.examples:
            raise JmaError(
                "There is nothing to train on: no label chooses among a word's readings or lemmas."
            )
        lattices, keys, families = self.examples.lattices(_LEAST_SUPPORT, self.base.keys)
        l2 = np.array(_L2)[families]
        if len(self.base.keys):
            l2[~np.isin(families, _OF_ONE_WORD)] *= _SHARED_STIFFNESS
        trained = train_crf(
            lattices,
            l2=l2,
            centre=self.base.weights_of(keys),
            max_passes=max_passes,
            description="Training lemmas",
        )
        is_kept = families != Family.SKEW
        return with_weights(self.base, keys[is_kept], trained.weights[is_kept], _SMALLEST_WEIGHT)

    def step(self, model: LemmaModel, learn_rate: float) -> tuple[LemmaModel, float]:
        """Takes one step down the examples' gradient. Returns the new model, and the loss."""
        if not self.examples:
            return model, 0.0
        lattices, keys, families = self.examples.lattices(_LEAST_SUPPORT, model.keys)
        weights = model.weights_of(keys)
        loss, gradient = lattices.loss_and_gradient(weights)
        change = learn_rate * np.clip(gradient, -1, 1) / np.maximum(_L2, 0.5)[families]
        weights -= np.where(np.isin(families, _OF_ONE_WORD), change, change / _SHARED_STIFFNESS)
        return with_weights(model, keys, weights, 1e-4), loss


def gather(
    trainer: Trainer, corpora: Sequence[Corpus], skewed: Sequence[Corpus], from_scratch: bool
) -> None:
    """Gives a trainer its examples. A new model also learns what needs no labels."""
    with progress("Reading labels", sum(len(corpus.sentences) for corpus in corpora)) as advance:
        for sentences, weight in corpora:
            for sentence in sentences:
                trainer.add(sentence, Source(weight))
                advance()
    for number, (sentences, weight) in enumerate(skewed):
        trainer.add_skewed(sentences, Source(weight, f"skewed {number}"))
    if from_scratch:
        texts = [sentence.text for corpus in corpora for sentence in corpus.sentences]
        others = _shuffled([sentence for corpus in skewed for sentence in corpus.sentences])
        with progress("Making labels from plain text and compounds"):
            trainer.add_kana_as_read(texts)
            trainer.add_respelled(texts, Source(1.0, "respelled"), _MOST_RESPELLED)
            trainer.add_respelled(
                (sentence.text for sentence in others[:_N_RESPELLED_SKEWED_SENTENCES]),
                Source(0.3, "skewed respelled"),
                _MOST_RESPELLED,
            )
            trainer.add_compounds()


def with_weights(
    model: LemmaModel, keys: np.ndarray, weights: np.ndarray, smallest: float
) -> LemmaModel:
    """Sets some weights, and drops those of them that are nearly 0."""
    keys, first = np.unique(keys, return_index=True)
    weights = np.where(np.abs(weights[first]) < smallest, 0.0, weights[first])
    at = np.searchsorted(model.keys, keys)
    is_old = at < len(model.keys)
    is_old[is_old] = model.keys[at[is_old]] == keys[is_old]
    merged = model.weights.copy()
    merged[at[is_old]] = weights[is_old]
    merged = np.insert(merged, at[~is_old], weights[~is_old])
    merged_keys = np.insert(model.keys, at[~is_old], keys[~is_old])
    return dataclasses.replace(model, keys=merged_keys[merged != 0], weights=merged[merged != 0])


def _shuffled(sentences: Sequence[Sentence]) -> list[Sentence]:
    return random.Random(0).sample(sentences, len(sentences))
