"""The trained model, as users see it."""

import functools
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..base.atomic import write_atomically
from ..base.errors import JmaError, SettingError, check_choice
from ..base.model_file import model_from_bytes, model_to_bytes, read_model_bytes
from .attach import Attacher
from .frames import SLOT_SHIFT
from .grammar import PARTICLES, particle_id
from .hidden_cases import HiddenCases
from .parameters import PARTICLE_MASK, Parameters
from .scorer import Scorer
from .thesaurus import Thesaurus
from .traits import describe_verb

Cases = Mapping[str, str] | Iterable[tuple[str, str]]
Parse = Iterable[tuple[str, Cases]]

_FORMAT_KIND = "subcat"
FORMAT_VERSION = 2
_SHIPPED = Path(__file__).with_name("data") / "subcat.model"
_METHODS = ("product", "covering")
_PARTICLE_NAMES = (*PARTICLES, "その他")


class Feature(NamedTuple):
    """A frame that was selected for a verb."""

    classes: dict[str, str]  # by particle: a class path, one word, or "*" for any noun
    weight: float
    n_examples: int
    nouns: dict[str, tuple[str, ...]]  # by particle: some that it was seen with


class Model:
    """p(cases | verb). `load` and `train` make one. It may be shared between threads."""

    __module__ = "jma_core.subcat"

    def __init__(self, content: dict[str, Any], stored: bytes | None = None) -> None:
        self._parameters = Parameters(content)
        self._scorer = Scorer(self._parameters)
        self._attacher = Attacher(content["attacher"].astype(np.float32))
        self._stored = stored
        if self._parameters.version > 1:
            _ = self._hidden_cases  # so that damage is reported now

    @functools.cached_property
    def _hidden_cases(self) -> HiddenCases:
        return HiddenCases(self._hidden_weights.astype(np.float32), self._scorer)

    @property
    def _hidden_weights(self) -> np.ndarray:
        """Version 1 has no weights for them, and the shipped ones suit any model."""
        owner = self if self._parameters.version > 1 else load()
        return owner._parameters.content["hidden_cases"]

    @property
    def kind(self) -> str:
        return self._parameters.content["kind"]

    @property
    def alpha(self) -> float | None:
        """The threshold of independence, which only the independent-frame model has."""
        return self._parameters.alpha if self.kind == "independent-frame" else None

    @property
    def thesaurus(self) -> Thesaurus:
        return self._parameters.thesaurus

    def __repr__(self) -> str:
        n_verbs, n_features = len(self._parameters.verb_counts), len(self._parameters.feature_slots)
        return f"<subcat.Model {self.kind}: {n_verbs:,} verbs, {n_features:,} features>"

    def log_prob(self, verb: str, cases: Cases) -> float:
        """The natural log of the probability that the verb has just these particles and nouns."""
        return self._score(verb, cases)[0]

    def covers(self, verb: str, cases: Cases) -> bool:
        """Whether each case has a selected feature with its particle and a class of its noun."""
        return self._score(verb, cases)[1]

    def rank(self, parses: Iterable[Parse], method: str = "product") -> list[int]:
        """Returns the parses' indices, best first. Equals keep their order.

        "product" multiplies the verbs' probabilities. "covering" goes by the number of covered
        verbs, then by their product, and then by the product of the rest.
        """
        check_choice("method", method, _METHODS)
        keys = [self._merit(parse, method) for parse in parses]
        return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)

    def count(self, verb: str) -> int:
        """The number of training examples of the verb."""
        verb_id = self._verb_id(verb)
        return 0 if verb_id is None else int(self._parameters.verb_counts[verb_id])

    def frames(self, verb: str) -> list[Feature]:
        """The verb's features: those that tell how it is used, and then those that adjust them.

        The most telling come first. A rare verb may have none.
        """
        verb_id = self._verb_id(verb)
        if verb_id is None:
            return []
        first, stop = self._parameters.feature_offsets[verb_id : verb_id + 2]
        return [self._feature(index) for index in range(first, stop)]

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self._to_bytes())

    def _verb_id(self, verb: str) -> int | None:
        _check_text("verb", verb)
        return self._parameters.verb_id(describe_verb(self.thesaurus, verb).name)

    def _n_telling(self, verb: str) -> int:
        verb_id = self._verb_id(verb)
        return 0 if verb_id is None else int(self._parameters.n_telling[verb_id])

    def _feature(self, index: int) -> Feature:
        stored = self._parameters
        classes, nouns = {}, {}
        for place, slot in enumerate(stored.feature_slots[index].tolist()):
            if slot >= 0:
                particle = _PARTICLE_NAMES[slot & PARTICLE_MASK]
                classes[particle] = stored.class_labels[slot >> SLOT_SHIFT]
                nouns[particle] = stored.example_nouns(index, place)
        weight, count = stored.feature_weights[index], stored.feature_counts[index]
        return Feature(classes, float(weight), int(count), nouns)

    def _score(self, verb: str, cases: Cases) -> tuple[float, bool]:
        numbered = [(particle_id(particle), noun) for particle, noun in checked(verb, cases)]
        return self._scorer.score(str(verb), numbered)

    def _merit(self, parse: Parse, method: str) -> tuple[float, ...]:
        scores = [self._score(*example) for example in pairs_of(parse, "A parse", "verb, cases")]
        if method == "product":
            return (math.fsum(score for score, _ in scores),)
        covered = [score for score, is_covered in scores if is_covered]
        rest = [score for score, is_covered in scores if not is_covered]
        return len(covered), math.fsum(covered), math.fsum(rest)

    def _to_bytes(self) -> bytes:
        if self._stored is None:
            self._stored = model_to_bytes(_FORMAT_KIND, FORMAT_VERSION, self._parameters.content)
        return self._stored

    def __reduce__(self) -> tuple[Any, ...]:
        return model_of_bytes, (self._to_bytes(), "The pickled model")


def _check_text(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise SettingError(f"A {name} is a string, not {type(value).__name__}.")


def pairs_of(items: Any, name: str, parts: str) -> list[tuple[Any, Any]]:
    if isinstance(items, Mapping):
        return list(items.items())
    if isinstance(items, Iterable) and not isinstance(items, str):
        pairs = list(items)
        if all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
            return pairs
    raise SettingError(f"{name} must be a list of ({parts}), or a dict, not {items!r:.60}.")


def checked(verb: str, cases: Cases) -> tuple[tuple[str, str], ...]:
    _check_text("verb", verb)
    pairs = pairs_of(cases, "The cases", "particle, noun")
    for particle, noun in pairs:
        _check_text("particle", particle)
        _check_text("noun", noun)
    return tuple((str(particle), str(noun)) for particle, noun in pairs)


def model_of_bytes(data: bytes, source: str) -> Model:
    content = model_from_bytes(data, _FORMAT_KIND, FORMAT_VERSION, source)
    try:
        return Model(content, data)
    except (ValueError, KeyError, IndexError, TypeError, AttributeError) as error:
        raise JmaError(f"{source} is damaged ({error}). Copy or train it again.") from error


def load(path: str | os.PathLike[str] | None = None) -> Model:
    """Opens a model that `jma train subcat` wrote or, by default, the shipped one."""
    if path is None:
        return _shipped()
    if not isinstance(path, str | os.PathLike):
        raise SettingError(f"A model is given by its path, not by {type(path).__name__}.")
    return model_of_bytes(read_model_bytes(path), str(path))


@functools.cache
def _shipped() -> Model:
    return load(_SHIPPED)
