"""Trains a hybrid model, from nothing or on top of another."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from ...base.errors import JmaError, check_choice
from ...base.model_file import read_model_bytes
from ...dictionary.convert import convert
from ...dictionary.hybrid import features
from ...dictionary.hybrid.folding import fold
from ...dictionary.hybrid.model import TEMPERATURE, HybridModel, Inventory
from ...dictionary.hybrid.supplement import open_supplement
from ...dictionary.lexicon import SHIPPED_MODEL, Lexicon
from ...dictionary.source import Source, read_source
from ...dictionary.system import SystemDictionary
from ...lattice.tables import Tables
from ..corpora import Sentence
from ..crf import train
from .anchors import find_anchors
from .borrowing import borrow_nouns
from .examples import ExampleBuilder, Examples
from .inventory import choose_inventory

PARTS = ("characters", "goshu", "supplement")
MAX_CHARACTERS = 5_000_000
# How hard features are pulled toward the dictionary's costs, or the base model's, by a part of
# their template's name. The last that fits counts.
_PULLS = {"": 1.2, "role 2": 7.0, "role 3": 7.0, "pair": 1.8}
_HINT_WEIGHT = 0.5
_MIN_CURVATURE = 0.04  # a feature that the data says less about stays where it is
_MIN_COST = 15


@dataclass
class Training:
    model: HybridModel
    n_sentences: int
    n_unfit: int  # of those, how many had no path that fits their labels
    n_anchors: int


def open_base(name: str, dictionary: SystemDictionary) -> HybridModel | None:
    """Takes "shipped", "none" or a path."""
    path = {"shipped": dictionary.profile.file(SHIPPED_MODEL), "none": None}.get(name, name)
    if path is None:
        return None
    model = HybridModel.from_bytes(read_model_bytes(path), str(path))
    if name == "shipped" and not model.fits(dictionary):
        return None
    model.check_fit(dictionary, str(path))
    return model


def train_hybrid(
    dictionary: SystemDictionary,
    sentences: Iterable[Sentence],
    base: HybridModel | None = None,
    *,
    raw_text: Iterable[str] | None = None,
    lender: SystemDictionary | None = None,
    l2: float = 1.0,
    passes: int = 45,
    without: Collection[str] = (),
    threads: int = 1,
) -> Training:
    """Draws no random numbers, so the same input gives the same model."""
    for part in without:
        check_choice("part to leave out", part, PARTS)
    labelled = _labelled(sentences)
    trainer = Trainer(dictionary, labelled, base, lender, without, threads)
    examples = trainer.examples([])
    model = trainer.fit(examples, l2, passes, base)
    n_unfit, anchors = len(examples.lattices.unfit), []
    del examples
    if raw_text is not None:
        anchors = find_anchors(raw_text, labelled, trainer.plain, trainer.lexicon_of(model))
        model = trainer.fit(trainer.examples(anchors), l2, passes, model)
    return Training(model, len(labelled), n_unfit, len(anchors))


def _labelled(sentences: Iterable[Sentence]) -> list[Sentence]:
    labelled, n_characters = [], 0
    for sentence in sentences:
        labels = sentence.words, sentence.rubies, sentence.boundaries, sentence.no_boundaries
        if any(labels) and sentence.text.strip():
            labelled.append(sentence)
            n_characters += len(sentence.text)
        if n_characters > MAX_CHARACTERS:
            raise JmaError(f"Training takes at most {MAX_CHARACTERS:,} characters. Give it fewer.")
    if not labelled:
        raise JmaError("There is nothing to train on: no sentence has a word, boundary or ruby.")
    return labelled


class Trainer:
    """Holds a model's inventory and its corpus's lattices, through any number of rounds."""

    def __init__(
        self,
        dictionary: SystemDictionary,
        sentences: list[Sentence],
        base: HybridModel | None = None,
        lender: SystemDictionary | None = None,
        without: Collection[str] = (),
        threads: int = 1,
        least_marginal: float = 0.0,
    ) -> None:
        """`least_marginal` speeds up a large corpus. A few corrections do not bear it: once the
        path that they correct is left out, the weights slide back to the base's."""
        self.dictionary, self.sentences, self.base = dictionary, sentences, base
        self.without, self.threads, self.least_marginal = without, threads, least_marginal
        has_supplement = "supplement" not in without and (
            base.inventory.has_supplement if base else open_supplement(dictionary) is not None
        )
        self.inventory = Inventory(has_supplement=has_supplement)
        self.plain = self.lexicon_of(self._blank_model())
        self.inventory, blocks_of_words = choose_inventory(
            sentences, self.plain, base.inventory if base else None, "characters" not in without
        )
        self.inventory.has_supplement = has_supplement
        if lender is not None:
            borrowed = borrow_nouns(lender, sentences, self.plain, self.inventory.words)
            self.inventory.words += borrowed
        source = read_source(dictionary, True)
        described = fold(self._blank_model(), source, dictionary)
        self._builder = ExampleBuilder(self._converted(source), source, described, blocks_of_words)
        self._builder.add(sentences)

    def _converted(self, source: Source) -> Lexicon:
        return Lexicon(self.dictionary, Tables(*convert(source, self.dictionary.encoding)))

    def _blank_model(self) -> HybridModel:
        dictionary, none = self.dictionary, np.zeros(0, np.uint64)
        name = f"{dictionary.profile.name} ({len(dictionary.words):,} words)"
        return HybridModel(name, dictionary.matrix_fingerprint, self.inventory, none, none, none)

    def lexicon_of(self, model: HybridModel) -> Lexicon:
        source = read_source(self.dictionary, True)
        fold(model, source, self.dictionary)
        return self._converted(source)

    def examples(self, hints: list[Sentence]) -> Examples:
        """Adds sentences that count for less than the corpus's, and returns all so far."""
        self._builder.add(hints)
        examples = self._builder.examples()
        examples.lattices.sentence_weights[len(self.sentences) :] = _HINT_WEIGHT
        return examples

    def fit(
        self, examples: Examples, l2: float, passes: int, start: HybridModel | None
    ) -> HybridModel:
        centre, first_weights = (
            -(model or self._blank_model()).costs_of(examples.keys) / TEMPERATURE
            for model in (self.base, start)
        )
        pulls = [
            np.inf
            if "goshu" in self.without and "goshu" in template
            else l2 * [pull for part, pull in _PULLS.items() if part in template][-1]
            for template in features.TEMPLATES
        ]
        strengths = np.array(pulls)[features.templates_of(examples.keys)]
        strengths[examples.lattices.curvature(centre, self.threads) < _MIN_CURVATURE] = np.inf
        trained = train(
            examples.lattices,
            l2=strengths,
            start=first_weights,
            centre=centre,
            max_passes=passes,
            least_marginal=self.least_marginal,
            threads=self.threads,
        )
        return self._to_model(examples, trained.weights)

    def averaged(self, models: list[HybridModel], least_cost: int) -> HybridModel:
        """Evens out what each round overcorrects, and drops the costs below `least_cost`."""
        keys = np.unique(np.concatenate([model.keys for model in models]))
        costs = np.mean([model.costs_of(keys) for model in models], 0)
        ngrams = np.unique(np.concatenate([model.ngrams for model in models]))
        is_trigram = ngrams >= 1 << 2 * features.GRAM_BITS
        by_length = {2: ngrams[~is_trigram], 3: ngrams[is_trigram]}
        return self._model_of(keys, costs, by_length, least_cost)

    def _to_model(self, examples: Examples, weights: np.ndarray) -> HybridModel:
        return self._model_of(examples.keys, -weights * TEMPERATURE, examples.ngrams, _MIN_COST)

    def _model_of(
        self, keys: np.ndarray, costs: np.ndarray, seen: dict[int, np.ndarray], least_cost: int
    ) -> HybridModel:
        """`seen` has the n-grams that the keys may be of, by length."""
        model, base = self._blank_model(), self.base
        costs = costs.round().clip(-0x7FFF, 0x7FFF)
        if base is not None:
            keys, costs = np.append(keys, base.keys), np.append(costs, base.costs)
        keys, firsts = np.unique(keys, return_index=True)
        costs = costs[firsts]
        is_kept = np.abs(costs) >= np.where(features.is_multiplier(keys), 1, least_cost)
        model.keys, model.costs = keys[is_kept], costs[is_kept].astype(np.int16)
        slots = [("boundary", slot) for slot in range(3)] + [("role", role) for role in range(4)]
        ngrams = [] if base is None else [base.ngrams]
        for n in 2, 3:
            grams = seen[n]
            found = [
                model.costs_of(features.ngram_keys(place, n, at, grams)) for place, at in slots
            ]
            ngrams.append(grams[np.any(found, 0)])
        model.ngrams = np.unique(np.concatenate(ngrams))
        return model
